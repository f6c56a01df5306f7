import { sideSlopes } from "../../../numerics/finite-differences.js";
import type { Row } from "../../../numerics/linear-program.js";
import { solveLinear } from "../../../numerics/linear-program.js";
import {
  addTo,
  dot,
  dotSize,
  filled,
  minus,
  plus,
  ROUNDOFF,
  unit,
  type Vector,
} from "../../../numerics/vectors.js";
import { linearRows, withinBounds } from "../../presolve/linear-part.js";
import type { Point } from "../../problem.js";
import { spreadSequence } from "../../../numerics/low-discrepancy.js";
import type { BlockEvaluator } from "../block-evaluator.js";
import { FLAT, type Reply, type Shortcut, type Weights } from "../subproblem.js";
import { runawayOf } from "../runaway.js";

/** A flat piece of one curved function, which by convexity lies under all of it. */
interface Facet {
  /** Which of the curved parts, and after them of the curved constraints. */
  readonly source: number;
  readonly site: Point;
  readonly value: number;
  readonly slopes: Vector;
  readonly noise: number;
  /** How far each slope may be out. */
  readonly slopeErrors: Vector;
}

const MOST_TRIES = 60;
const MOST_FACETS = 150;
/** How far from a corner to look for the facet that was missed there, as shares of the inputs' sizes. */
const DISTANCES = [1 / 2, 1 / 8, 1 / 32, 1 / 256, 1 / 4096];
/** How far out along a ray, likewise. */
const REACHES = [1e1, 1e3, 1e6, 1e10, 1e15];
const SHRINKS = 4;

/**
 * For a convex block that is made of flat pieces, as with MAX, MIN and ABS. The pieces hold for all
 * multipliers, so each is measured once, and from then on a reply is one small linear program.
 */
export class Facets implements Shortcut {
  private facets: Facet[] = [];
  /** The objective and shares that aren't linear. Each has a variable of its own, after the inputs. */
  private readonly curvedParts: number[];
  private readonly rows: Row[];
  private readonly spread: () => number[];

  constructor(private readonly evaluator: BlockEvaluator) {
    this.curvedParts = evaluator.shapes.flatMap(({ linear }, part) => (linear ? [] : part));
    const rest = filled(this.curvedParts.length);
    this.rows = linearRows(evaluator.block).map(({ normal, offset }) => ({
      slope: [...normal, ...rest],
      limit: offset,
    }));
    this.spread = spreadSequence(evaluator.lower.length);
  }

  reply(weights: Weights, tolerance: number, start: Point): Reply | null {
    const { evaluator } = this;
    if (this.facets.length === 0) this.learnNear(start);
    const { cost, constant } = this.costOf(weights);
    for (let tries = 0; tries < MOST_TRIES && this.facets.length < MOST_FACETS; tries++) {
      const result = solveLinear(cost, [...this.facets.map((facet) => this.rowOf(facet)), ...this.rows]);
      if (result.kind !== "optimal" && result.kind !== "unbounded") return null;
      const point = withinBounds(result.point.slice(0, start.length), evaluator);
      const choice = { point, values: evaluator.read(point) };
      const isFeasible = evaluator.isFeasible(point) && choice.values.every(Number.isFinite);
      if (result.kind === "optimal") {
        const size = dotSize(weights, choice.values) + dotSize(cost, result.point);
        const errors = this.facets.map((facet) => errorOf(facet, point));
        const bound = result.value + constant - dot(errors, result.multipliers) - 8 * ROUNDOFF * size;
        if (isFeasible && dot(weights, choice.values) - bound <= Math.max(tolerance, 8 * FLAT * size))
          return { choice, bound };
        if (!this.learnNear(point)) return null;
        continue;
      }
      const [near, ...far] = this.pointsAlong(point, result.ray.slice(0, start.length));
      if ([near, ...far].some((place) => this.isAboveFacets(place) && this.learnNear(place))) continue;
      const isKnown = isFeasible && !far.some((place) => this.isAboveFacets(place));
      return isKnown ? runawayOf(evaluator, weights, point, far[far.length - 1]) : null;
    }
    return null;
  }

  private costOf(weights: Weights): { cost: Vector; constant: number } {
    const slopes = filled(this.evaluator.lower.length);
    let constant = 0;
    this.evaluator.shapes.forEach(({ linear }, part) => {
      if (linear) addTo(slopes, linear.coefficients, weights[part]);
      constant += weights[part] * (linear?.constant ?? 0);
    });
    return { cost: [...slopes, ...this.curvedParts.map((part) => weights[part])], constant };
  }

