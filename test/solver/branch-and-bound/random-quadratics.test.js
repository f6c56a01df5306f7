// Holds the quadratics under random smooth formulas, and their tangents, to the values at sampled points.
import { describe, expect, it } from "vitest";
import { Bowl } from "../../../src/solver/branch-and-bound/bowl.js";
import { AffineBounds } from "../../../src/solver/branch-and-bound/relaxation/affine-bounds.js";
import { networkOf } from "../../../src/solver/branch-and-bound/relaxation/network.js";
import {
  backward,
  enter,
  forward,
  impose,
} from "../../../src/solver/branch-and-bound/relaxation/propagation.js";
import { SecondOrder } from "../../../src/solver/branch-and-bound/relaxation/second-order.js";
import { Sweeper } from "../../../src/solver/branch-and-bound/relaxation/sweeps.js";
import { middleOf } from "../../../src/solver/branch-and-bound/relaxation/term.js";
import { calculatorOf, formulaWriter } from "../../sweep/random-jumps.js";
import { randomFrom } from "../convex-models.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);
const SHAPES = `#*# #/# @/# #^2 #^3 #^0.5 #^-1 #^1.5 2^# (#-~)*(~-#) SQRT(#) EXP(#) LN(#) SIN(#) COS(#)
  (#*#-~)^2+(#/#-~)^2 EXP(#*#)-#*# IF(?,#*#,EXP(#)) ABS(#*#)*#`.split(/\s+/);

/** A function from a box and a cut-off to the quadratic for what propagation leaves, and one to the formula's value. */
async function relaxationOf(formula, sign) {
  const { program, nodes, valuesAt } = await calculatorOf({ A1: 1, A2: 2, D1: `=${formula}` }, 2, ["D1"]);
  const formulas = { program, objective: nodes[0], sign, constraints: [] };
  const network = networkOf({ inputs: [{}, {}], constraints: [], formulas });
  const sweeper = new Sweeper(network);
  const affine = new AffineBounds(network, sweeper);
  const centre = () => network.inputs.map((input) => middleOf(input));
  const quadraticIn = (box, cutOff) => {
    enter(network, box, null);
    const isLeft =
      impose(network, cutOff, 0) && affine.enclose(centre()) && backward(network) && forward(network);
    return isLeft ? new SecondOrder(network, sweeper, affine).under(centre()) : null;
  };
  return { quadraticIn, valueAt: (point) => sign * valuesAt(point)[0] };
}

function heightOf({ centre, radii, level, slopes, bends }, point) {
  const [s, t] = point.map((x, j) => radii[j] && (x - centre[j]) / radii[j]);
  return (
    level +
    slopes[0] * s +
    slopes[1] * t +
    bends[0][0] * s * s +
    2 * bends[0][1] * s * t +
    bends[1][1] * t * t
  );
}

describe("a quadratic under the objective", () => {
  it.each(SHAPES)("is true of %s", async (shape) => {
    const random = randomFrom(1 + SHAPES.indexOf(shape));
    const { fill, pick } = formulaWriter(random, 2);
    const faults = [];
    let bowls = 0;
    for (let run = 0; run < 8 * RUNS; run++) {
      const formula = fill(shape, run % 3);
      const { quadraticIn, valueAt } = await relaxationOf(formula, pick([1, -1]));
      for (let trial = 0; trial < 8; trial++) {
        const lower = [0, 1].map(() => pick([0, 1, 6 * random() - 3, 3 * random()]));
        const upper = lower.map((x) => x + pick([0, 1e-6, 1e-3, 0.05, 0.05, 0.5, 0.5, 3]));
        const samples = Array.from({ length: 30 }, () =>
          lower.map((x, j) => pick([x, upper[j], x + random() * (upper[j] - x)])),
        ).filter((point) => Math.abs(valueAt(point)) < 1e9);
        if (samples.length === 0) continue;
        const top = pick([1e9, valueAt(pick(samples))]);
        const quadratic = quadraticIn({ lower, upper }, top + 1e-11 * (1 + Math.abs(top)));
        if (!quadratic) continue;
        const wanted = samples.filter((point) => valueAt(point) <= top);
        const check = (what, height) => {
          const point = wanted.find((x) => !(height(x) <= valueAt(x) + 1e-12 * (1 + Math.abs(valueAt(x)))));
          if (point) faults.push(`${formula} from ${lower} to ${upper}: ${what} is too high at ${point}`);
        };
        check("the quadratic", (point) => heightOf(quadratic, point));
        const bowl = Bowl.of(quadratic);
        if (!bowl) continue;
        bowls++;
        for (const { slopes, anchor, level } of [bowl.lowest, bowl.cutAt(pick(wanted)), ...bowl.rimCuts(top)])
          check("a cut", ([x, y]) => level + slopes[0] * (x - anchor[0]) + slopes[1] * (y - anchor[1]));
      }
    }
    expect(faults).toEqual([]);
    expect(bowls).toBeGreaterThan(4);
  });

  it("misses by the cube of the box's width", async () => {
    const { quadraticIn, valueAt } = await relaxationOf("EXP(A1*A2)-A1/A2*LN(A1+A2)+(SQRT(A1)*A2-3)^2", 1);
    const missIn = (width) => {
      const box = { lower: [1, 2], upper: [1 + width, 2 + width] };
      return valueAt(box.upper) - heightOf(quadraticIn(box, Infinity), box.upper);
    };
    expect(missIn(1e-3)).toBeGreaterThan(0);
    expect(missIn(1e-3)).toBeLessThan(missIn(1e-2) / 250);
  });
});
