import type { Certificate, Convexity, Status } from "../../solver/result.js";
import type { Box, Outline, Step } from "../../solver/step.js";
import type { RangeReport } from "../constraints/range-report.js";

export const NOT_PROVED = "not proved";

export interface AnswerInput {
  readonly address: string;
  readonly label: string;
  readonly value: number | null;
  /** With the output "ranges": its value in the sheet, and how far it can go. Null is for no end. */
  readonly now?: number;
  readonly lowest?: number | null | typeof NOT_PROVED;
  readonly highest?: number | null | typeof NOT_PROVED;
  /** Where an end wasn't proved: the furthest value that was found. */
  readonly lowestReached?: number | null;
  readonly highestReached?: number | null;
}

export type SweptValue = number | string | boolean;

/** One cell of a CGWHATIF. A blank is null, and an error is its text. */
export interface AnswerCell {
  readonly address: string;
  readonly value: number | string | boolean | null;
  readonly isError?: true;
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

/** The result of one problem, as plain data. Addresses include their sheet. */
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
  /** In a CGSWEEP: the data cell, and the value that this answer is for. */
  readonly sweep?: { readonly address: string; readonly value: SweptValue };
}

/** What `--json` prints. A CGWHATIF that succeeds has cells, and no status. */
export interface WorkbookAnswer extends Omit<Answer, "status"> {
  readonly status: Status | null;
  readonly cells?: readonly AnswerCell[];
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

export type Sense = "min" | "max" | "seek";

export const OUTPUTS = ["table", "row", "inputs", "objective", "log", "region", "prices", "ranges"] as const;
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
  /** Of a CGSWEEP: the data cell's label, and an answer for each value. `answer` is the first. */
  readonly sweep?: { readonly label: string; readonly answers: readonly Answer[] };
  /** Of a CGWHATIF: its cells by row, and how many make one. */
  readonly whatIf?: { readonly cells: readonly AnswerCell[]; readonly columns: number };
  /** Null unless the run was recorded. */
  readonly history: History | null;
}

export function answersOf({ answer, sweep, whatIf }: Run): readonly WorkbookAnswer[] {
  return whatIf ? [{ ...answer, status: null, cells: whatIf.cells }] : (sweep?.answers ?? [answer]);
}

/** Whether the problem has a point to offer. A run may be stopped before it has found one. */
export function isAnswered({ objective }: Answer): boolean {
  return objective !== null;
}
