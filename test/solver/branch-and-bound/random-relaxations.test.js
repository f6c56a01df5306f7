// Holds the ranges, planes and propagation of random formulas to their values at sampled points.
import { describe, expect, it } from "vitest";
import { AffineBounds } from "../../../src/solver/branch-and-bound/relaxation/affine-bounds.js";
import { networkOf } from "../../../src/solver/branch-and-bound/relaxation/network.js";
import {
  backward,
  enter,
  forward,
  impose,
} from "../../../src/solver/branch-and-bound/relaxation/propagation.js";
import { Sweeper } from "../../../src/solver/branch-and-bound/relaxation/sweeps.js";
import { middleOf } from "../../../src/solver/branch-and-bound/relaxation/term.js";
import { calculatorOf, formulaWriter, SHAPES } from "../../sweep/random-jumps.js";
import { randomFrom } from "../convex-models.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);
const ENDS = [-Infinity, -40, -2, -1, -0.5, 0, 0, 0.5, 1, 1.03125, 2, 2.5, 3, 40, Infinity];

/** Each claim about the formula that a sampled point disproves. */
async function faultsOf(formula, random) {
  const { pick } = formulaWriter(random, 2);
  const { program, nodes, valuesAt } = await calculatorOf({ A1: 1, A2: 2, D1: `=${formula}` }, 2, ["D1"]);
  const faults = [];
  for (const sign of [1, -1]) {
    const formulas = { program, objective: nodes[0], sign, constraints: [] };
    const network = networkOf({ inputs: [{}, {}], constraints: [], formulas });
    const sweeper = new Sweeper(network);
    const affine = new AffineBounds(network, sweeper);
    for (let trial = 0; trial < 6; trial++) {
      const ends = [0, 1].map(() => [pick(ENDS.slice(0, -1)), pick(ENDS.slice(1))].sort((a, b) => a - b));
      const within = ([lo, hi]) => {
        const [from, to] = [Math.max(lo, -64), Math.min(hi, 64)];
        const between = from + ((to - from) * Math.floor(1024 * random())) / 1024;
        return pick([from, to, between, between, Math.min(Math.max(pick(ENDS), from), to)]);
      };
      const samples = Array.from({ length: 40 }, () => ends.map(within))
        .map((point) => ({ point, value: sign * valuesAt(point)[0] }))
        .filter(({ value }) => Math.abs(value) < 1e12);
      if (samples.length === 0) continue;
      const rounding = (value) => 1e-11 * (1 + Math.abs(value));
      const { value: aim } = pick(samples);
      const cutOff = pick([Infinity, aim + rounding(aim)]);
      const wanted = samples.filter(({ value }) => value <= (cutOff < Infinity ? aim : cutOff));
      const fault = (what) =>
        faults.push(`${sign} × ${formula} on ${JSON.stringify(ends.map(String))} up to ${cutOff}: ${what}`);

      enter(network, { lower: ends.map(([lo]) => lo), upper: ends.map(([, hi]) => hi) }, null);
      const isLeft =
        impose(network, cutOff, 0) &&
        forward(network) &&
        (!affine.isUseful || affine.enclose(network.inputs.map((input) => middleOf(input)))) &&
        backward(network) &&
        forward(network);
      if (!isLeft) {
        fault(`empty, though it has ${wanted[0].point}`);
        continue;
      }
      network.objective.refresh();
      const { lo, hi } = network.objective;
      sweeper.evaluate(pick(wanted).point);
      sweeper.clamp();
      const { slopes, anchor, level } = sweeper.seed(network.objective, 1).under();
      for (const { point, value } of wanted) {
        if (network.inputs.some((input, j) => point[j] < input.lo || point[j] > input.hi))
          fault(`lost ${point}`);
        if (value < lo - rounding(value) || value > hi + rounding(value))
          fault(`${value} at ${point} is outside ${lo}, ${hi}`);
        const rises = point.map((x, j) => slopes[j] * (x - anchor[j]));
        const allowed = rounding(value) + 1e-14 * (Math.abs(rises[0]) + Math.abs(rises[1]));
        if (level + rises[0] + rises[1] > value + allowed)
          fault(`the plane from ${anchor} is above ${value} at ${point}`);
      }
    }
  }
  return faults.slice(0, 2);
}

describe("a box's relaxation", () => {
  it.each([...new Set(SHAPES)])("is true of %s", async (shape) => {
    const random = randomFrom(1 + SHAPES.indexOf(shape));
    const { fill } = formulaWriter(random, 2);
    for (let run = 0; run < 6 * RUNS; run++) expect(await faultsOf(fill(shape, run % 3), random)).toEqual([]);
  });
});
