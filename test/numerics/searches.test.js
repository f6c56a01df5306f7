import { describe, expect, it } from "vitest";
import { simplexCorners } from "../../src/numerics/finite-differences.js";
import { Bisection, goldenSection, middleByDigits } from "../../src/numerics/scalar-search.js";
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

it("a golden section leaves parts in the golden ratio", () => {
  const place = goldenSection(0, 1);
  expect(place / (1 - place)).toBeCloseTo(1 - place, 14);
});

describe("finite differences", () => {
  it.each([1, 2, 6])("probe in unit directions that cancel, in %d dimensions", (dimension) => {
    const corners = simplexCorners(dimension);
    for (const corner of corners) expect(norm(corner)).toBeCloseTo(1, 14);
    expect(norm(mean(corners))).toBeLessThan(1e-15);
  });
});
