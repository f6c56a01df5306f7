import { describe, expect, it } from "vitest";
import { enclosingFactor } from "../../src/geometry/enclosing-simplex.js";
import { atMost } from "../../src/geometry/half-space.js";
import { Region } from "../../src/geometry/region.js";
import { dot, filled, minus, norm, scaled } from "../../src/numerics/vectors.js";
import { minimiseByDirections } from "../../src/solver/directions.js";
import { METHODS } from "../../src/solver/problem.js";
import { RULES, spareFaces } from "../../src/solver/cutting-plane/centre-rules.js";
import { Localisation } from "../../src/solver/cutting-plane/localisation.js";
import { randomConvexModel, randomFrom } from "./convex-models.js";
import { box, row, solvePlain } from "./plain-model.js";

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);
const around = (count, turn = 0) =>
  seeds(count).map((k) => [
    Math.cos(turn + (2 * Math.PI * k) / count),
    Math.sin(turn + (2 * Math.PI * k) / count),
  ]);

/** The greatest of some linear functions whose slopes add up to nothing, so it is least, and 0, at `minimiser`. */
function randomCone(seed, size, spread = 1) {
  const random = randomFrom(seed);
  const minimiser = filled(size).map(() => spread * (2 * random() - 1));
  const slopes = seeds(1 + (seed % (size + 1))).map(() => filled(size).map(() => 2 * random() - 1));
  slopes.push(slopes.reduce((sum, slope) => minus(sum, slope), filled(size)));
  const steepest = (x) => slopes.reduce((a, b) => (dot(minus(b, a), minus(x, minimiser)) > 0 ? b : a));
  return {
    f: (x) => dot(steepest(x), minus(x, minimiser)),
    direction: (x) => scaled(steepest(x), 0.1 + random()),
    lipschitz: Math.max(...slopes.map(norm)),
    lower: filled(size, -1),
    upper: filled(size, 1),
  };
}

describe("the volume", () => {
  it.each([1, 2, 3, 4])("falls at the paper's rate with `centroid` in %i dimensions", (size) => {
    for (const seed of seeds(size < 4 ? 12 : 2)) {
      const { f, lower, upper } = randomCone(seed, size);
      const model = {
        f: (x) => f(x) + dot(x, x),
        start: filled(size),
        constraints: box(lower, upper),
        convex: true,
      };
      const { steps } = solvePlain(model, { method: "centroid", eps: 1e-6, record: true });
      const cuts = steps.filter(({ kind }) => kind !== "shallow");
      expect(steps.length - cuts.length).toBeLessThanOrEqual(2);
      const share = [1 / 2, 5 / 9][size - 1] ?? 1 - 1 / Math.E;
      // Differences loosen each cut by a hair.
      cuts.forEach(({ volume }, k) => expect(volume).toBeLessThan(2 ** size * (1.001 * share) ** (k + 1)));
    }
  });

  it("falls geometrically with `vertices`", () => {
    for (const seed of seeds(30)) {
      const random = randomFrom(seed);
      const region = Region.box([-1, -1], [1, 1]);
      for (let cuts = 0; cuts < 30; cuts++) {
        const [normal] = around(1, 7 * random());
        region.cut({ normal, through: RULES.vertices.centre(region), offset: 0 });
      }
      expect(region.volume()).toBeLessThan(4 * 0.7 ** 30);
    }
  });

  it("makes `auto` go back to the centre whenever it falls behind that rate", () => {
    let behind = 0;
    for (const seed of seeds(40)) {
      const { steps } = solvePlain({ ...randomConvexModel(seed, 2), convex: true }, { record: true });
      steps.forEach(({ volume, promisedVolume, gap }, k) => {
        if (gap === null || !steps[k + 1]?.cut || volume <= 1.01 * promisedVolume) return;
        behind++;
        expect(steps[k + 1].placed, `seed ${seed}`).toBe("centre");
      });
    }
    expect(behind).toBeGreaterThan(0);
  });
});

describe("`helly`", () => {
  it("leaves at most six sides of any heptagon, whichever way it is cut", () => {
    for (const seed of seeds(60)) {
      const random = randomFrom(seed);
      const normals = around(7).map(([x, y]) => [x + 0.3 * random(), y + 0.3 * random()]);
      for (const normal of around(9, random())) {
        const region = Region.box([-9, -9], [9, 9]);
        for (const side of normals) region.cut(atMost(side, norm(side)));
        expect(region.faces()).toHaveLength(7);
        region.cut({ normal, through: RULES.helly.centre(region), offset: 0 });
        expect(region.faces().length).toBeLessThanOrEqual(6);
      }
    }
  });

  it("never passes seven sides, even when each cut is chosen to add one", () => {
    const region = Region.box([-9, -9], [9, 9]);
    for (const side of around(7)) region.cut(atMost(side, 1));
    for (let cuts = 0; cuts < 30; cuts++) {
      const options = around(60, cuts).map((slope) => ({
        normal: region.frame.normalOf(slope),
        through: RULES.helly.centre(region),
        offset: 0,
      }));
      region.cut(options.reduce((a, b) => (region.facesAfter(b) > region.facesAfter(a) ? b : a)));
      expect(region.faces().length).toBeLessThanOrEqual(7);
    }
  });

  it("keeps to seven sides through a whole search", () => {
    for (const seed of seeds(20)) {
      const model = {
        ...randomCone(seed, 2, 0.5),
        start: [0, 0],
        constraints: around(7, seed).map((side) => row(side, 1)),
      };
      const { steps, status } = solvePlain(model, { method: "helly", eps: 1e-8, record: true });
      expect(status).toBe("optimal");
      expect(Math.max(...steps.map(({ faces }) => faces))).toBeLessThanOrEqual(7);
    }
  });
});

