import { expect, it } from "vitest";
import { evaluationOf, isFeasible } from "../../src/solver/evaluation.js";

const LINEAR = { linear: { coefficients: [1], constant: -1 } };

it.each([
  ["a linear limit", LINEAR, false, false, 1e-9],
  ["a curved limit", {}, false, false, 1e-12],
  ["a curved equality", {}, true, true, 1e-12],
  ["a curved equality whose noise is not reported", {}, true, false, 5e-10],
])("%s holds to its share of its size", (_, shape, equality, isReported, share) => {
  const problem = {
    inputs: [{ name: "x", start: 0 }],
    objective: {},
    constraints: [{ name: "", equality, shape }],
  };
  const holds = (off) =>
    isFeasible(
      evaluationOf(problem, [1], { values: [0, 1 + off, 1], rounding: isReported ? [0, 0, 0] : undefined }),
    );
  expect([holds(0.9 * share), holds(1.1 * share), holds(-1.1 * share)]).toEqual([true, false, !equality]);
});
