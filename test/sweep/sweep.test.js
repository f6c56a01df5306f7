import { describe, expect, it } from "vitest";
import { answerOf, faultsOf } from "./judge.js";
import { libraryAnswerOf } from "./library-answer.js";
import { randomModel } from "./random-model.js";

/** A small feasible patch, noise like a pole, an equality far from the origin, a corner between jumps. */
const HARD_SEEDS = [590, 1259, 1769, 1967];
const seeds = [...Array.from({ length: 40 }, (_, k) => k + 1), ...HARD_SEEDS];

describe("a part of the sweep", () => {
  it.each(seeds)("makes no false claim on seed %i", async (seed) => {
    const model = randomModel(seed);
    const answer = await answerOf(model);
    expect(faultsOf(model, answer)).toEqual([]);
    if (model.isConvex) expect(answer.status).toBe("optimal");
  });
});

it("takes no true gain far away for rounding noise, as plain functions", () => {
  const model = randomModel(5258);
  const answer = libraryAnswerOf(model);
  expect(faultsOf(model, answer)).toEqual([]);
  expect(answer.objective).toBeCloseTo(model.sign * model.least, 4);
});

it("ends at a local minimum though every feasible start has a vast value, as plain functions", () => {
  const model = randomModel(8755);
  const answer = libraryAnswerOf(model);
  expect(answer.status).toBe("local");
  expect(faultsOf(model, answer)).toEqual([]);
});

describe("the sweep's judge", () => {
  const models = Array.from({ length: 500 }, (_, k) => randomModel(k + 1));
  const unconstrained = (name) =>
    models.find((model) => model.name.startsWith(name) && model.rows.length === 0);
  const claim = (model, distance, more) => {
    const point = model.offsets.map((offset, i) => offset + distance * model.units[i]);
    const objective = model.sign * model.valueAt(point);
    const inputs = point.map((value) => ({ value }));
    return faultsOf(model, {
      status: "optimal",
      convexity: "tested",
      objective,
      bound: null,
      gap: 0,
      inputs,
      ...more,
    }).join();
  };

  it("passes the truth, and catches each kind of false claim", () => {
    const [bowl, ripples] = [unconstrained("distance"), unconstrained("ripples")];
    expect(claim(bowl, 0, { convexity: "proved" })).toBe("");
    expect(claim(bowl, 0.1)).toContain("false optimal");
    expect(claim(bowl, 0, { bound: bowl.sign * (bowl.least + 1e-6 * bowl.scale) })).toBe("false bound");
    expect(claim(bowl, 0.1, { status: "local" })).toContain("false local");
    expect(claim(bowl, 0, { objective: bowl.sign * bowl.least + bowl.scale })).toContain("not the value");
    expect(claim(bowl, 0, { status: "unbounded", objective: null })).toContain("it has a minimum");
    expect(claim(ripples, 0, { convexity: "proved" })).toBe("false proof");
    expect(
      claim(
        models.find(({ upper }) => upper[0] < Infinity),
        9,
      ),
    ).toContain("breaks a constraint");
  });
});