describe("`simplex`", () => {
  it.each([2, 3, 4, 5, 6])("cuts often enough between enclosings to shrink, in %i dimensions", (size) => {
    expect(enclosingFactor(size) * (1 - 1 / Math.E) ** (spareFaces(size) - 1)).toBeLessThan(1);
  });

  it.each([2, 3])(
    "never has more than m + q faces, even when each cut is chosen to add one, in %i dimensions",
    (size) => {
      const random = randomFrom(size);
      const region = Region.box(filled(size, -1), filled(size, 1));
      let enclosings = 0;
      const set = new Localisation(region, RULES.simplex);
      for (let cuts = 0; cuts < 40; cuts++) {
        // Shallow cuts add faces far sooner than central ones do.
        const options = seeds(30).map(() => {
          const slope = filled(size).map(() => random() - 0.5);
          return region.frame.halfSpaceOf({ slope, limit: 0.7 * region.polytope.range(slope)[1] });
        });
        set.cut(options.reduce((a, b) => (region.facesAfter(b) > region.facesAfter(a) ? b : a)));
        expect(region.faces().length).toBeLessThanOrEqual(size + spareFaces(size));
        enclosings += Number(set.encloseIfDue());
      }
      expect(enclosings).toBeGreaterThan(1);
    },
  );

  it("reaches outside the constraints, and is cut back by the one it breaks", () => {
    const constraints = around(12).map((side) => row(side, 1));
    const model = { f: ([x, y]) => Math.hypot(x - 3, y), start: [0, 0], constraints, convex: true };
    const { steps, value } = solvePlain(model, { method: "simplex", record: true });
    expect(value).toBeCloseTo(2, 8);
    expect(steps.map(({ kind }) => kind)).toEqual(expect.arrayContaining(["enclose", "constraint"]));
    expect(Math.max(...steps.map(({ faces }) => faces))).toBeLessThanOrEqual(2 + spareFaces(2));
    const evaluated = steps.filter((step) => step.value !== null).map(({ point }) => point);
    expect(Math.max(...evaluated.flatMap((x) => constraints.map(({ left }) => left(x))))).toBeLessThan(
      1 + 1e-9,
    );
  });
});

describe("with only directions, a Lipschitz constant and ε", () => {
  it.each(METHODS)("%s ends within 2ε of the minimum, inside the box", (method) => {
    for (const seed of seeds(60)) {
      const cone = randomCone(seed, 1 + (seed % 4));
      const eps = 10 ** -(1 + (seed % 7));
      const { point } = minimiseByDirections({ ...cone, eps, method });
      expect(cone.f(point), `seed ${seed}`).toBeLessThanOrEqual(2 * eps);
      expect(Math.max(...point.map(Math.abs))).toBeLessThanOrEqual(1);
    }
  });

  it("does so when the minimum is at a corner", () => {
    for (const seed of seeds(30)) {
      const random = randomFrom(seed);
      const slope = filled(1 + (seed % 3)).map(() => (random() - 0.5) * 10 ** (-3 * random()));
      const limits = { lower: filled(slope.length, -1), upper: filled(slope.length, 1) };
      const { point } = minimiseByDirections({
        direction: () => slope,
        ...limits,
        lipschitz: norm(slope),
        eps: 1e-6,
      });
      expect(dot(slope, point) + dot(slope, slope.map(Math.sign))).toBeLessThanOrEqual(2e-6);
    }
  });

  it("takes no more operations than the paper allows", () => {
    for (const seed of seeds(200)) {
      const size = 1 + (seed % 2);
      const cone = randomCone(seed >> 1, size);
      const eps = 10 ** -(1 + (seed % 9));
      const ratio = cone.lipschitz / eps;
      const allowed =
        size === 1
          ? Math.log2(ratio)
          : Math.max(Math.log2(Math.sqrt(8) * ratio), 1 + Math.log(4 * ratio ** 2) / Math.log(1.8));
      expect(minimiseByDirections({ ...cone, eps }).operations, `seed ${seed}`).toBeLessThanOrEqual(
        Math.max(0, allowed),
      );
    }
  });

  it("refuses an ε finer than the numbers", () => {
    const problem = {
      direction: ([x]) => [x < 1e9 + 0.1 ? -1 : 1],
      lower: [0],
      upper: [2e9],
      lipschitz: 1,
      eps: 1e-12,
    };
    expect(() => minimiseByDirections(problem)).toThrow(/eps is too small/);
  });
});
