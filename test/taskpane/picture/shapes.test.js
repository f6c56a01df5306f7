import { describe, expect, it } from "vitest";
import { reliefOf } from "../../../taskpane/picture/contours.js";
import { curveOf, ruledOutOf, valueScale } from "../../../taskpane/picture/curve.js";
import { labelLines } from "../../../taskpane/picture/label-lines.js";
import { clipToSquare, emptiestCorner, hull } from "../../../src/picture/polygon.js";
import { facetsOf, FIRST_TURN, project, turnedBy } from "../../../taskpane/picture/solid.js";

const line = (size, f) => Array.from({ length: size }, (_, i) => f((2 * i) / (size - 1) - 1));
const grid = (size, f) => line(size, (y) => line(size, (x) => f(x, y))).flat();
const inside = (rings) => rings.flat().filter((point) => point.every((unit) => Math.abs(unit) < 1));

describe("polygons", () => {
  it("drops inner points from a hull", () => {
    expect(
      hull([
        [1, 1],
        [0, 0],
        [2, 0],
        [1, 3],
        [1, 0],
      ]),
    ).toEqual([
      [0, 0],
      [2, 0],
      [1, 3],
    ]);
  });

  it("clips a region far larger than the view without losing its near corner", () => {
    const clipped = clipToSquare(
      [
        [0.5, 0],
        [-1e12, 1e12],
        [-1e12, -1e12],
      ],
      1,
    );
    expect(clipped).toContainEqual([0.5, 0]);
    expect(clipped.find(([x, y]) => y > 0.99 && x > -0.9)[0]).toBeCloseTo(-0.5, 9);
  });

  it("puts the inset where the region is not", () => {
    expect(
      emptiestCorner([
        [0.8, 0.8],
        [-0.8, 0.8],
        [-0.8, -0.8],
      ]),
    ).toEqual([1, -1]);
  });
});

describe("contours", () => {
  const bowl = { size: 7, level: 0, heights: grid(7, (x, y) => x * x + y * y), limits: [] };

  it("draws nested circles from only 49 samples of a bowl", () => {
    const radii = reliefOf(bowl, false).bands.map((rings) =>
      inside(rings).map((point) => Math.hypot(...point)),
    );
    expect(radii.length).toBeGreaterThan(5);
    for (const [k, ring] of radii.entries()) {
      expect(Math.max(...ring) - Math.min(...ring)).toBeLessThan(0.003);
      if (k) expect(ring[0]).toBeLessThan(radii[k - 1][0]);
    }
  });

  it("shades toward the corners when more is better", () => {
    expect(Math.hypot(...inside(reliefOf(bowl, true).bands.at(-1))[0])).toBeGreaterThan(1.1);
  });

  it("draws a linear constraint exactly, with its label on it", () => {
    const limits = [{ limit: 3, excess: grid(7, (x, y) => x + 2 * y - 0.4) }];
    const [{ rings }] = reliefOf({ ...bowl, limits }, false).barred;
    expect(labelLines([rings])[0].length).toBeGreaterThan(50);
    for (const [x, y] of [...inside(rings), ...labelLines([rings])[0]]) expect(x + 2 * y).toBeCloseTo(0.4, 9);
  });

  it("keeps two labels apart where their constraints meet", () => {
    const limits = [(x) => x, (x, y) => x - 0.1 * y].map((excess, limit) => ({
      limit,
      excess: grid(7, excess),
    }));
    const [first, second] = labelLines(reliefOf({ ...bowl, limits }, false).barred.map(({ rings }) => rings));
    expect(first.some(([, y]) => Math.abs(y) < 0.1)).toBe(true);
    expect(second.length).toBeGreaterThan(0);
    expect(second.every(([, y]) => Math.abs(y) > 0.5)).toBe(true);
  });

  it("marks a jump as a cliff, and neither a kink nor a steep slope", () => {
    const cliffsOf = (f) => reliefOf({ ...bowl, size: 41, heights: grid(41, f) }, false, true).cliffs.flat();
    const cliffs = cliffsOf((x, y) => x * x + y + (x > 0.32 ? 0.2 : 0));
    expect([cliffs.length, ...new Set(cliffs.map(([x]) => x.toFixed(3)))]).toEqual([82, "0.325"]);
    expect(cliffsOf((x, y) => 9 * Math.abs(x - 0.32) + Math.exp(3 * y))).toEqual([]);
  });

  it("draws no contours of rounding", () => {
    expect(reliefOf({ ...bowl, level: 1e16 }, false).bands).toEqual([]);
  });
});

describe("a curve", () => {
  const field = {
    size: 5,
    level: 10,
    heights: [null, 1, 0, 1, 4],
    limits: [{ limit: 0, excess: line(5, (x) => x - 0.7) }],
  };

  it("stops at an error and at a constraint", () => {
    expect(curveOf(field)).toEqual([
      [
        [-0.5, 11],
        [0, 10],
        [0.5, 11],
      ],
    ]);
    const [constraint, error] = ruledOutOf(field);
    expect(constraint.ends[0]).toBeCloseTo(0.7, 12);
    expect(error.ends[1]).toBe(-0.5);
  });

  it("is not flattened by a pole", () => {
    const { centre, half } = valueScale([1e9, ...line(20, (x) => x * x)], [], false);
    expect(centre + half).toBeLessThan(2);
  });
});

describe("a solid", () => {
  const corners = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [x, y, z])));
  const faces = [
    [0, 1, 3, 2],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 3, 7, 6],
    [0, 2, 6, 4],
    [1, 3, 7, 5],
  ];
  const seen = (turn) =>
    facetsOf(
      corners.map((corner) => project(turn, corner)),
      faces,
    ).map((facet) => facet.facesViewer);

  it("shows three faces of a box, whichever way its faces are wound", () => {
    expect(seen(FIRST_TURN)).toEqual([false, true, true, false, false, true]);
    expect(seen(turnedBy(FIRST_TURN, Math.PI, -1))).toEqual([true, false, false, true, true, false]);
  });

  it("never turns upside down", () => {
    expect(project(turnedBy(FIRST_TURN, 0, 9), [0, 0, 1])[1]).toBeGreaterThan(0);
  });
});
