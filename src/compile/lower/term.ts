import type { ValueOperator } from "../../formula/syntax/expression.js";
import type { Scalar } from "../../formula/values/scalar.js";
import type { Exact } from "../../ir/graph.js";

/** What a moving value can be, besides an error. Only a General node can be of the last two kinds. */
export type Kind = "number" | "logical" | "any" | "anyOrBlank";

/**
 * A value that depends on the inputs. It travels through the general evaluator's grids and variables in the
 * place of a scalar, so whatever only moves values about (names, LET, lookups) needs no lowering of its own.
 */
export class Moving {
  /** Never set. It lets the type checker take a Moving for a Scalar, so test for Moving before ErrorValue. */
  declare readonly code: string;

  constructor(
    readonly node: number,
    readonly kind: Kind,
  ) {}

  /** Its scalar, given its node's exact value. */
  scalarOf(exact: Exact): Scalar {
    return this.kind === "logical" && typeof exact === "number" ? exact !== 0 : (exact as Scalar);
  }
}

export interface Cases {
  readonly test: Term;
  readonly yes: Term;
  readonly no: Term;
  /** With those of any choices within. */
  readonly count: number;
}

/** A choice between values of different kinds, as in IF(x>0, x, ""), whose uses as a number stay arithmetic. */
export class Mixed extends Moving {
  constructor(
    node: number,
    kind: Kind,
    /** What an operator makes of it. */
    readonly asNumber: Term,
    /** What SUM makes of it in a range. */
    readonly asSummand: Term,
    /** Set if it is an IF with few cases. */
    readonly cases?: Cases,
  ) {
    super(node, kind);
  }
}

/** A text such as ">"&B2, which COUNTIF and its kin take as a comparison with a moving number. */
export class Joined extends Moving {
  constructor(
    node: number,
    readonly operator: ValueOperator,
    readonly operand: Moving,
  ) {
    super(node, "any");
  }
}

/** A scalar that may be a Moving. */
export type Term = Scalar;

export const isMoving = (term: unknown): boolean => term instanceof Moving;

export function kindOf(term: Term): Kind {
  if (term instanceof Moving) return term.kind;
  if (term === null) return "anyOrBlank";
  return typeof term === "number" ? "number" : typeof term === "boolean" ? "logical" : "any";
}

/** A fixed value of a numeric term's kind, for a question that only the kind decides. */
export const specimenOf = (term: Term): Scalar => (term instanceof Moving ? term.scalarOf(0) : term);

export const isNumericKind = (kind: Kind): boolean => kind === "number" || kind === "logical";

/** Whether the term is a number or a logical, unless it is a moving error. */
export const isNumeric = (term: Term): boolean => isNumericKind(kindOf(term));

/** Thrown where the shape of a formula's parts, or the cells that it reads, depend on the inputs. */
export const UNLOWERABLE = Symbol("unlowerable");
