import type { Bounds, LinearForm } from "../ir/analysis/curvature/prove.js";
import type { Program } from "../ir/program.js";

export type { LinearForm };

export type Point = readonly number[];

/** coefficients · x + constant */
export interface Linear {
  readonly coefficients: readonly number[];
  readonly constant: number;
}

/** What is known for certain about a function, everywhere within the inputs' bounds. */
export interface Shape {
  /** Its exact form, if it is linear. The coefficients are dense: for many inputs, use `Formulas`' sparse forms. */
  readonly linear?: Linear;
  /** Convex, and so is the set of points where it has a value. Absent: unknown, so it is tested. */
  readonly convex?: boolean;
  /** Without kinks. Only a hint: no bound rests on it. */
  readonly smooth?: boolean;
}

export interface Input {
  /** For messages. */
  readonly name: string;
  /** Only a hint. */
  readonly start: number;
  readonly whole?: boolean;
  /** Another hint, from the answers to like problems. It counts only if every input has one. */
  readonly forecast?: Forecast;
}

/** The best value is likely to be within `reach` of `value`. */
export interface Forecast {
  readonly value: number;
  readonly reach: number;
}

/** left ≤ right or left = right. A bound is a linear constraint with one coefficient. */
export interface Constraint {
  readonly name: string;
  readonly equality: boolean;
  /** Of left − right. */
  readonly shape: Shape;
}

/** What a compiled sheet shows beyond its values. Its constraints are the problem's, in order. */
export interface Formulas extends Bounds {
  /** Input i is node i of its graph. */
  readonly program: Program;
  /** The problem is to minimise sign × this node. */
  readonly objective: number;
  readonly sign: 1 | -1;
  /** Of sign × objective, if that is linear. */
  readonly form: LinearForm | null;
  /** The nodes of each side, and the form of left − right if that is linear. `lower` and `upper` gather those of one term. */
  readonly constraints: readonly { left: number; right: number; form: LinearForm | null }[];
  /** Recalculates by the sheet's own evaluator, and counts it. Rounding costs several recalculations. */
  evaluate(point: ArrayLike<number>, withRounding?: boolean): Sample;
  /** Counts recalculations that a method made by its own pass over the graph. */
  count(evaluations: number): void;
  /** The address of the cell whose formula a node is part of, for messages. */
  cellName(node: number): string | null;
}

/** A minimisation. A search asks for its values by yielding points. */
export interface Problem {
  /** Absent for plain functions and Excel's round trips. A problem derived from this one must drop it. */
  readonly formulas?: Formulas;
  readonly inputs: readonly Input[];
  readonly objective: Shape;
  readonly constraints: readonly Constraint[];
  /** Linear functions known to be ≤ 0 wherever the model has a value, such as −x for LN(x). */
  readonly domain?: readonly Linear[];
  /** Prices may ask for values just beyond the inputs' bounds, which shows a kink that lies on one. */
  readonly beyondBounds?: boolean;
}

/** The model at one point. */
export interface Sample {
  /** The objective, then each constraint's left and right side in turn. NaN where there is no value. */
  readonly values: ArrayLike<number>;
  /**
   * How far rounding may have moved each value. An evaluator that can tell gives it for the first point
   * of each batch; without it the solver estimates the noise from samples.
   */
  readonly rounding?: ArrayLike<number>;
}

/**
 * Points to calculate together. With `valuesOnly`, nothing will look at their rounding, which costs several
 * recalculations.
 */
export type Batch = readonly Point[] & { readonly valuesOnly?: boolean };

/** Work that yields batches of points, is sent the model's samples at them, and ends in a result. */
export type Search<Result> = Generator<Batch, Result, readonly Sample[]>;

export const METHODS = ["auto", "centroid", "vertices", "helly", "simplex"] as const;
export type Method = (typeof METHODS)[number];

export interface Settings {
  /** In the objective's units. Absent: nine significant digits, or what rounding noise allows. */
  readonly eps?: number;
  readonly method?: Method;
  /** Bring the objective to this value instead of minimising it. */
  readonly target?: number;
  /** Asked between steps. Once it is true the search ends as `stopped`, with the best point so far. */
  readonly outOfTime?: () => boolean;
  /** Milliseconds until `outOfTime`, for a method that must be told beforehand. */
  readonly timeLeft?: () => number;
  /** Awaited now and then by a long method that doesn't ask the oracle, so that it can be cancelled. */
  readonly checkpoint?: () => Promise<void> | void;
  /** Told of each better feasible point of the problem as stated. A search on a derived problem must drop it. */
  readonly onIncumbent?: (point: Point, value: number) => void;
  /** Keep every step and its region, for the log and the pictures. It never changes the answer. */
  readonly record?: boolean;
  /** The prices are what was asked for, so a large model's are worth many solves. */
  readonly wantsPrices?: boolean;
  /** Each sample is dear, as when Excel recalculates: test and search with fewer of them. */
  readonly frugal?: boolean;
}

/** The most inputs that one region can have. */
export const MOST_INPUTS = 6;

export const startOf = ({ inputs }: Problem): Point => inputs.map(({ start }) => start);

/** The most inputs of a model that is neither linear nor split into blocks. */
export const MOST_CURVED_INPUTS = 200;

export const hasWholeInputs = ({ inputs }: Problem): boolean => inputs.some(({ whole }) => whole);

/** Whether it is known to be convex once fractions are allowed. */
export function isConvex({ objective, constraints }: Problem): boolean {
  const holds = (shape: Shape, equality: boolean) => shape.linear || (shape.convex && !equality);
  return !!holds(objective, false) && constraints.every(({ shape, equality }) => holds(shape, equality));
}
