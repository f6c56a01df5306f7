import type { History } from "../../src/model/result/answer.js";
import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import type { Box } from "../../src/solver/step.js";

/** A search by branching, at one of its steps. */
export interface Stage {
  /** −1 before the first. */
  readonly step: number;
  /** The boxes that may still hold something better, and those that did at the stage before. */
  readonly left: readonly Extent[];
  readonly before: readonly Extent[];
  /** Those that have been ruled out so far. */
  readonly gone: readonly Extent[];
  /** Whether the search is over, so that what is left is only the best point. */
  readonly isOver: boolean;
  readonly bestPoint: Point | null;
  readonly best: number | null;
}

export type Extent = Pick<Box, "lower" | "upper"> & Partial<Box>;

/** Stages while the boxes are large enough to see, and after that. */
const [WIDE_STAGES, FINE_STAGES] = [20, 4];
/** What is left is a speck once it is about this share of each side. */
const SPECK = 0.04;

/** At most so many whole numbers, evenly spread after `from` and up to `to`. */
function spaced(from: number, to: number, most: number): number[] {
  const count = Math.max(0, Math.min(most, to - from));
  return Array.from({ length: count }, (_, k) => from + Math.round(((k + 1) * (to - from)) / count));
}

/** The stages to show: the whole region, then enough steps to see the boxes go. */
export function stagesOf(history: History): Stage[] {
  const { steps, boxes = [], axes } = history;
  const last = steps.length - 1;
  const speck = steps.findIndex(({ volume }) => volume < steps[0].volume * SPECK ** axes.length);
  const seen = speck < 0 ? last : speck;
  const stops = [0, ...spaced(0, seen, WIDE_STAGES), ...spaced(seen, last, FINE_STAGES)];
  const ends = axes.map((_, i) => extent(steps[0].before.vertices.map((vertex) => vertex[i])));
  const region = { lower: ends.map(([low]) => low), upper: ends.map(([, high]) => high) };
  const stages: Stage[] = [
    { step: -1, left: [region], before: [], gone: [], isOver: false, bestPoint: null, best: null },
  ];
  for (const step of stops) {
    const { best, bestPoint } = steps[step];
    const open = boxes.filter(({ born, gone }) => born <= step && (gone === null || gone > step));
    const gone = boxes.filter(({ gone, fate }) => gone !== null && gone <= step && fate !== "split");
    const isOver = !open.length && bestPoint !== null;
    const left = isOver ? [{ lower: bestPoint, upper: bestPoint }] : open;
    stages.push({ step, left, before: stages.at(-1)!.left, gone, isOver, best, bestPoint });
  }
  return stages;
}

/** A box's lowest and highest corner. A whole number gets the half unit on each side, so that one value has a width. */
export const cornersOf = ({ lower, upper }: Extent, whole: readonly boolean[]): Point[] =>
  [lower, upper].map((corner, end) => corner.map((value, i) => value + (whole[i] ? end - 0.5 : 0)));
