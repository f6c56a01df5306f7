import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { between } from "../../src/numerics/vectors.js";
import { callsIn, solveCall } from "../../src/model/request/call.js";
import { randomFrom } from "../solver/convex-models.js";

/** No verdict should hang on how busy the machine is. */
const HOUR = 3_600_000;

/** Runs a model's formula through the whole product. */
export async function answerOf({ cells, formula }) {
  const { answer } = await solveCall(memoryWorkbook({ Sheet1: cells }), callsIn(formula, 0)[0], {
    timeLimit: HOUR,
  });
  return answer;
}

/** Each false claim in an answer, in words. */
export function faultsOf(model, answer) {
  const { status, convexity, gap } = answer;
  if (answer.objective === null) return [`${status}, though it has a minimum: ${answer.message}`];
  const point = answer.inputs.map(({ value }) => value);
  const value = model.valueAt(point);
  const miss = value - model.least;
  const noise = noiseOf(model);
  const isOutside = point.some((x, i) => x < model.lower[i] || x > model.upper[i]);
  // A proof by branching may stop at six digits of the value itself.
  const digitsOf = Math.max(model.scale, answer.certificate === "branching" ? Math.abs(value) : 0);
  const checks = [
    [isOutside || !holds(model, point, 1e-9), "the point breaks a constraint"],
    [
      !(Math.abs(value - model.sign * answer.objective) <= noise),
      "the objective is not the value at the point",
    ],
    [answer.bound !== null && model.sign * answer.bound > model.least + noise, "false bound"],
    [
      status === "optimal" && miss > (model.eps ?? gap) + noise,
      `false optimal: it misses by ${miss / model.scale}`,
    ],
    [
      status === "optimal" && gap > (model.eps ?? 1e-6 * digitsOf),
      `optimal with a gap of ${gap / model.scale}`,
    ],
    [status === "local" && hasBetterNeighbour(model, point), "false local: a nearby point is better"],
    [convexity === "proved" && hasChordAgainst(model), "false proof"],
  ];
  return checks.filter(([isFault]) => isFault).map(([, fault]) => fault);
}

export function hasReachedLeast(model, { inputs, objective }) {
  const allowed = Math.max(model.eps ?? 0, 1e-6 * model.scale);
  return objective !== null && model.valueAt(inputs.map(({ value }) => value)) - model.least <= allowed;
}

/** How far rounding can move the objective: that of its own terms, and that of the inputs' offsets. */
function noiseOf({ least, scale, units, offsets }) {
  const farthest = Math.max(...offsets.map((offset, i) => Math.abs(offset / units[i])));
  return 1e-14 * (Math.abs(least) + scale * (10 + farthest));
}

function holds({ rows }, point, share) {
  return rows.every(({ at, operator, limit }) => {
    const excess = at(point) - limit;
    return (operator === "=" ? Math.abs(excess) : excess) <= share * Math.max(Math.abs(limit), 1);
  });
}

/** Points within the bounds, up to this many units from a centre. */
function* pointsNear({ seed, units, lower, upper }, centre, radius, count) {
  const random = randomFrom(seed);
  for (let k = 0; k < count; k++) {
    yield centre.map((x, i) =>
      Math.min(Math.max(x + radius * units[i] * (2 * random() - 1), lower[i]), upper[i]),
    );
  }
}

function hasBetterNeighbour(model, point) {
  const ceiling = model.valueAt(point) - 1e-7 * model.scale - 1e-9 * Math.abs(model.valueAt(point));
  return [1e-3, 1e-5].some((radius) =>
    [...pointsNear(model, point, radius, 200)].some((x) => holds(model, x, 0) && model.valueAt(x) < ceiling),
  );
}

/** A proof may rest on the linear inequalities, so the chords keep within them. */
function hasChordAgainst(model) {
  const curves = [(x) => model.valueAt(x) / model.scale, ...model.rows.map(({ at }) => at)];
  const flat = model.rows.filter(({ bend, operator }) => !bend && operator === "<=");
  const points = [1, 6]
    .flatMap((radius) => [...pointsNear(model, model.offsets, radius, 150)])
    .filter((x) => holds({ rows: flat }, x, 0));
  return points.slice(1).some((b, k) =>
    curves.some((at) => {
      const [first, middle, last] = [points[k], between(points[k], b, 0.5), b].map(at);
      return middle - (first + last) / 2 > 1e-9 * (1 + Math.abs(first) + Math.abs(last));
    }),
  );
}
