import { between, dot, dotSize } from "../../numerics/vectors.js";
import { startOf, type Point, type Search, type Settings } from "../problem.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import type { Measurement } from "./differences.js";
import { pulledInside, type LinearPart } from "../presolve/linear-part.js";
import { EDGE, leastAt, type Minorant } from "./minorant.js";
import type { Evaluation, Evaluator } from "../evaluation.js";
import type { TrialBox } from "./trial-box.js";
import type { CutPool } from "./cut-pool.js";
import type { Sign } from "../reasons/convexity-reasons.js";

const CHORDS_PER_INPUT = 120;
const FRUGAL_CHORDS_PER_INPUT = 12;
/** Chords reach these multiples of the trial box, round the best point; the first few fill the box itself. */
const REACHES = [1, 1, 1, 1, 0.3, 0.1, 0.03, 1e-2, 1e-3, 1e-5, 10, 1e3];
/** Where noise is not reported, a sign must be at least this share of the values. */
const UNSEEN_NOISE = 1e-10;
/** Scatter of more than this share of the values is the model's own steps, not rounding. */
const MOST_NOISE = 1e-7;

/** A sign against convexity. */
export interface Violation {
  /** Which function; EDGE if the points that have a value are not a convex set. */
  readonly source: number;
  readonly sign: Sign;
  readonly point: Point;
}

/** Looks for signs against convexity in the functions that are not known to be convex. */
export class ConvexityTest {
  private readonly unproved: readonly number[];
  private readonly evaluations: Evaluation[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly part: LinearPart,
    private readonly pool: CutPool,
  ) {
    const { shapes } = evaluator;
    this.unproved = [...shapes.keys()].filter((source) => !shapes[source].linear && !shapes[source].convex);
  }

  get isNeeded(): boolean {
    return this.unproved.length > 0;
  }

  /** Checks each new minorant against every value seen, and the new value against every minorant. */
  check({ evaluation, minorants, concave }: Measurement): Violation | null {
    if (!evaluation.hasValue) return null;
    const offForm = this.offItsForm(evaluation);
    if (offForm || !this.isNeeded) return offForm;
    if (concave !== null && this.unproved.includes(concave))
      return { source: concave, sign: "curves down", point: evaluation.point };
    const found =
      this.underMinorants(this.evaluations, minorants) ??
      this.underMinorants([evaluation], this.pool.minorants);
    this.evaluations.push(evaluation);
    return found;
  }

  /** Samples chords across the linear constraints' polytope, at many scales. */
  *sampleChords(box: TrialBox, { frugal, outOfTime }: Settings): Search<Violation | null> {
    const { evaluator, part, pool } = this;
    const { dimension } = pool.region;
    const nextChord = this.chords(box);
    const count = part.space.free.length * (frugal ? FRUGAL_CHORDS_PER_INPUT : CHORDS_PER_INPUT);
    const minorants = pool.minorants.filter(
      (minorant) => minorant.dimension >= Math.max(dimension, part.space.free.length),
    );
    for (let done = 0; done < count && !outOfTime?.(); done += REACHES.length) {
      const chords = REACHES.map(nextChord);
      const evaluations = yield* evaluator.atEach(chords.flatMap(({ points }) => points));
      for (const [i, { points, share }] of chords.entries()) {
        const signIn = (three: Evaluation[]): Violation | null =>
          this.overChord(three, share) ?? this.underMinorants(three, minorants);
        if (!signIn(evaluations.slice(3 * i, 3 * i + 3))) continue;
        // Noise is reported only for the first point of a batch, so look again at each alone.
        const again: Evaluation[] = [];
        for (const point of points) again.push(yield* evaluator.at(point));
        const confirmed = signIn(again);
        if (confirmed) return confirmed;
      }
    }
    return null;
  }

  /** Makes chords: two ends, and a point that lies `share` of the way between them. */
  private chords(box: TrialBox): (reach: number) => { points: Point[]; share: number } {
    const { evaluator, part } = this;
    const { frame, polytope, dimension } = box.region();
    const next = spreadSequence(2 * dimension + 1);
    const best = evaluator.best?.point ?? frame.origin;
    const corner = (share: number): Point =>
      frame.pointAt(polytope.vertices[Math.floor(share * polytope.vertices.length)].at);
    let count = 0;
    return (reach) => {
      const [pick, ...shares] = next();
      const end = (offset: number): Point => {
        const local = shares.slice(offset, offset + dimension).map((share) => (2 * share - 1) * Math.sqrt(3));
        return pulledInside(part, between(best, frame.pointAt(local), reach));
      };
      // Besides chords between any two points, try the user's own values, the best point and the corners.
      const kind = count++ % 5;
      const special =
        count === 1
          ? startOf(evaluator.problem)
          : kind === 1
            ? best
            : kind === 2
              ? between(best, corner(shares[0]), reach)
              : null;
      const [from, to] = [special ? pulledInside(part, special) : end(0), end(dimension)];
      const share = 0.1 + 0.8 * pick;
      return { points: [from, to, between(from, to, share)], share };
    };
  }

  private overChord([from, to, middle]: readonly Evaluation[], share: number): Violation | null {
    if (!from.hasValue || !to.hasValue) return null;
    if (!middle.hasValue) return { source: EDGE, sign: "hole", point: middle.point };
    const source = this.unproved.find((k) => {
      const chord = (1 - share) * from.levels[k] + share * to.levels[k];
      return (
        middle.levels[k] - chord > this.tolerance(from, k) + this.tolerance(to, k) + this.tolerance(middle, k)
      );
    });
    return source === undefined ? null : { source, sign: "over a chord", point: middle.point };
  }

  private underMinorants(
    evaluations: readonly Evaluation[],
    minorants: readonly Minorant[],
  ): Violation | null {
    const whole = this.part.space.free.length;
    for (const minorant of minorants) {
      const { source } = minorant;
      if (minorant.dimension < whole || !this.unproved.includes(source)) continue;
      for (const evaluation of evaluations) {
        if (!evaluation.hasValue) continue;
        const floor = leastAt(minorant, evaluation.point);
        const rounding = 1e-14 * (Math.abs(minorant.value) + dotSize(minorant.gradient, evaluation.point));
        if (floor - evaluation.levels[source] > rounding + this.tolerance(evaluation, source)) {
          return { source, sign: "under a plane", point: evaluation.point };
        }
      }
    }
    return null;
  }

  /** An equality may have passed for linear on too few samples. */
  private offItsForm({ broken, point }: Evaluation): Violation | null {
    const { constraints } = this.evaluator.problem;
    const found = broken.find((c) => {
      const { linear } = constraints[c].shape;
      if (!linear || !constraints[c].equality) return false;
      return (
        Math.abs(dot(linear.coefficients, point) + linear.constant) <=
        1e-11 * dotSize(linear.coefficients, point)
      );
    });
    return found === undefined ? null : { source: found + 1, sign: "not linear", point };
  }

  private tolerance({ noise, levels, noiseKnown }: Evaluation, source: number): number {
    const measured = this.pool.newest.find((minorant) => minorant.source === source)?.noise ?? 0;
    if (noiseKnown) return 10 * noise[source];
    const size = Math.abs(levels[source]);
    const usual = Math.abs(this.evaluations[0]?.levels[source] ?? 0);
    return 10 * noise[source] + Math.min(10 * measured, MOST_NOISE * (size + usual)) + UNSEEN_NOISE * size;
  }
}
