import { expect, it } from "vitest";
import { roundingsOf, shortened } from "../../src/solver/snapping.js";

it("rounds the chosen inputs ever less, with dust as 0 first", () => {
  expect([...roundingsOf([1.26, 2e-13, 7.77], [0, 1], () => 1e-9)]).toEqual([
    [1, 0, 7.77],
    [1.3, 0, 7.77],
    [1.26, 0, 7.77],
    [1, 2e-13, 7.77],
    [1.3, 2e-13, 7.77],
  ]);
  expect([...roundingsOf([40, 0], [0, 1], () => 1e-9)]).toEqual([]);
});

it("shortens only what is short but for rounding", () => {
  const numbers = [39.99999999999994, 39.9999999, 12345678901234];
  expect(numbers.map((x) => shortened(x, 8, 1e-12))).toEqual([40, 39.9999999, 12345678901234]);
});
