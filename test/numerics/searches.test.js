import { describe, expect, it } from "vitest";
import { parabolaThrough, sideSlopes, simplexCorners } from "../../src/numerics/finite-differences.js";
import { backtracked, Bisection, goldenSection, middleByDigits } from "../../src/numerics/scalar-search.js";
import { mean, norm } from "../../src/numerics/vectors.js";

describe("bisection", () => {
  it.each([
    [0, 5],
    [0, -5],
  ])("closes on neighbouring numbers from %d and %d", (inside, outside) => {
    const edge = new Bisection(inside, outside);
    while (!edge.isClosed) edge.note(edge.middle ** 2 <= 2);
    expect(Math.abs(edge.inside)).toBeCloseTo(Math.SQRT2, 14);
    expect([edge.inside ** 2 <= 2, edge.outside ** 2 <= 2]).toEqual([true, false]);
  });

  it.each([0, 90])("strides out from %d until it has both ends", (start) => {
    const edge = new Bisection(-Infinity, Infinity);
    for (let place = start, stride = 1; !(edge.width < 1e-9); place = edge.next((stride *= 2)))
      edge.note(place <= 37, place);
    expect(edge.inside).toBeCloseTo(37, 8);
  });

  it("crosses the whole range of numbers in under 100 halvings by digits", () => {
    const edge = new Bisection(-1e300, 1e300);
    let halvings = 0;
    for (; !edge.isClosed; halvings++) {
      const place = middleByDigits(edge.inside, edge.outside);
      edge.note(place <= 3e-200, place);
    }
    expect(edge.inside).toBe(3e-200);
    expect(halvings).toBeLessThan(100);
  });
});

it("backtracking goes to the bottom of a parabola, within its safeguards", () => {
  // x² − x falls at a rate of 1 from 0, and is least at 0.5.
  const gainAt = (x) => (x - x * x) / x;
  expect(backtracked(2, gainAt(2))).toBe(0.5);
  expect(backtracked(100, gainAt(100))).toBe(10);
  expect(backtracked(1, -Infinity)).toBe(backtracked(1));
});

it("a golden section leaves parts in the golden ratio", () => {
  const place = goldenSection(0, 1);
  expect(place / (1 - place)).toBeCloseTo(1 - place, 14);
});

describe("finite differences", () => {
  it.each([
    [1, -1],
    [-1, -2],
    [0.5, -3],
  ])("are exact for a parabola, with moves of %d and %d", (a, b) => {
    const rise = (x) => 3 * x + 2 * x * x;
    expect(parabolaThrough(a, rise(a), b, rise(b))).toEqual({ slope: 3, bend: 4 });
  });

  it("bracket the slopes at a kink, and more widely in noise", () => {
    const rise = (x) => Math.max(-x, 3 * x);
    expect(sideSlopes(rise(0.5), rise(-0.5), 0.5)).toEqual({ backward: -1, forward: 3 });
    expect(sideSlopes(rise(0.5), rise(-0.5), 0.5, 0.25)).toEqual({ backward: -2, forward: 4 });
  });

  it.each([1, 2, 6])("probe in unit directions that cancel, in %d dimensions", (dimension) => {
    const corners = simplexCorners(dimension);
    for (const corner of corners) expect(norm(corner)).toBeCloseTo(1, 14);
    expect(norm(mean(corners))).toBeLessThan(1e-15);
  });
});
