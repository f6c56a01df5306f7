import type { Area } from "../workbook/address.js";
import type { Context } from "../evaluate/context.js";
import type { Lambda, Reference, Value } from "../evaluate/value.js";
import type { Grid } from "../values/grid.js";
import { NUM, type ErrorValue, type Scalar } from "../values/scalar.js";

/** The types of parameter that take one value. Given an array, the function is called for each of its values. */
interface ScalarTypes {
  number: number;
  /** A number, cut towards zero. */
  integer: number;
  /** A whole day of the workbook's calendar. */
  date: number;
  text: string;
  logical: boolean;
  /** Anything but an error. */
  scalar: Exclude<Scalar, ErrorValue>;
  any: Scalar;
}

/** What a function is handed for each type of parameter. An error that a type can't hold is the result. */
export interface ParameterTypes extends ScalarTypes {
  /** As SUM takes them: in ranges and arrays only numbers count, but a lone text or logical is coerced. */
  numbers: number[];
  /** The same, but calculated as an array. */
  arrayNumbers: number[];
  /** As AVERAGEA takes them: in ranges, texts count as 0 and logicals as 0 or 1. */
  allAsNumbers: number[];
  /** A range, an array or one value. */
  grid: Grid;
  /** The same, but calculated as an array even in a formula from before dynamic arrays. */
  array: Grid;
  area: Area;
  reference: Reference;
  lambda: Lambda;
  /** Anything at all, with references left unread. */
  value: Value;
  /** The same, but calculated as an array. */
  arrayValue: Value;
  /** A branch, which is calculated only if it is taken. */
  branch: () => Value;
}

export type ParameterType = keyof ParameterTypes;

export interface Parameter {
  readonly type: ParameterType;
  readonly optional: boolean;
  /** Whether an empty argument, as in F(1,,3), means the default rather than a blank. */
  readonly emptyIsDefault: boolean;
  readonly isScalar: boolean;
  /** Whether an old-style formula intersects it implicitly even inside SUMPRODUCT and the like. */
  readonly undoesArrays: boolean;
}

export interface Traits {
  /** From the old Analysis ToolPak: takes no logical or range for a number, and no empty required argument. */
  readonly strict?: boolean;
  /** Gives another result each time that Excel recalculates. */
  readonly volatile?: boolean;
  /** Takes numbers only, but gives a text or an array. */
  readonly givesOther?: boolean;
  /** Gives a reference for each value of an array, which we can't hold. */
  readonly givesReferences?: boolean;
}

type Handed<Word> = Word extends ParameterType
  ? [ParameterTypes[Word]]
  : Word extends `${infer Bare}!`
    ? Handed<Bare>
    : Word extends `${infer Bare}?`
      ? [Handed<Bare>[number] | undefined]
      : Word extends "context"
        ? [Context]
        : [];
type Listed<Words> = Words extends `${infer First} ${infer Rest}`
  ? [...Handed<First>, ...Listed<Rest>]
  : Handed<Words>;
type Repeated<Words> = Words extends "numbers" | "arrayNumbers" | "allAsNumbers"
  ? number[]
  : Listed<Words> extends [infer Only]
    ? Only[]
    : Listed<Words>[];
type Arguments<Signature> = Signature extends `${infer Fixed}...${infer Group}`
  ? [...Listed<Fixed>, Repeated<Group>]
  : Listed<Signature>;

const MAX_ARGUMENTS = 255;
const SCALAR_TYPES = ["number", "integer", "date", "text", "logical", "scalar", "any"];

function toParameter(word: string): Parameter {
  const type = word.replace(/[?!]+$/, "") as ParameterType;
  return {
    type,
    optional: word.endsWith("?"),
    emptyIsDefault: word.endsWith("??"),
    isScalar: SCALAR_TYPES.includes(type),
    undoesArrays: word.endsWith("!"),
  };
}

export class Declaration {
  /** The fixed parameters, then those that repeat. */
  readonly parameters: readonly Parameter[];
  readonly fixedCount: number;
  readonly takesContext: boolean;
  private readonly required: number;

  constructor(
    signature: string,
    readonly calculate: (...args: never[]) => Value,
    readonly traits: Traits,
  ) {
    const [fixed, group = []] = signature.split("...").map((part) => part.split(" ").filter(Boolean));
    this.takesContext = fixed[0] === "context";
    if (this.takesContext) fixed.shift();
    this.fixedCount = fixed.length;
    this.parameters = [...fixed, ...group].map(toParameter);
    this.required = this.parameters.map(({ optional }) => optional).lastIndexOf(false) + 1;
  }

  /** How many parameters repeat together; 0 if none does. */
  get groupSize(): number {
    return this.parameters.length - this.fixedCount;
  }

  parameterAt(position: number): Parameter {
    const { parameters, fixedCount } = this;
    return parameters[
      position < fixedCount ? position : fixedCount + ((position - fixedCount) % this.groupSize)
    ];
  }

  accepts(count: number): boolean {
    if (count < this.required || count > MAX_ARGUMENTS) return false;
    return count <= this.fixedCount || (count - this.fixedCount) % this.groupSize === 0;
  }
}

/**
 * Declares a worksheet function. The signature lists its parameters' types, with these marks:
 * - `context`, in first place, hands it the Context;
 * - `?` is optional, and `??` also takes an empty argument for the default;
 * - `!` is `undoesArrays`;
 * - what follows `...` repeats, and is handed over as one list.
 *
 * `calculate` may return or throw an error value. A result that is NaN or infinite becomes #NUM!.
 */
export function declare<Signature extends string>(
  signature: Signature,
  calculate: (...args: Arguments<Signature>) => Value,
  traits: Traits = {},
): Declaration {
  return new Declaration(signature, calculate as (...args: never[]) => Value, traits);
}

export const STRICT: Traits = { strict: true };

/** Makes the function give this error unless the condition holds. */
export function ensure(condition: unknown, error: ErrorValue = NUM): asserts condition {
  if (!condition) throw error;
}
