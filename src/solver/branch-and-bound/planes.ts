import type { Row } from "../../numerics/linear-program.js";
import { solveLinear } from "../../numerics/linear-program.js";
import { dot, dotSize, plus, ROUNDOFF, unit, type Vector } from "../../numerics/vectors.js";
import { type Bounds, linearRows, withinBounds } from "../presolve/linear-part.js";
import type { Linear, Point, Search } from "../problem.js";
import { OBJECTIVE, Reader, type Reading } from "../cutting-plane/evaluator.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import { tryEveryChoice } from "./enumerate.js";
import { roundDown, roundUp } from "./lattice.js";
import type { Relaxation } from "./linear-relaxation.js";
import type { Trials } from "./trials.js";

/** Whole inputs have a natural unit, so these are plain distances. A site lies aside so as to miss kinks. */
const STEP = 1e-4;
const ASIDE = 0.01;
/** A sum this small beside its terms is rounding. */
const CANCELLED = 1e-13;
const MOST_ROUNDS = 20;
const MOST_PLANES = 120;
/** Planes close in on a curved constraint from outside, so after this many its breach is put up with. */
const STRICT_ROUNDS = 4;

/** A convex function is nowhere below this tangent plane, once each slope has given way by its doubt. */
interface Plane {
  readonly source: number;
  readonly site: Point;
  readonly level: number;
  readonly slopes: Vector;
  readonly doubts: Vector;
}

/** Bounds the parts of a convex model by tangent planes. They hold for every part, so few are ever measured. */
export class Planes {
  private planes: Plane[] = [];
  private readonly reader: Reader;
  private readonly spread: () => number[];

  constructor(private readonly trials: Trials) {
    this.reader = new Reader(trials.problem, trials.box);
    this.spread = spreadSequence(trials.whole.length);
  }

