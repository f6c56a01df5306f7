import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { spread } from "../../src/picture/regression.js";
import {
  fitView,
  followRegion,
  fromUnit,
  isStraightened,
  magnification,
  pointsAt,
  toUnit,
  viewBetween,
} from "../../src/picture/view.js";
import { hull } from "../../src/picture/polygon.js";
import { plainRunOf, VALLEY } from "../taskpane/models.js";

function shareOfView(view, points) {
  const ring = hull(points.map((point) => toUnit(view, point)));
  const cross = ([x, y], i) => x * ring[(i + 1) % ring.length][1] - y * ring[(i + 1) % ring.length][0];
  return ring.reduce((sum, point, i) => sum + cross(point, i), 0) / 8;
}

describe("fitView", () => {
  it("opens up a sliver at any slant, size and distance from zero", () => {
    const power = (min, max) =>
      fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
    const sliver = fc.tuple(power(-3, 3), fc.constantFrom(1, -1), power(-4, 6), power(-7, 0), power(-2, 4));
    const property = fc.property(sliver, ([steepness, sign, length, thinness, distance]) => {
      const corner = (along, across) => {
        const x = length * (distance + along);
        return [x, sign * steepness * (x + across * thinness * length)];
      };
      const points = [corner(0, 0), corner(1, 0), corner(1, 1), corner(0.2, 1)];
      const view = fitView(points, [0, 1], { dimension: 2 });
      expect(shareOfView(view, points)).toBeGreaterThan(0.05);
      expect(Math.max(...points.flatMap((point) => toUnit(view, point)).map(Math.abs))).toBeLessThan(1);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it("shears by a slope with few digits, and only where it must", () => {
    const thin = [0, 1, 2, 3].map((x) => [x, 3.2 * x + (x % 2) * 1e-6]);
    expect(fitView(thin, [0, 1], { dimension: 2 })[1].slopes).toEqual([3.2]);
    const round = [0, 1, 2, 3].map((x) => [x, x + 2 * (x % 2)]);
    expect(isStraightened(fitView(round, [0, 1], { dimension: 2 }))).toBe(false);
  });

  it("leaves a segment slanted, and gives a point some room", () => {
    const segment = [0.1, 0.7, 1.3].map((x) => [x, 3.3 * x + 0.1]);
    expect(isStraightened(fitView(segment, [0, 1], { dimension: 1 }))).toBe(false);
    expect(fitView([[0, 8]], [0, 1], { dimension: 0 }).map((axis) => axis.half)).toEqual([1, 4]);
  });

  it("opens up a thin plate among three inputs", () => {
    const plate = [0, 1].flatMap((x) => [0, 1].flatMap((y) => [0, 1e-5].map((z) => [x, y, 2 * x - y + z])));
    const view = fitView(plate, [0, 1, 2], { dimension: 3 });
    expect(view[2].slopes).toEqual([2, -1]);
    fromUnit(view, toUnit(view, plate[7])).forEach((value, k) => expect(value).toBeCloseTo(plate[7][k], 12));
  });
});

describe("followRegion", () => {
  let steps, views;
  beforeAll(async () => {
    ({ steps } = (await plainRunOf(VALLEY)).history);
    views = followRegion(steps, [0, 1]);
  });

  it("keeps every region in sight and large, through nine orders of magnitude", () => {
    expect(magnification(views.at(-1), views[0])).toBeGreaterThan(1e9);
    for (const [at, step] of steps.entries()) {
      const units = pointsAt(steps, at).map((point) => toUnit(views[at], point));
      expect(Math.max(...units.flat().map(Math.abs))).toBeLessThan(1);
      expect(spread(units.map(([x]) => x))).toBeGreaterThan(0.6);
      if (step.before.dimension === 2)
        expect(shareOfView(views[at], pointsAt(steps, at))).toBeGreaterThan(0.005);
    }
  });

  it("holds a view for more than one step", () => {
    expect(new Set(views).size).toBeLessThan(0.8 * steps.length);
  });
});

describe("viewBetween", () => {
  const view = (centre, half) => [{ input: 0, slopes: [], centre, half }];

  it("zooms by equal factors, and never loses sight of where it is going", () => {
    const [from, to] = [view(0, 1000), view(640, 0.001)];
    expect(viewBetween(from, to, 0.5)[0].half).toBeCloseTo(1, 12);
    for (const share of [0, 0.2, 0.5, 0.9]) {
      expect(Math.abs(toUnit(viewBetween(from, to, share), [640])[0])).toBeLessThan(0.65);
    }
  });

  it("slides between views of one size", () => {
    expect(viewBetween(view(0, 1), view(8, 1), 0.25)).toEqual(view(2, 1));
  });
});
