import type { Area } from "../../formula/workbook/address.js";
import type { Scalar } from "../../formula/values/scalar.js";

/** An argument as it reached us: the cells that it refers to, or its value where it is no reference. */
export type Argument = { readonly areas: readonly Area[] } | { readonly value: Scalar };

/** One call of a worksheet function, before any checking. An omitted argument is absent. */
export interface Request {
  readonly name: "CGMIN" | "CGMAX" | "CGSEEK";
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
}

/** Each function's parameters, in order. */
export const PARAMETERS = {
  CGMIN: ["constraints", "objective", "eps", "inputs", "output", "method"],
  CGMAX: ["constraints", "objective", "eps", "inputs", "output", "method"],
  CGSEEK: ["constraints", "cell", "target", "inputs", "output"],
} as const;

export const SENSES = { CGMIN: "min", CGMAX: "max", CGSEEK: "seek" } as const;
