import { type Graph, Op } from "../graph.js";
import { ADD, DIVIDE, MULTIPLY, NEGATE, SUBTRACT, SUM } from "./algebraic.js";
import { EXP, LN, SQRT } from "./elementary.js";
import { ABS, MAX, MIN } from "./extremes.js";
import { EQUAL, IF, IF_ERROR, LESS, LESS_OR_EQUAL } from "./switches.js";
import { NORMAL } from "./normal.js";
import type { Binder, Operator } from "./operator.js";
import { POWER } from "./power.js";
import { TRIGONOMETRY } from "./trigonometry.js";
import { ROUNDINGS, SIGN } from "./whole-multiples.js";

export type { Bend, Enclosure, Operator, Range, Staircase } from "./operator.js";

/** The operators that have an Op of their own, since passes match patterns of them. */
export const PRIMITIVES: Readonly<Partial<Record<Op, Operator>>> = {
  [Op.Add]: ADD,
  [Op.Subtract]: SUBTRACT,
  [Op.Multiply]: MULTIPLY,
  [Op.Divide]: DIVIDE,
  [Op.Power]: POWER,
  [Op.Negate]: NEGATE,
  [Op.Abs]: ABS,
  [Op.Sqrt]: SQRT,
  [Op.Exp]: EXP,
  [Op.Ln]: LN,
  [Op.Sum]: SUM,
  [Op.Max]: MAX,
  [Op.Min]: MIN,
  [Op.Less]: LESS,
  [Op.LessOrEqual]: LESS_OR_EQUAL,
  [Op.Equal]: EQUAL,
  [Op.If]: IF,
  [Op.IfError]: IF_ERROR,
};

const unary = (operator: Operator): [string, Binder] => [
  operator.name,
  (other) => (other === undefined ? operator : undefined),
];

/** The worksheet functions that are operators, by name. */
export const FUNCTIONS: ReadonlyMap<string, Binder> = new Map([
  ...[...TRIGONOMETRY, ...NORMAL, SIGN].map(unary),
  ...ROUNDINGS,
]);

/** Null for an input, a constant or an opaque node. */
export const operatorOf = (graph: Graph, node: number): Operator | null => graph.operator(node);
