import type { Point, Problem, Shape } from "../problem.js";

/** A few inputs with their own constraints, and their part of the objective and of each link. */
export interface Block extends Problem {
  /** Of its share of each link's left side. */
  readonly shares: readonly Shape[];
  /** Writes its objective, its shares, then each own constraint's left and right side. NaN: no value. */
  evaluate(point: Point, values: Float64Array): void;
  /** Writes how far rounding may have moved each of the last values. Absent: judged by their size. */
  rounding?(errors: Float64Array): void;
}

/** A linking constraint: the blocks' shares add up to at most the limit, or to exactly that. */
export interface Link {
  readonly name: string;
  readonly equality: boolean;
  readonly limit: number;
}

/** Minimise the constant plus the blocks' objectives. */
export interface SplitProblem {
  readonly blocks: readonly Block[];
  readonly links: readonly Link[];
  readonly constant: number;
}

/** A search that recalculates for itself, and so yields only for its caller's checkpoint, or to wait for code to load. */
export type Work<Result> = Generator<void | Promise<void>, Result, void>;

export function atOnce<Result>(work: Work<Result>): Result {
  let step = work.next();
  while (!step.done) step = work.next();
  return step.value;
}

/** The most links that a decomposition can have: each is a dimension of the multipliers' region. */
export const MOST_LINKS = 4;

/** Whether the block's subproblem is known to be convex, whatever the multipliers. */
export function isProvedConvex({ objective, shares, constraints }: Block, links: readonly Link[]): boolean {
  const isProved = ({ linear, convex }: Shape, equality: boolean) => Boolean(linear ?? (convex && !equality));
  return (
    isProved(objective, false) &&
    shares.every((shape, link) => isProved(shape, links[link].equality)) &&
    constraints.every(({ shape, equality }) => isProved(shape, equality))
  );
}

/** False where the block is known to have no part in the link. */
export function hasShare({ shares }: Block, link: number): boolean {
  const { linear } = shares[link];
  return !linear || linear.constant !== 0 || linear.coefficients.some(Boolean);
}
