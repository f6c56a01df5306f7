import { afterEach, expect, it, vi } from "vitest";
import { allowedHeights, sampleField } from "../../src/picture/field.js";

const axis = (input, slopes) => ({ input, slopes, centre: 0, half: 1 });
const PLANE = {
  directions: [
    [1, 0],
    [0, 1],
  ],
  view: [axis(0, []), axis(1, [0])],
  anchor: [0, 0],
  kept: [],
  finest: 21,
  milliseconds: Infinity,
};

/** Each limit is [left side, relation, right side]. */
function sample(objective, limits = [], changes = {}) {
  const at = (point) => ({
    objective: objective(point),
    used: limits.map(([left]) => left(point)),
    allowed: limits.map(([, , right]) => right),
  });
  return sampleField({ limits: limits.map(([, relation]) => ({ relation })), at }, { ...PLANE, ...changes });
}

const first = ([x]) => x;
const ruledOut = (field) => allowedHeights(field).filter((height) => height === null).length;

afterEach(() => vi.restoreAllMocks());

it("keeps small changes in a large objective, and marks where it has no value", () => {
  const { level, heights } = sample(([x, y]) => (y > 0.95 ? NaN : 1e6 + 1e-4 * x));
  expect(level).toBe(1e6);
  expect([heights[0], heights[20], heights.at(-1)]).toEqual([
    expect.closeTo(-1e-4, 9),
    expect.closeTo(1e-4, 9),
    null,
  ]);
});

it("keeps the limits that cross the view, and no rounding of one that is just met", () => {
  const one = ([x, y]) => x + y + (1 - x - y);
  const field = sample(first, [
    [first, "<=", 5],
    [first, "<=", 0.55],
    [one, ">=", 1],
    [one, "=", 1],
  ]);
  expect(field.limits.map(({ limit }) => limit)).toEqual([1]);
  expect(ruledOut(field)).toBe(5 * 21);
});

it("rules nothing out for an equality, which is a line", () => {
  const field = sample(first, [[first, "=", 0.25]]);
  expect([field.limits[0].equality, ruledOut(field)]).toEqual([true, 0]);
});

it("rules out what any of thousands of limits does", () => {
  const near = Array.from({ length: 2000 }, (_, k) => [first, "<=", 0.55 + k / 1e4]);
  const field = sample(first, [...near, [first, ">=", -0.95]]);
  expect(field.limits.length).toBeLessThan(20);
  expect(ruledOut(field)).toBe(6 * 21);
});

it("gives a slow model a coarser grid", () => {
  let clock = 0;
  vi.spyOn(performance, "now").mockImplementation(() => clock);
  expect(sample(() => (clock += 2), [], { milliseconds: 250 }).size).toBe(11);
});
