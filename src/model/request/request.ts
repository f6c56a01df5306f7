import type { Area } from "../../formula/workbook/address.js";
import type { Scalar } from "../../formula/values/scalar.js";

/** An argument as it reached us: the cells that it refers to, or its value where it is no reference. */
export type Argument =
  | { readonly areas: readonly Area[] }
  | {
      readonly value: Scalar;
      /** Only `values` may be an array. */
      readonly rows?: Rows;
      /** Where they are another formula's answer, which has to be found first, within so many milliseconds. */
      readonly solveRows?: (timeLimit: number) => Promise<Rows>;
    };

type Rows = readonly (readonly Scalar[])[];

/** One call of a worksheet function, before any checking. An omitted argument is absent. */
export interface Request {
  readonly name: keyof typeof PARAMETERS;
  /** The sheet that the formula is on. */
  readonly sheet: number;
  /** The formula's own cell, if it has one. */
  readonly caller?: Area;
  readonly constraints?: Argument;
  /** CGSEEK's `cell` too. */
  readonly objective?: Argument;
  readonly eps?: Argument;
  readonly target?: Argument;
  readonly inputs?: Argument;
  readonly output?: Argument;
  readonly method?: Argument;
  readonly goal?: Argument;
  /** The data cell of a CGSWEEP. */
  readonly cell?: Argument;
  readonly cells?: Argument;
  readonly values?: Argument;
}

/** Each function's parameters, in order. */
export const PARAMETERS = {
  CGMIN: ["constraints", "objective", "eps", "inputs", "output", "method"],
  CGMAX: ["constraints", "objective", "eps", "inputs", "output", "method"],
  CGSEEK: ["constraints", "cell", "target", "inputs", "output"],
  CGSWEEP: ["constraints", "objective", "goal", "cell", "values", "inputs", "eps"],
  CGWHATIF: ["cells", "inputs", "values"],
} as const;

/** Whether a function states one problem, which the pane can show. */
export const statesProblem = (name: Request["name"]): boolean => name !== "CGSWEEP" && name !== "CGWHATIF";

/** A sweep's own solves go by its goal, and CGWHATIF solves nothing. */
export const SENSES = {
  CGMIN: "min",
  CGMAX: "max",
  CGSEEK: "seek",
  CGSWEEP: "min",
  CGWHATIF: "min",
} as const;

const MENTION_OF_PROBLEM = /(?:^|[^A-Z\d])CG(?:MIN|MAX|SEEK)\s*\(/i;

/** Whether a formula may call one of the functions that state a problem. */
export const mentionsCall = (formula: string): boolean => MENTION_OF_PROBLEM.test(formula);
