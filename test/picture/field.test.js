import { afterEach, expect, it, vi } from "vitest";
import { UNINTERRUPTED } from "../../src/formula/pace.js";
import { allowedHeights, sampleField } from "../../src/picture/old-field.js";

const axis = (input, slopes) => ({ input, slopes, centre: 0, half: 1 });
const PLANE = {
  lens: {
    inputs: [0, 1],
    directions: [
      [1, 0],
      [0, 1],
    ],
  },
  view: [axis(0, []), axis(1, [0])],
  anchor: [0, 0],
  finest: 21,
  milliseconds: Infinity,
};

function sample(objective, constraints = [], changes = {}, pace = UNINTERRUPTED) {
  const history = { constraints: constraints.map(String), steps: [] };
  const spotAt = (point) => ({
    objective: objective(point),
    excess: constraints.map((excess) => excess(point)),
  });
  return sampleField({ ...PLANE, history, spotAt, ...changes }, pace);
}

afterEach(() => vi.restoreAllMocks());

it("keeps small changes in a large objective, and marks where it has no value", async () => {
  const { level, heights } = await sample(([x, y]) => (y > 0.95 ? NaN : 1e6 + 1e-4 * x));
  expect(level).toBe(1e6);
  expect([heights[0], heights[20], heights.at(-1)]).toEqual([-1e-4, 1e-4, null]);
});

it("keeps the constraints that cross the view, and no equality's rounding", async () => {
  const rounding = ([x, y]) => x + y + (1 - x - y) - 1;
  const field = await sample(([x]) => x, [([x]) => x - 5, ([x]) => x - 0.55, rounding]);
  expect(field.limits.map((limit) => limit.constraint)).toEqual([1]);
  expect(allowedHeights(field).filter((height) => height === null)).toHaveLength(5 * 21);
});

it("finds the few that cross the view among thousands", async () => {
  const many = Array.from(
    { length: 2000 },
    (_, k) =>
      ([x]) =>
        x - (k === 1234 ? 0.5 : 9),
  );
  expect((await sample(([x]) => x, many)).limits.map((limit) => limit.constraint)).toEqual([1234]);
});

it("gives a slow model a coarser grid, and offers to pause before every sample", async () => {
  let [clock, pauses] = [0, 0];
  vi.spyOn(performance, "now").mockImplementation(() => clock);
  const pace = { due: () => true, pause: async () => void pauses++ };
  const { size } = await sample(() => (clock += 2), [], { milliseconds: 250 }, pace);
  expect(size).toBe(11);
  expect(pauses).toBe(clock / 2);
});

it("has no field for a projection", async () => {
  expect(await sample(() => 0, [], { lens: { inputs: [0, 1], directions: null } })).toBeNull();
});
