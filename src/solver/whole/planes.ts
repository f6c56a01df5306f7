import { dot, dotSize, filled, plus, unit, type Vector } from "../../geometry/vectors.js";
import type { Bounds } from "../linear-part.js";
import type { Linear, Point, Search } from "../problem.js";
import { OBJECTIVE, Reader, type Reading } from "../sections/reader.js";
import { spreadSequence } from "../spread.js";
import { tryEveryChoice } from "./enumerate.js";
import { countIn, roundDown, roundUp } from "./lattice.js";
import { type Relaxation, relaxLinearly } from "./linear-relaxation.js";
import type { Trials } from "./trials.js";

/** Whole inputs have a natural unit, so these are plain distances. A site lies aside so as to miss kinks. */
const STEP = 1e-4;
const ASIDE = 0.01;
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
    if (!trials.isProved || !trials.isAllWhole || countIn(part, trials.whole) === Infinity) return null;
    // The planes are only as telling as the best point is good.
    if (!trials.best || this.planes.length === 0)
      yield* tryEveryChoice(trials, { lower: start.map(roundDown), upper: start.map(roundUp) });
    const { best } = trials;
    if (!best) return null;
    if (this.planes.length === 0) yield* this.learnNear(start);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const lowest = this.lowestIn(part, rows);
      if (!lowest?.point || lowest.bound! >= best.value) return lowest;
      const { hasValue, levels, broken } = yield* this.learnNear(lowest.point);
      if (!hasValue) return null;
      const isOutside = round < STRICT_ROUNDS && broken.some((c) => !this.reader.shapes[c + 1].linear);
      if (!isOutside && levels[OBJECTIVE] <= (best.value + lowest.bound!) / 2) return lowest;
    }
    return null;
  }

  /** The linear program has one more input, which stands for the objective. */
  private lowestIn(part: Bounds, rows: readonly Linear[]): Relaxation | null {
    const { inputs, objective, constraints } = this.trials.problem;
    const lifted = ({ coefficients, constant }: Linear, last = 0): Linear => ({
      coefficients: [...coefficients, last],
      constant,
    });
    const floors = this.planes.map((plane) =>
      lifted(floorOf(plane, part), plane.source === OBJECTIVE ? -1 : 0),
    );
    if (objective.linear) floors.push(lifted(objective.linear, -1));
    const problem = {
      inputs: [...inputs, inputs[0]],
      objective: { linear: lifted({ coefficients: filled(inputs.length), constant: 0 }, 1) },
      constraints: constraints.flatMap((constraint) => {
        const { linear } = constraint.shape;
        return linear ? { ...constraint, shape: { linear: lifted(linear) } } : [];
      }),
    };
    const lowest = relaxLinearly(problem, [...rows.map((row) => lifted(row)), ...floors]);
    return lowest && { ...lowest, point: lowest.point && lowest.point.slice(0, -1) };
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
      if (linear) return;
      const [level, noise] = [centre.levels[source], 2 * centre.noise[source]];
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

/** A linear function that is under the plane's own function throughout a box. */
function floorOf({ site, level, slopes, doubts }: Plane, { lower, upper }: Bounds): Linear {
  const reach = site.map((x, i) => Math.max(upper[i] - x, x - lower[i]));
  const rounding = 1e-13 * (Math.abs(level) + dotSize(slopes, site) + dotSize(slopes, reach));
  return { coefficients: slopes, constant: level - dot(slopes, site) - dot(doubts, reach) - rounding };
}
