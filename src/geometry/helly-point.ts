import type { Row } from "../numerics/linear-program.js";
import { solveLinear } from "../numerics/linear-program.js";
import { walkRound } from "./outline.js";
import type { Region } from "./region.js";
import { dot, minus, norm, scaled, type Vector } from "../numerics/vectors.js";

/**
 * For a region of seven sides: the point deepest within every pentagon of five consecutive vertices, which
 * Helly's theorem says exists. Any line through it has two vertices or more on each side, so a cut there
 * leaves six sides at most.
 */
export function hellyPoint(region: Region): Vector {
  const ring = walkRound(region.polytope.vertices[0], 0, 1).map(({ at }) => at);
  const rows: Row[] = [];
  ring.forEach((from, i) => {
    const chord = minus(ring[(i + 3) % ring.length], from);
    if (norm(chord) === 0) return;
    const normal = scaled([chord[1], -chord[0]], 1 / norm(chord));
    const side = (k: number): number => dot(normal, minus(ring[(i + k) % ring.length], from));
    const outward = scaled(normal, side(1) + side(2) > side(4) + side(5) + side(6) ? 1 : -1);
    rows.push({ slope: [...outward, 1], limit: dot(outward, from) });
  });
  const deepest = solveLinear([0, 0, -1], rows);
  return deepest.kind === "optimal" ? region.frame.pointAt(deepest.point.slice(0, 2)) : region.centre();
}
