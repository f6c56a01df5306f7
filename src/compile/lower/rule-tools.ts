import type { Argument } from "../../formula/evaluate/call.js";
import type { Context } from "../../formula/evaluate/context.js";
import type { Reader } from "../../formula/evaluate/reader.js";
import type { Site, Value } from "../../formula/evaluate/value.js";
import type { Declaration } from "../../formula/functions/declare.js";
import type { Algebra } from "./algebra.js";
import type { Folds } from "./folds.js";
import type { Term } from "./term.js";
import type { Terms } from "./terms.js";
import type { Tables } from "./moving-lookups.js";

/** One call of a worksheet function. */
export interface Call {
  readonly name: string;
  readonly declaration: Declaration;
  readonly args: readonly Argument[];
  readonly site: Site;
}

/** What the rules work with. */
export interface Tools {
  readonly algebra: Algebra;
  readonly terms: Terms;
  readonly folds: Folds;
  readonly tables: Tables;
  readonly reader: Reader;
  /** Has the general evaluator make the call. It must have no moving term to look at. */
  readonly plainly: (call: Call) => Value;
  /** Wherever this logical holds, the formula's lowered value is wrong, and the general evaluator's is to be used. */
  readonly leaveToEvaluator: (condition: Term) => void;
  readonly holdsMoving: (argument: Argument) => boolean;
  readonly contextAt: (site: Site) => Context;
}

/** Lowers a call to arithmetic, or gives undefined where it can't do so exactly. */
export type Rule = (call: Call, tools: Tools) => Value | undefined;
export type Rules = Readonly<Partial<Record<string, Rule>>>;

/** An argument that is no branch. An empty one is a blank. */
export const valueOf = (argument: Argument): Value => (argument ?? null) as Value;
