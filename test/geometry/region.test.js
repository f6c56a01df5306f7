import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encloseInSimplex, enclosingFactor } from "../../src/geometry/enclosing-simplex.js";
import { thinnestSlab } from "../../src/geometry/flatten.js";
import { atMost, excess } from "../../src/geometry/half-space.js";
import { combine, identity, invert, times } from "../../src/numerics/matrices.js";
import { outlineOf, sketchOf } from "../../src/geometry/outline.js";
import { Region } from "../../src/geometry/region.js";
import { Subspace } from "../../src/geometry/subspace.js";
import { dot, filled, minus, norm, plus, scaled, unit } from "../../src/numerics/vectors.js";
import { centralCut, cutCube, cutSequence, direction, SEEDED } from "./regions.js";

describe("a region", () => {
  it.each([1, 2, 3, 4, 5, 6])("has a simplex's volume and centre in %i dimensions", (size) => {
    const region = Region.box(filled(size), filled(size, 1));
    region.cut(atMost(filled(size, 1), 1));
    expect(region.volume()).toBeCloseTo(1 / [1, 2, 6, 24, 120, 720][size - 1], 12);
    for (const x of region.centre()) expect(x).toBeCloseTo(1 / (size + 1), 12);
    expect(outlineOf(region).vertices).toHaveLength(size + 1);
  });

  it("is shared between the two sides of a cut, volume and moment alike", () => {
    const property = fc.property(cutSequence(1, 5), (cuts) => {
      const [whole, left, right] = [cutCube(cuts), cutCube(cuts), cutCube(cuts)];
      const through = whole.frame.origin;
      left.cut({ normal: cuts.normal, through, offset: 0 });
      right.cut({ normal: scaled(cuts.normal, -1), through, offset: 0 });
      const [a, b] = [left, right].map((side) => side.volume() / whole.volume());
      expect(a + b).toBeCloseTo(1, 9);
      const centre = plus(scaled(left.centre(), a), right.centre(), b);
      expect(norm(minus(centre, whole.centre()))).toBeLessThan(1e-9);
    });
    fc.assert(property, SEEDED);
  });

  it("has its centre inside every face", () => {
    const property = fc.property(cutSequence(1, 6), (cuts) => {
      const region = cutCube(cuts);
      for (const face of region.faces()) expect(excess(face, region.centre())).toBeLessThan(0);
    });
    fc.assert(property, SEEDED);
  });

  it("has a centre that moves with any affine map", () => {
    const mapped = cutSequence(1, 4).chain((cuts) => {
      const each = (arbitrary) => fc.array(arbitrary, { minLength: cuts.size, maxLength: cuts.size });
      return fc.tuple(fc.constant(cuts), each(direction(cuts.size)), each(fc.integer({ min: -8, max: 8 })));
    });
    const property = fc.property(mapped, ([cuts, shear, powers]) => {
      const map = identity(cuts.size, 5).map((row, i) => scaled(plus(row, shear[i]), 10 ** powers[i]));
      const shift = powers.map((power) => 7 * 10 ** power);
      const [inverse, original] = [invert(map), cutCube(cuts)];
      const move = (point) => plus(times(map, point), shift);
      const image = Region.box(scaled(shift, -3), scaled(shift, 5));
      for (const { normal, through, offset } of original.faces()) {
        image.cut({ normal: combine(inverse, normal), through: move(through), offset });
      }
      const back = times(inverse, minus(image.centre(), shift));
      expect(norm(minus(back, original.centre()))).toBeLessThan(1e-8);
    });
    fc.assert(property, SEEDED);
  });

  it("keeps at least (1 − 1/(m+1))ᵐ on each side of its centre, which is 4/9 in the plane", () => {
    const property = fc.property(cutSequence(1, 5), (cuts) => {
      const region = cutCube(cuts);
      const before = region.volume();
      region.cut(centralCut(region, cuts.normal));
      const share = region.volume() / before;
      expect(Math.min(share, 1 - share)).toBeGreaterThan((1 - 1 / (cuts.size + 1)) ** cuts.size - 1e-9);
    });
    fc.assert(property, { ...SEEDED, numRuns: 150 });
  });

  it("meets the 4/9 exactly on a triangle", () => {
    const region = Region.box([0, 0], [1, 1]);
    region.cut(atMost([1, 1], 1));
    region.cut(centralCut(region, [-1, 0]));
    expect(region.volume() / 0.5).toBeCloseTo(4 / 9, 12);
  });

  it("keeps a bound in its place while shrinking from 1e30 to 1e-6", () => {
    const region = Region.box([0.25, -1e30], [1e30, 1e30]);
    for (const cut of [atMost([1, 0], 0.250001), atMost([0, 1], 3), atMost([0, -1], -2)]) region.cut(cut);
    expect(region.centre()[0]).toBeCloseTo(0.2500005, 12);
    expect(region.volume() / 1e-6).toBeCloseTo(1, 6);
  });

  it("says when a cut misses it or would leave nothing", () => {
    const region = Region.box([0, 0], [1, 1]);
    expect(region.cut(atMost([1, 1], 3))).toBe("missed");
    expect(region.cut(atMost([1, 1], -0.1))).toBe("empty");
    expect(region.volume()).toBeCloseTo(1, 12);
  });

  it("lies on its subspace", () => {
    const region = Region.box([0, 0], [1, 1], Subspace.whole(3).where([1, 1, 1], 1, 0));
    region.cut(atMost([-1, 0, 0], 0));
    for (const x of region.centre()) expect(x).toBeCloseTo(1 / 3, 12);
  });

  it("finds the width of a slanted strip", () => {
    const region = Region.box([-9, -9], [9, 9]);
    region.cut(atMost([3, -4], 0.01));
    region.cut(atMost([-3, 4], 0));
    expect(thinnestSlab(region).reach).toBeCloseTo(0.001, 12);
  });
});

describe("an enclosing simplex", () => {
  it("holds the region, in at most γ times its volume", () => {
    const property = fc.property(cutSequence(2, 5), (cuts) => {
      const region = cutCube(cuts);
      const [vertices, volume] = [region.vertices(), region.volume()];
      encloseInSimplex(region);
      expect(region.faces()).toHaveLength(cuts.size + 1);
      expect(region.volume()).toBeLessThan(enclosingFactor(cuts.size) * volume);
      for (const face of region.faces()) {
        expect(Math.max(...vertices.map((vertex) => excess(face, vertex)))).toBeCloseTo(0, 8);
        expect(region.range(face)[1]).toBeCloseTo(0, 8);
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe("an outline", () => {
  it("of a solid obeys Euler's formula", () => {
    const property = fc.property(cutSequence(3, 3), (cuts) => {
      const { vertices, faces } = outlineOf(cutCube(cuts));
      expect(vertices.length - faces.flat().length / 2 + faces.length).toBe(2);
    });
    fc.assert(property, SEEDED);
  });

  it("keeps each pair's projection when it drops vertices", () => {
    const property = fc.property(cutSequence(5, 5), direction(2), (cuts, [a, b]) => {
      const region = cutCube(cuts);
      const towards = plus(unit(5, 1, a), unit(5, 3, b));
      const reach = ({ vertices }) => Math.max(...vertices.map((vertex) => dot(towards, vertex)));
      expect(reach(sketchOf(region))).toBeCloseTo(reach(outlineOf(region)), 9);
    });
    fc.assert(property, { ...SEEDED, numRuns: 20 });
  });
});