  /** A bound on the part, close enough to show whether it may beat the best point. Null if none is found. */
  *relax(part: Bounds, rows: readonly Linear[], start: Point): Search<Relaxation | null> {
    const { trials } = this;
    const isFree = (input: number) => part.lower[input] === -Infinity && part.upper[input] === Infinity;
    if (!trials.isProved || !trials.isAllWhole || trials.whole.some(isFree)) return null;
    if (!this.reader.isToldNoise) return null;
    // The planes are only as telling as the best point is good.
    if (!trials.best || this.planes.length === 0)
      yield* tryEveryChoice(trials, { lower: start.map(roundDown), upper: start.map(roundUp) });
    const { best } = trials;
    if (!best) return null;
    if (this.planes.length === 0) yield* this.learnNear(start);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const lowest = this.lowestIn(part, rows);
      if (!lowest) break;
      if (lowest.bound! >= best.value) return lowest;
      const { hasValue, levels, broken } = yield* this.learnNear(lowest.point!);
      if (!hasValue) return null;
      const isOutside = round < STRICT_ROUNDS && broken.some((c) => !this.reader.shapes[c + 1].linear);
      if (!isOutside && levels[OBJECTIVE] <= (best.value + lowest.bound!) / 2) return lowest;
    }
    // The planes may fall for ever in an open part, and more of them help with the next.
    yield* this.learnNear(withinBounds(start, part));
    return null;
  }

  /** The linear program has one more input, which stands for the objective. Null unless it has a minimum. */
  private lowestIn(part: Bounds, added: readonly Linear[]): Relaxation | null {
    const { problem, whole } = this.trials;
    const rowOf = ({ coefficients, constant }: Linear, isObjective = false): Row => ({
      slope: [...coefficients, isObjective ? -1 : 0],
      limit: -constant,
    });
    const rows = [
      ...linearRows(problem).map(({ normal, offset }) => rowOf({ coefficients: normal, constant: -offset })),
      ...added.map((linear) => rowOf(linear)),
      ...this.planes.map((plane) => rowOf(floorOf(plane, part), plane.source === OBJECTIVE)),
      ...(problem.objective.linear ? [rowOf(problem.objective.linear, true)] : []),
    ];
    const result = solveLinear(unit(whole.length + 1, whole.length), rows);
    if (result.kind !== "optimal") return null;
    const point = withinBounds(result.point.slice(0, -1), part);
    const bound = boundByDuality(rows, result.multipliers, part, point);
    return Number.isFinite(bound)
      ? { status: "optimal", convexity: "proved", point, value: bound, bound }
      : null;
  }

  /** Each slope lies between the differences on the two sides, whether or not there is a kink. */
  private *learnNear(point: Point): Search<Reading> {
    const { lower, upper } = this.trials.box;
    const site = this.spread().map((share, i) => {
      if (lower[i] === upper[i]) return lower[i];
      const aside = ASIDE * (1 + share);
      return Math.max(point[i], lower[i]) + (point[i] + 3 * ASIDE < upper[i] ? aside : -aside);
    });
    const probes = site.flatMap((_, i) =>
      [STEP, -STEP].map((step) => plus(site, unit(site.length, i, step))),
    );
    const [centre, ...around] = yield* this.reader.read([site, ...probes]);
    this.reader.shapes.forEach(({ linear }, source) => {
      // A slope from so short a step is worthless unless its rounding is known.
      if (linear || !centre.noiseKnown) return;
      const level = centre.levels[source];
      const rough = site.map((_, i) => (around[2 * i].levels[source] - level) / STEP);
      const noise = 2 * centre.noise[source] + 4 * ROUNDOFF * dotSize(rough, site);
      const brackets = site.map((_, i) =>
        [1, -1].map((side, k) => {
          const { levels, point: probe } = around[2 * i + k];
          const run = probe[i] - centre.point[i];
          return lower[i] === upper[i]
            ? 0
            : (levels[source] - level) / run + (side * 2 * noise) / Math.abs(run);
        }),
      );
      const slopes = brackets.map(([most, least]) => (most + least) / 2);
      const doubts = brackets.map(([most, least]) => Math.abs(most - least) / 2);
      if ([level, ...doubts].every(Number.isFinite))
        this.planes.push({ source, site: centre.point, level: level - noise, slopes, doubts });
    });
    this.planes = this.planes.slice(-MOST_PLANES);
    return centre;
  }
}

/** A linear function that is under the plane's own throughout a box. It leans away from each input's nearer end. */
function floorOf({ site, level, slopes, doubts }: Plane, { lower, upper }: Bounds): Linear {
  const behind = site.map((x, i) => Math.max(0, Math.min(upper[i] - x, x - lower[i])));
  const coefficients = site.map((x, i) => slopes[i] + (x - lower[i] <= upper[i] - x ? -1 : 1) * doubts[i]);
  const rounding = 1e-13 * (Math.abs(level) + dotSize(slopes, site) + dotSize(slopes, behind));
  return { coefficients, constant: level - dot(coefficients, site) - 2 * dot(doubts, behind) - rounding };
}

/** Nearly parallel planes can mislead a linear program, but any weighting of its rows gives a true bound. */
function boundByDuality(
  rows: readonly Row[],
  multipliers: Vector,
  { lower, upper }: Bounds,
  point: Point,
): number {
  const weights = multipliers.map((multiplier) => Math.max(0, multiplier));
  const columnOf = (input: number) => rows.map(({ slope }) => slope[input]);
  const limits = rows.map(({ limit }) => limit);
  let least = -dot(weights, limits) - CANCELLED * dotSize(weights, limits);
  point.forEach((x, input) => {
    const [slope, size] = [dot(weights, columnOf(input)), dotSize(weights, columnOf(input))];
    const end = slope > 0 ? lower[input] : upper[input];
    least += slope * (Number.isFinite(end) || Math.abs(slope) > CANCELLED * size ? end : x);
  });
  const share = -dot(weights, columnOf(point.length));
  return share > 0 ? least / share : NaN;
}
