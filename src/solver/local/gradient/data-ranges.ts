import { Op, type Graph } from "../../../ir/graph.js";
import type { Point } from "../../problem.js";
import type { Box } from "../box.js";
import { evenly } from "../../../numerics/low-discrepancy.js";

/** For each input that is a place among some data, the least and greatest of those data. */
export type DataRanges = ReadonlyMap<number, readonly [number, number]>;

const FEWEST_DATA = 5;

/**
 * An input from which a column of numbers is subtracted, or the reverse, is a place among them: a peak's centre,
 * a change point, a depot. No spread of starts that ignores this is likely to land there.
 */
export function dataRangesOf(graph: Graph, nodes: Iterable<number>): DataRanges {
  const data = new Map<number, number[]>();
  for (const node of nodes) {
    if (graph.op(node) !== Op.Subtract) continue;
    const operands = [graph.operand(node, 0), graph.operand(node, 1)];
    const input = operands.find((operand) => graph.op(operand) === Op.Input);
    const datum = operands.find((operand) => graph.op(operand) === Op.Constant);
    if (input === undefined || datum === undefined) continue;
    if (!data.has(input)) data.set(input, []);
    data.get(input)!.push(graph.payload(datum));
  }
  const ranges = new Map<number, [number, number]>();
  for (const [input, all] of data) {
    all.sort((a, b) => a - b);
    if (all.length >= FEWEST_DATA && all[0] < all.at(-1)!) ranges.set(input, [all[0], all.at(-1)!]);
  }
  return ranges;
}

/**
 * The k-th of a sequence of points in which these inputs are set by the data: a place anywhere among them, and any
 * other input as a width of a fair share of them, or as a rate of one over that.
 */
export function amongData(
  box: Box,
  ranges: DataRanges,
  from: Point,
  inputs: readonly number[],
  k: number,
): Point {
  const point = [...from];
  const [[low, high]] = ranges.values();
  for (const i of inputs) {
    const [share, range] = [evenly(k, i), ranges.get(i)];
    const width = (high - low) * 0.02 * 15 ** share;
    point[i] = range ? range[0] + share * (range[1] - range[0]) : k % 4 === 0 ? 1 / width : width;
  }
  return box.clip(point);
}
