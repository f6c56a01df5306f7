import { describe, expect, it } from "vitest";
import { drawing } from "../../../examples/source/layout.js";
import { solveAsLinear, solveAsQuadratic } from "../../../src/solver/highs/solve-by-highs.js";
import { randomModel } from "./random-models.js";
import { problemOf } from "./sheet-problem.js";

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const sumOf = (weights, units) =>
  weights.map((weight, at) => `${weight / (units?.[at] ?? 1)}*A${at + 1}`).join("+");

async function solve(model) {
  const problem = await problemOf(model);
  const settings = { wantsPrices: true };
  return (await solveAsLinear(problem, settings)) ?? (await solveAsQuadratic(problem, settings));
}

function valueIfFeasible({ formulas, constraints }, point, allowance) {
  const { values } = formulas.evaluate(point);
  const holds = ({ equality }, c) => {
    const excess = values[2 * c + 1] - values[2 * c + 2];
    return (equality ? Math.abs(excess) : excess) <= allowance;
  };
  return values.every(Number.isFinite) && constraints.every(holds) ? values[0] : Infinity;
}

it("is never beaten by brute force on models with kinks, jumps and errors", async () => {
  const statuses = [];
  for (let seed = 1; seed <= 150; seed++) {
    const model = randomModel(seed);
    const problem = await problemOf(model);
    const best = model.grid.reduce(
      (least, point) => Math.min(least, valueIfFeasible(problem, point, 0)),
      Infinity,
    );
    const solution = await solve(model);
    statuses.push(solution?.status);
    if (!solution) continue;
    const said = `seed ${seed}`;
    if (solution.handOn) {
      // It is left to a later method, and counts as declined below, but its bound stands.
      expect(solution.handOn.status, said).not.toBe("optimal");
      expect(solution.handOn.bound ?? -Infinity, said).toBeLessThanOrEqual(best + 1e-9);
      continue;
    }
    if (solution.status === "infeasible") {
      expect(best, said).toBe(Infinity);
      continue;
    }
    expect(solution.status, said).toBe("optimal");
    expect(solution.bound, said).toBeLessThanOrEqual(best + 1e-9);
    expect(valueIfFeasible(problem, solution.point, 1e-9), said).toBe(solution.value);
    expect(solution.value - solution.bound, said).toBeLessThanOrEqual(1e-6 * Math.abs(solution.value) + 1e-8);
  }
  expect(statuses.filter((status) => status === "optimal").length).toBeGreaterThan(90);
  expect(statuses.filter((status) => !status).length).toBeLessThan(15);
});

/** Small whole coefficients, and limits that all pass through one corner or near it, so that many are degenerate. */
function randomProgram(seed) {
  const draw = drawing(seed * 104729);
  const size = draw(3, 6);
  const corner = upTo(size).map(() => draw(0, 2));
  const line = () => upTo(size).map(() => draw(-2, 3));
  const rows = upTo(draw(2, 5)).map(() => {
    const [weights, operator] = [line(), draw(0, 4) ? "<=" : "="];
    const slack = operator === "=" ? 0 : draw(0, 1) * draw(0, 3);
    return { weights, operator, limit: weights.reduce((sum, w, at) => sum + w * corner[at], slack) };
  });
  for (const at of upTo(size)) {
    const only = (weight) => upTo(size).map((k) => (k === at ? weight : 0));
    rows.push(
      { weights: only(-1), operator: "<=", limit: 0 },
      { weights: only(1), operator: "<=", limit: draw(2, 4) },
    );
  }
  return { size, rows, cost: line(), factors: upTo(draw(1, size + 1)).map(line), draw };
}

const modelOf = ({ size, rows }, objective) => ({
  inputs: upTo(size).map(() => ({})),
  objective,
  rows: rows.map(({ weights, operator, limit }) => [sumOf(weights), operator, limit]),
});

describe.each([
  ["linear", ({ cost }) => sumOf(cost)],
  ["quadratic", ({ cost, factors }) => [sumOf(cost), ...factors.map((f) => `(${sumOf(f)}-1)^2`)].join("+")],
])("a %s program", (kind, objectiveOf) => {
  it("has the prices that solving again shows, as far as their ranges go", async () => {
    let kinks = 0;
    for (let seed = 1; seed <= 12; seed++) {
      const program = randomProgram(seed);
      const { status, value, prices } = await solve(modelOf(program, objectiveOf(program)));
      expect(status, `seed ${seed}`).toBe("optimal");
      for (const [c, price] of prices.entries()) {
        if (!price.binds && c >= 3) continue;
        kinks += Number(price.up !== price.down);
        for (const [way, sign] of Object.entries({ up: 1, down: -1 })) {
          const shift = sign * (kind === "linear" ? Math.min(price.range[way] || 1e-3, 50) : 1e-5);
          const rows = program.rows.map((row, at) => (at === c ? { ...row, limit: row.limit + shift } : row));
          const moved = await solve(modelOf({ ...program, rows }, objectiveOf(program)));
          const slope =
            moved.status === "infeasible" ? null : expect.closeTo((moved.value - value) / shift, 1);
          expect({ seed, c, way, slope: price[way] }).toEqual({ seed, c, way, slope });
        }
      }
    }
    expect(kinks).toBeGreaterThan(4);
  });
});

it.each([
  ["linear", () => ""],
  ["quadratic", ({ factors }, units) => factors.map((weights) => `+(${sumOf(weights, units)}-1)^2`).join("")],
  ["mixed", ({ factors }, units) => `+IF(A1>0,1.5,0)-ABS(${sumOf(factors[0], units)})`],
])("gives a %s model the same best in any units", async (_, extraOf) => {
  for (let seed = 1; seed <= 25; seed++) {
    const program = randomProgram(seed);
    const { draw, size, cost, rows } = program;
    const plain = await solve(modelOf(program, sumOf(cost) + extraOf(program)));
    const unit = () => 10 ** draw(-9, 9);
    const [units, money] = [upTo(size).map(unit), unit()];
    const scaled = await solve({
      inputs: upTo(size).map(() => ({})),
      objective: `${money}*(${sumOf(cost, units)}${extraOf(program, units)})`,
      rows: rows.map(({ weights, operator, limit }) => {
        const own = unit();
        return [`${own}*(${sumOf(weights, units)})`, operator, own * limit];
      }),
    });
    expect({ seed, status: scaled?.status, value: scaled?.value / money }).toEqual({
      seed,
      status: "optimal",
      value: expect.closeTo(plain.value, 4),
    });
    expect(scaled.bound / money).toBeLessThanOrEqual(plain.value + 1e-8);
  }
});
