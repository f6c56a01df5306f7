import type { Method } from "../problem.js";
import type { Certificate } from "../result.js";
import type { StepKind } from "../step.js";

/** A function of the inputs. NaN or an infinite result means that it has no value there. */
export type ModelFunction = (inputs: readonly number[]) => number;

/** A number, a function of the inputs, or the coefficients of a linear one. */
export type Side = number | ModelFunction | readonly number[];

export interface Constraint {
  /** Coefficients are better than a function where they will do, since they are then known exactly. */
  readonly left: Side;
  readonly operator: "<=" | ">=" | "=";
  readonly right: Side;
  /** For messages. */
  readonly name?: string;
}

export interface Options {
  /** One value per input, up to six. The values are only a hint. */
  readonly start: readonly number[];
  /** One bound for all inputs, or one each with -Infinity for none. No function is called outside the bounds. */
  readonly lower?: number | readonly number[];
  readonly upper?: number | readonly number[];
  readonly constraints?: readonly Constraint[];
  /** Whether all inputs, or which of them, must be whole numbers. Functions may still be called at fractions. */
  readonly whole?: boolean | readonly boolean[];
  /** The inputs' names, for messages. */
  readonly names?: readonly string[];
  /** How near the best the objective must be. Omitted: nine significant digits, or what rounding allows. */
  readonly eps?: number;
  readonly method?: Method;
  /** In milliseconds. Omitted: none. */
  readonly timeLimit?: number;
  /**
   * Your word that the problem is convex, which spares the tests: the objective is convex (concave for
   * `maximize`), and so is each inequality's smaller side minus its larger. If that is untrue, so is the bound.
   */
  readonly convex?: boolean;
  /** Whether to fill in the result's `log`. */
  readonly log?: boolean;
}

/** An objective known only by which way it rises: convex for `minimize`, concave for `maximize`. */
export interface Directions {
  /**
   * Any positive multiple of the gradient, or of a subgradient at a kink.
   * It may be asked up to eps / lipschitz outside the bounds.
   */
  readonly direction: (inputs: readonly number[]) => readonly number[];
  /** The objective changes by no more than this per unit of distance. */
  readonly lipschitz: number;
}

export interface DirectionOptions {
  /** One finite bound per input, up to six, each below its upper bound. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly eps: number;
  readonly method?: Method;
}

export interface DirectionResult {
  /** The objective here is within eps of the best. */
  readonly inputs: number[];
  /** How often the direction was asked for. */
  readonly evaluations: number;
}

export interface ConstraintPrice {
  /** How far the constraint is from binding; never negative. */
  readonly slack: number;
  readonly binds: boolean;
  /** The objective's change per unit added to the right side. */
  readonly price: number | null;
  /** The slope as the right side is lowered. It differs from `price` at a kink. */
  readonly priceDown: number | null;
}

export interface LogLine {
  readonly kind: StepKind;
  readonly inputs: number[];
  readonly objective: number | null;
  readonly best: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  /** Of the region after the step. */
  readonly volume: number;
  readonly faces: number;
}

interface Common {
  /** Empty when there is nothing to add. */
  readonly message: string;
  /** "proved" only where the constraints allow a single point, or every whole point was tried. */
  readonly convexity: "declared" | "proved" | "tested" | "violated" | null;
  /** What the bound rests on. */
  readonly certificate: Certificate | null;
  /** No feasible point is better than this. */
  readonly bound: number | null;
  readonly gap: number | null;
  /** One per entry of `constraints`, where there is a point. */
  readonly prices: ConstraintPrice[];
  readonly iterations: number;
  readonly evaluations: number;
  readonly milliseconds: number;
  /** Empty unless asked for. */
  readonly log: LogLine[];
}

/** Test `status`, or `inputs`, to learn whether there is a point. */
export type Result = Common &
  (
    | {
        readonly status: "optimal" | "local" | "stopped";
        readonly inputs: number[];
        readonly objective: number;
      }
    | {
        readonly status: "stopped" | "infeasible" | "unbounded" | "error";
        readonly inputs: null;
        readonly objective: null;
      }
  );
