import { dot, filled, minus, unit } from "../../numerics/vectors.js";
import type * as solver from "../problem.js";
import { checkKeys, demand, eachInput, finiteNumbers, valueOf } from "./checks.js";
import type { Constraint, ModelFunction, Options, Side } from "./types.js";

/** A side of a constraint, checked. */
export interface Term {
  readonly at: (point: solver.Point) => number;
  readonly linear?: solver.Linear;
}

/** smaller ≤ larger, or an equality. */
interface Row {
  readonly name: string;
  readonly equality: boolean;
  readonly smaller: Term;
  readonly larger: Term;
}

export interface Stated {
  /** It minimises sign × the objective. The caller's constraints come first, then the bounds. */
  readonly problem: solver.Problem;
  readonly evaluate: (point: solver.Point) => solver.Sample;
}

export function stateProblem(objective: ModelFunction, sign: 1 | -1, options: Options): Stated {
  const start = finiteNumbers(options.start, "start");
  const count = start.length;
  const { constraints = [], names = start.map((_, i) => `inputs[${i}]`), convex } = options;
  const areNames =
    Array.isArray(names) && names.length === count && names.every((name) => typeof name === "string");
  demand(areNames, "names", `an array of ${count} strings`, names);
  demand(Array.isArray(constraints), "constraints", "an array", constraints);
  const whole = eachInput(
    options.whole ?? false,
    "whole",
    count,
    "a boolean",
    (value) => typeof value === "boolean",
  );
  const rows = [
    ...Array.from(constraints, (constraint, c) => rowOf(constraint, c, count)),
    ...boundRows(options, names),
  ];

  const problem = {
    inputs: start.map((value, i) => ({ name: names[i], start: value, whole: whole[i] })),
    objective: { convex },
    constraints: rows.map((row) => ({ name: row.name, equality: row.equality, shape: shapeOf(row, convex) })),
  };
  const evaluate = (point: solver.Point): solver.Sample => {
    const values = [sign * valueOf(objective, point, "the objective")];
    for (const { smaller, larger } of rows) values.push(smaller.at(point), larger.at(point));
    return { values };
  };
  return { problem, evaluate };
}

function rowOf(constraint: Constraint, c: number, count: number): Row {
  const what = `constraints[${c}]`;
  checkKeys(constraint, what, ["left", "operator", "right", "name"]);
  const { operator, name = what } = constraint;
  demand(["<=", ">=", "="].includes(operator), `${what}.operator`, '"<=", ">=" or "="', operator);
  demand(typeof name === "string", `${what}.name`, "a string", name);
  const [left, right] = (["left", "right"] as const).map((key) =>
    termOf(constraint[key], `${what}.${key}`, count),
  );
  const [smaller, larger] = operator === ">=" ? [right, left] : [left, right];
  return { name, equality: operator === "=", smaller, larger };
}

export function termOf(side: Side, what: string, count: number): Term {
  if (typeof side === "function") return { at: (point) => valueOf(side, point, what) };
  if (typeof side === "object") {
    const coefficients = finiteNumbers(side, what, count);
    return { at: (point) => dot(coefficients, point), linear: { coefficients, constant: 0 } };
  }
  demand(Number.isFinite(side), what, "a finite number, a function or an array of coefficients", side);
  return { at: () => side, linear: { coefficients: filled(count), constant: side } };
}

function boundRows(options: Options, names: readonly string[]): Row[] {
  const count = names.length;
  return (["lower", "upper"] as const).flatMap((key) => {
    const none = key === "lower" ? -Infinity : Infinity;
    const isBound = (value: unknown): boolean => value === none || Number.isFinite(value);
    return eachInput(options[key] ?? none, key, count, `a finite number or ${none}`, isBound).flatMap(
      (bound, i) => {
        if (bound === none) return [];
        const [input, limit] = [termOf(unit(count, i), key, count), termOf(bound, key, count)];
        const [smaller, larger] = key === "lower" ? [limit, input] : [input, limit];
        return {
          name: `${names[i]} ${key === "lower" ? "≥" : "≤"} ${bound}`,
          equality: false,
          smaller,
          larger,
        };
      },
    );
  });
}

function shapeOf({ smaller, larger, equality }: Row, convex?: boolean): solver.Shape {
  if (!smaller.linear || !larger.linear) return { convex: convex && !equality };
  const coefficients = minus(smaller.linear.coefficients, larger.linear.coefficients);
  return {
    linear: { coefficients, constant: smaller.linear.constant - larger.linear.constant },
    convex: true,
    smooth: true,
  };
}
