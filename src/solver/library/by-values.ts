import { drive } from "../drive.js";
import { messageOf } from "../reasons/index.js";
import { solve } from "../solve.js";
import type { Step } from "../step.js";
import { checkKeys, checkMethod, checkPositive, demand } from "./checks.js";
import { groundsOf, signed, statedPrice } from "./signs.js";
import { stateProblem } from "./state-problem.js";
import type { LogLine, ModelFunction, Options, Result } from "./types.js";

const KEYS = [
  "start",
  "lower",
  "upper",
  "constraints",
  "whole",
  "names",
  "eps",
  "method",
  "timeLimit",
  "convex",
  "log",
];

export function optimiseByValues(objective: ModelFunction, sign: 1 | -1, options: Options): Result {
  const began = performance.now();
  checkOptions(options);
  const { eps, method, timeLimit = Infinity, log: record, convex, constraints = [] } = options;
  const { problem, evaluate } = stateProblem(objective, sign, options);
  const outOfTime = (): boolean => performance.now() - began > timeLimit;
  let evaluations = 0;
  const solution = drive(
    solve(problem, { eps, method, outOfTime, record }),
    (at) => (evaluations++, evaluate(at)),
  );
  const { status, point, value, bound, prices, iterations, steps } = solution;
  return {
    status,
    message: messageOf(solution, { opposite: sign > 0 ? "maximize" : "minimize" }),
    ...groundsOf(solution, convex),
    inputs: point && [...point],
    objective: signed(sign, value),
    bound: signed(sign, bound),
    gap: value === null || bound === null ? null : value - bound,
    prices: prices
      .slice(0, constraints.length)
      .map((price, c) => statedPrice(price, sign, constraints[c].operator === ">=")),
    iterations,
    evaluations,
    milliseconds: performance.now() - began,
    log: steps.map((step) => lineOf(step, sign)),
  } as Result;
}

function checkOptions(options: Options): void {
  checkKeys(options, "The second argument", KEYS);
  checkMethod(options.method);
  for (const key of ["eps", "timeLimit"] as const)
    if (options[key] !== undefined) checkPositive(options[key], key);
  for (const key of ["convex", "log"] as const)
    demand(["undefined", "boolean"].includes(typeof options[key]), key, "a boolean", options[key]);
}

function lineOf({ kind, point, value, best, bound, gap, volume, faces }: Step, sign: number): LogLine {
  const values = { objective: signed(sign, value), best: signed(sign, best), bound: signed(sign, bound) };
  return { kind, inputs: [...point], ...values, gap, volume, faces };
}
