import type { Point } from "../problem.js";
import { evenly } from "../../numerics/low-discrepancy.js";
import { factorOf, spreadValue } from "./starts.js";
import type { Box } from "./box.js";

/**
 * The k-th of a sequence of points that keep most of a good point, but change the chosen input and now and
 * then others. A fit that has found one of two peaks, or all but the right frequency, is one such hop
 * from the right valley.
 */
export function hop(box: Box, from: Point, inputs: readonly number[], chosen: number, k: number): Point {
  const point = [...from];
  for (const i of inputs) {
    if (i !== chosen && (k % 2 === 0 || evenly(k, 6 + i) < 0.5)) continue;
    const [share, way] = [evenly(k, i), evenly(k, 12 + i)];
    const [size, width] = [box.size(from, i), box.width(i)];
    const other = from[inputs[Math.floor(evenly(k, 18 + i) * inputs.length)]];
    let value = spreadValue(box, i, 1000 + k);
    if (width < 100 * size && way < 0.45)
      value = from[i] + width * 0.5 * (2 * share - 1) * Math.abs(2 * share - 1);
    else if (way < 0.2) value = from[i] + size * 2 * (2 * share - 1) * Math.abs(2 * share - 1);
    else if (way < 0.45) value = (from[i] || size) * factorOf(share, 0.5);
    else if (way < 0.7 && width > 100 * size) value = (other || size) * factorOf(share, 0.35);
    else if (way > 0.92) value = -from[i] * factorOf(share, 0.2);
    const isInside = value >= box.lower[i] && value <= box.upper[i];
    point[i] = isInside || share < 0.1 || share > 0.9 ? value : spreadValue(box, i, 2000 + k);
  }
  return point;
}
