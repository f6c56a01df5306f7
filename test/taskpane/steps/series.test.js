import { expect, it } from "vitest";
import { linesOf, logScaleFor } from "../../../taskpane/steps/series.js";

it("puts decades evenly, and zero on the floor", () => {
  const scale = logScaleFor([[100, null, 0], [0.01]]);
  expect([100, 1, 0.01, 0].map(scale.unitOf)).toEqual([1, 0, -1, -1]);
});

it("has no scale without a positive value", () => expect(logScaleFor([[null, 0, Infinity]])).toBeNull());

it("breaks a line where a value is missing or not comparable", () => {
  const series = [1, 1, null, 1, 1];
  const lines = linesOf(series, logScaleFor([series]), new Set([4]));
  expect(lines.map((line) => line.map(([x]) => x))).toEqual([[-1, -0.5], [0.5], [1]]);
});
