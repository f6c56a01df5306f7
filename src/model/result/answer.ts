import type { Point } from "../../solver/problem.js";
import type { Certificate, Convexity, Status } from "../../solver/result.js";
import type { Box, Outline, Step } from "../../solver/step.js";
import type { RangeReport } from "../constraints/range-report.js";

export interface AnswerInput {
  readonly address: string;
  readonly label: string;
  readonly value: number | null;
}

export interface AnswerPrice {
  /** The constraint's left side. */
  readonly address: string;
  /** The constraint in words, such as "Wood ≤ 1200". */
  readonly label: string;
  /** How far the constraint is from binding; never negative. */
  readonly slack: number;
  readonly binds: boolean;
  /** The objective's change per unit added to the right side. */
  readonly price: number | null;
  /** The slope as the right side is lowered. It differs from `price` at a kink. */
  readonly priceDown: number | null;
  /** How far the right side may be raised and lowered with the price still holding; absent where not known. */
  readonly allowedIncrease?: number | "none";
  readonly allowedDecrease?: number | "none";
}

/** The result of one problem, as plain data: what `--json` prints. Addresses include their sheet. */
export interface Answer {
  readonly status: Status;
  readonly message: string;
  readonly convexity: Convexity | null;
  /** What the bound, or the claim that no point is feasible, rests on. */
  readonly certificate: Certificate | null;
  readonly objectiveCell: string | null;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  readonly inputs: readonly AnswerInput[];
  readonly prices: readonly AnswerPrice[];
  readonly iterations: number;
  readonly evaluations: number;
  readonly milliseconds: number;
}

/** How the region shrank. Values, bests and bounds have the sheet's own sign, also when maximising. */
export interface History {
  /** What the steps' coordinates are: the inputs or, in a decomposition, the multipliers. */
  readonly space: "inputs" | "multipliers";
  /** A label for each coordinate. */
  readonly axes: readonly string[];
  /** A label for each constraint that a step may name. */
  readonly constraints: readonly string[];
  /** Some inputs are whole, and the steps are those of the search that allowed fractions. */
  readonly relaxed?: boolean;
  readonly steps: readonly Step[];
  readonly region: Outline | null;
  /** After a search by branching. */
  readonly boxes?: readonly Box[];
}

/** The model at one point of a history's space, for contours. NaN where it has no value. */
export interface Spot {
  readonly objective: number;
  /** By how much each of the history's constraints is broken; ≤ 0 where it holds. */
  readonly excess: readonly number[];
}

export type Sense = "min" | "max" | "seek";

export const OUTPUTS = ["table", "row", "inputs", "objective", "log", "region", "prices"] as const;
export type Output = (typeof OUTPUTS)[number];

/** An answer, with all else that a cell, the pane or a report shows of it. */
export interface Run {
  readonly sense: Sense;
  readonly answer: Answer;
  /** What the formula asked to see. */
  readonly output: Output;
  /** The width of the "inputs" output. */
  readonly inputColumns: number;
  readonly objectiveLabel: string | null;
  /** The cell that the message is about, if any. */
  readonly faultCell: string | null;
  /** Whether an `error` would go away if Excel itself recalculated the model. */
  readonly excelCouldCalculate: boolean;
  /** Absent until the constraints have been read from a range. */
  readonly range?: RangeReport;
  /** Null unless the run was recorded. */
  readonly history: History | null;
  /** Null where the model can't be recalculated privately. */
  readonly spotAt: ((point: Point) => Spot) | null;
}

/** Whether the problem has a point to offer. A run may be stopped before it has found one. */
export function isAnswered({ objective }: Answer): boolean {
  return objective !== null;
}
