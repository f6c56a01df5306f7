import { describe, expect, it } from "vitest";
import { dot } from "../../src/numerics/vectors.js";
import { firstLens, keptSide, lensOn, lift } from "../../src/picture/lens.js";
import { followRegion, toUnit } from "../../src/picture/view.js";
import { BOWL, FIVE, ORDER, plainRunOf, PORTFOLIO, SOLID, VALLEY } from "../taskpane/models.js";

const historyOf = async (model) => (await plainRunOf(model)).history;

describe("firstLens", () => {
  it.each([
    ["one input", ORDER, [0], true],
    ["two", BOWL, [0, 1], true],
    ["three", SOLID, [0, 1, 2], true],
    ["three on a plane", PORTFOLIO, [0, 1], true],
    ["five", FIVE, [0, 1], false],
  ])("shows %s", async (_, model, inputs, whole) => {
    const lens = firstLens(await historyOf(model));
    expect([lens.inputs, lens.directions !== null]).toEqual([inputs, whole]);
  });

  it("passes over an input that an equality fixes", async () => {
    const history = await historyOf({ ...SOLID, limits: [...SOLID.limits, ["Fixed", "=B2", "=", 1]] });
    expect(firstLens(history).inputs).toEqual([1, 2]);
    expect(lensOn(history, [0, 1]).directions).toBeNull();
  });
});

it("lifts a picture's points onto the plane of an equality", async () => {
  const history = await historyOf(PORTFOLIO);
  const lens = lensOn(history, [2, 0]);
  const [view] = followRegion(history.steps, lens.inputs);
  const point = lift(lens.directions, view, history.steps[0].point, [0.9, -0.4]);
  expect(point[0] + point[1] + point[2]).toBeCloseTo(1, 12);
  expect(toUnit(view, point)[0]).toBeCloseTo(0.9, 12);
});

it.each([
  ["sheared", VALLEY],
  ["on a plane", PORTFOLIO],
  ["solid", SOLID],
])("draws each cut along the new edge of a region that is %s", async (_, model) => {
  const history = await historyOf(model);
  const lens = firstLens(history);
  const views = followRegion(history.steps, lens.inputs);
  const cuts = [...history.steps.entries()].filter(([, { kind }]) => kind === "central" || kind === "deep");
  expect(cuts.length).toBeGreaterThan(10);
  for (const [at, step] of cuts.slice(0, 30)) {
    const { normal, limit } = keptSide(step, lens, views[at]);
    const reach = Math.max(...step.after.vertices.map((vertex) => dot(normal, toUnit(views[at], vertex))));
    expect(reach).toBeCloseTo(limit, 3);
  }
});