  private rowOf({ source, site, value, slopes }: Facet): Row {
    const count = this.curvedParts.length;
    const own = source < count ? unit(count, source, -1) : filled(count);
    return { slope: [...slopes, ...own], limit: dot(slopes, site) - value };
  }

  private pointsAlong(from: Point, ray: Vector): Point[] {
    const length = Math.max(...ray.map((x, input) => Math.abs(x) / this.sizeAt(from, input))) || 1;
    return REACHES.map((reach) => withinBounds(plus(from, ray, reach / length), this.evaluator));
  }

  private sizeAt(point: Point, input: number): number {
    return Math.max(Math.abs(point[input]), this.evaluator.scale(input));
  }

  private levelsAt(point: Point): Vector {
    const parts = this.evaluator.read(point);
    return [...this.curvedParts.map((part) => parts[part]), ...this.evaluator.excesses()];
  }

  private isAboveFacets(point: Point): boolean {
    const isOn = (level: number, facet: Facet) =>
      level <= heightOf(facet, point) + 2 * errorOf(facet, point) + FLAT * Math.abs(level);
    return this.levelsAt(point).some(
      (level, source) => !this.facets.some((facet) => facet.source === source && isOn(level, facet)),
    );
  }

  /** Measures facets at places ever closer to the point, until one tells more about it than was known. */
  private learnNear(point: Point): boolean {
    const { lower, upper } = this.evaluator;
    for (const distance of DISTANCES) {
      const reach = point.map((_, input) => distance * this.sizeAt(point, input));
      const site = this.spread().map((share, i) => {
        const [low, high] = [
          Math.max(lower[i], point[i] - reach[i]),
          Math.min(upper[i], point[i] + reach[i]),
        ];
        return low + (high - low) * (0.1 + 0.8 * share);
      });
      const steps = site.map((x, i) => Math.min(reach[i], 0.99 * (x - lower[i]), 0.99 * (upper[i] - x)));
      const news = this.facetsAt(site, steps).filter((facet) => this.keep(facet, point));
      if (news.length > 0) return true;
    }
    return false;
  }

  /** Keeps a facet if it is higher at the point than the others are sure to be. It replaces a rougher copy of itself. */
  private keep(facet: Facet, point: Point): boolean {
    const floor = (other: Facet) => heightOf(other, point) - errorOf(other, point);
    const rivals = this.facets.filter(({ source }) => source === facet.source);
    if (rivals.some((rival) => floor(rival) >= floor(facet) - errorOf(facet, point))) return false;
    const isCopy = (rival: Facet) =>
      rival.slopes.every(
        (slope, i) => Math.abs(slope - facet.slopes[i]) <= rival.slopeErrors[i] + facet.slopeErrors[i],
      );
    this.facets = [...this.facets.filter((other) => !(rivals.includes(other) && isCopy(other))), facet];
    return true;
  }

  /** The facets of those functions that are flat, to within rounding, along every axis through the site. */
  private facetsAt(site: Point, longest: Vector): Facet[] {
    const { evaluator } = this;
    const levels = this.levelsAt(site);
    const errors = evaluator.rounding();
    const noises = [
      ...this.curvedParts.map((part) => errors[part]),
      ...evaluator.curved.map((c) => evaluator.errorOf(c, errors)),
    ];
    const facets = levels.map((value, source) => ({
      source,
      site,
      value,
      noise: noises[source],
      slopes: filled(site.length),
      slopeErrors: filled(site.length),
    }));
    return facets.filter((facet) =>
      site.every((x, input) => {
        for (let shrinks = 0, step = longest[input]; step > 0 && shrinks < SHRINKS; shrinks++, step /= 5) {
          const [behind, ahead] = [-step, step].map(
            (move) => this.levelsAt(plus(site, unit(site.length, input, move)))[facet.source],
          );
          const noise =
            facet.noise +
            4 * ROUNDOFF * (Math.abs(ahead - behind) * (1 + Math.abs(x) / step) + Math.abs(facet.value));
          const { backward, forward } = sideSlopes(ahead - facet.value, behind - facet.value, step);
          const spread = Math.abs(forward - backward);
          if (!(spread <= (32 * noise) / step)) continue;
          const slope = (forward + backward) / 2;
          facet.slopeErrors[input] = spread / 2 + (2 * noise) / step;
          facet.slopes[input] = Math.abs(slope) > facet.slopeErrors[input] ? slope : 0;
          return true;
        }
        return longest[input] === 0;
      }),
    );
  }
}

function heightOf({ site, value, slopes }: Facet, point: Point): number {
  return value + dot(slopes, minus(point, site));
}

function errorOf({ site, noise, slopeErrors }: Facet, point: Point): number {
  return noise + dotSize(slopeErrors, minus(point, site));
}
