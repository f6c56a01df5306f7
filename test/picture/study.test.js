import { describe, expect, it } from "vitest";
import { allowedHeights, unitOfSample } from "../../src/picture/field.js";
import { firstLens } from "../../src/picture/lens.js";
import { canReplay, firstSpan, stepsToTell } from "../../src/picture/story.js";
import { fromUnit, toUnit } from "../../src/picture/view.js";
import {
  BOWL,
  CORNER,
  FIVE,
  PORTFOLIO,
  RIPPLES,
  sheetOf,
  studyIn,
  VALLEY,
  WHOLE,
} from "../taskpane/models.js";

const studyOf = (model) => studyIn(sheetOf(model));
const endsOf = ({ view }) => view.map(({ centre, half }) => [centre - half, centre + half]);
const holds = ({ view }, point) => toUnit(view, point).every((unit) => Math.abs(unit) < 1);

/** Each sample's inputs, its objective, and whether it is allowed. */
const samplesOf = ({ view, field }) =>
  allowedHeights(field).map((height, i) => [
    fromUnit(view, unitOfSample(i, field.size)),
    field.level + field.heights[i],
    height !== null,
  ]);

/** Two slack inputs, which equalities tie to the other two. */
const SLACKS = {
  inputs: { Early: 0, Late: 0, "First stock": 0, "Second stock": 0 },
  objective: ["Cost", "=0.3*B2+0.7*B3+0.1*B4+0.1*B5"],
  limits: [
    ["First month", "=B2/3-B4", "=", 0.7],
    ["Second month", "=B3/7+B4-B5", "=", 1.1],
    ...[2, 3, 4, 5].map((row) => [null, `=B${row}`, ">=", 0]),
    [null, "=B2", "<=", 4],
  ],
};

describe("a landscape", () => {
  it("holds the allowed area, the answer and the present point", async () => {
    const landscape = await studyOf({ ...BOWL, inputs: { Tables: 9, Chairs: 8 } }).landscape([0, 1], "near");
    for (const point of [
      [0, 0],
      [6, 0],
      [0, 6],
      [9, 8],
    ])
      expect(holds(landscape, point), String(point)).toBe(true);
    expect(holds(landscape, [15, 4])).toBe(false);
  });

  it("doesn't lose the answer in bounds that are far too wide", async () => {
    const limits = [0, 1].flatMap((k) => [
      [null, `=B${2 + k}`, ">=", -1e6],
      [null, `=B${2 + k}`, "<=", 1e6],
    ]);
    const study = studyOf({ ...BOWL, objective: ["Cost", "=(B2-6)^2+(B3-4)^2+10"], limits });
    for (const [low, high] of endsOf(await study.landscape([0, 1], "near")))
      expect(high - low).toBeLessThan(20);
  });

  it("shows all of a model that is not convex", async () => {
    const study = studyOf(RIPPLES);
    const landscape = await study.landscape([0, 1], firstSpan(await study.run()));
    expect([holds(landscape, [-4, -4]), holds(landscape, [4, 4])]).toEqual([true, true]);
  });

  it("fills a close-up with the points within 1%, however they slant", async () => {
    const study = studyOf({ ...BOWL, objective: ["Cost", "=20*(B2-B3)^2+(B2+B3-10)^2+100"], limits: [] });
    const landscape = await study.landscape([0, 1], "close");
    expect([holds(landscape, [4.5, 4.5]), holds(landscape, [5.5, 5.5]), holds(landscape, [7, 7])]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it("lets the other inputs follow linear equalities, and draws none of those", async () => {
    const study = studyOf(SLACKS);
    const { axes, limits } = await study.decision();
    expect(axes).toEqual({ first: [0, 1], freedom: 2 });
    const landscape = await study.landscape(axes.first, "near");
    expect(landscape.field.limits.map(({ limit }) => limits[limit].relation)).not.toContain("=");
    for (const [[early, late], cost, allowed] of samplesOf(landscape)) {
      const stocks = [early / 3 - 0.7, early / 3 + late / 7 - 1.8];
      expect(cost).toBeCloseTo(0.3 * early + 0.7 * late + 0.1 * (stocks[0] + stocks[1]), 4);
      const least = Math.min(early, late, ...stocks, 4 - early);
      if (Math.abs(least) > 1e-6) expect(allowed).toBe(least > 0);
    }
  });

  it("holds the inputs that it doesn't show at the answer", async () => {
    const study = studyOf(FIVE);
    const { held } = await study.landscape([0, 2], "near");
    expect([[...held].sort(), (await study.decision()).axes.freedom]).toEqual([[1, 3, 4], 5]);
  });

  it("lists the whole-number points that are allowed", async () => {
    const { choices } = await studyOf(WHOLE).landscape([0, 1], "near");
    const expected = [0, 1, 2, 3, 4, 5].flatMap((benches) =>
      [0, 1, 2, 3, 4, 5, 6]
        .filter((stools) => stools + benches <= 6 && 5 * stools + 9 * benches <= 45)
        .map((stools) => ({
          values: [stools, benches],
          objective: expect.closeTo(5 * stools + 8 * benches, 9),
        })),
    );
    expect(
      choices.map(({ values, objective }) => ({ values: values.map((value) => value + 0), objective })),
    ).toEqual(expected);
  });
});

describe("the decision", () => {
  it("weighs the sheet as it stands", async () => {
    const { now, limits } = await studyOf({ ...BOWL, inputs: { Tables: 5, Chairs: 3 } }).decision();
    expect([now.objective, now.broken.map((at) => limits[at].label)]).toEqual([2, ["Labour ≤ 6"]]);
  });

  it("rounds the way that keeps the limits, and not to the nearest", async () => {
    const model = {
      inputs: { Hours: 0 },
      objective: ["Pay", "=7*B2"],
      limits: [["Budget", "=3*B2", "<=", 140]],
      name: "CGMAX",
    };
    expect((await studyOf(model).decision()).rounded).toEqual({ point: [46], objective: 322, broken: [] });
    expect((await studyOf(BOWL).decision()).rounded).toBeNull();
  });

  it("is plain data", async () => {
    const decision = await studyOf(PORTFOLIO).decision();
    expect(JSON.parse(JSON.stringify(decision))).toEqual(decision);
  });
});

describe("a replay", () => {
  it.each([
    ["curved", BOWL],
    ["linear", CORNER],
    ["far steeper than its best is large", VALLEY],
    ["tied by equalities", SLACKS],
  ])("cuts through centres until it is near the best, where the model is %s", async (_, model) => {
    const study = studyOf(model);
    const run = await study.run();
    expect(canReplay(run)).toBe(true);
    const { history } = await study.replay();
    const steps = history.steps.slice(0, stepsToTell(history));
    expect(steps.every(({ placed }) => placed === "centre")).toBe(true);
    expect(steps.length).toBeLessThan(history.steps.length);
    expect(Math.abs(steps.at(-1).best / run.answer.objective - 1)).toBeLessThan(1e-4);
    const field = await study.field(true, firstLens(history).inputs, 0);
    expect(field.limits.some(({ equality }) => equality)).toBe(false);
  });
});
