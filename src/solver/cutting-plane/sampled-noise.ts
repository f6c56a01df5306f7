import { simplexCorners } from "../../numerics/finite-differences.js";
import { addTo, between, dot, norm, scaled, type Vector } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { type Stencil } from "./minorant.js";
import type { Evaluator, Evaluation } from "../evaluation.js";

/** Where along the first probe the noise is sampled: uneven, so that rounding can't fall into a pattern. */
const NOISE_SHARES = [0.1459, 0.3717, 0.5923, 0.8311];
/** Each batch of the search for a function's smallest jump narrows it this many times. */
const PARTS = 8;
const MOST_BATCHES = 20;

/** An orthonormal basis of the parabolas on a point, its first probe and the noise points. */
const PARABOLAS = [0, 1, 2].reduce<Vector[]>((basis, power) => {
  const column = [0, 1, ...NOISE_SHARES].map((share) => share ** power);
  for (const earlier of basis) addTo(column, earlier, -dot(column, earlier));
  return [...basis, scaled(column, 1 / norm(column))];
}, []);

export function noisePoints({ frame, step }: Stencil): Point[] {
  const [corner] = simplexCorners(frame.dimension);
  return NOISE_SHARES.map((share) => frame.pointAt(scaled(corner, share * step)));
}

/** Estimates one function's rounding noise from its values, for an evaluator that doesn't report it. */
export class SampledNoise {
  /** How many times the least possible noise the last two samples showed. */
  private ratios = [1, 1];
  /** The smallest step by which the value can change; null until there is a reason to find it. */
  private jump: number | null = null;
  private previous: Evaluation | null = null;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly source: number,
  ) {}

  /** `evaluations` are at a stencil's points and then at its noise points. `least` is the noise that there must be. */
  *estimate(evaluations: readonly Evaluation[], least: number): Search<number> {
    const values = evaluations.map((evaluation) => this.valueOf(evaluation));
    // What no parabola explains along the line is noise.
    const rest = [values[0], values[1], ...values.slice(-NOISE_SHARES.length)].map(
      (value) => value - values[0],
    );
    for (const basis of PARABOLAS) addTo(rest, basis, -dot(rest, basis));
    const seen = 4 * norm(rest);
    // A kink looks like noise too, but seldom twice running.
    const usual = least * Math.max(1, Math.min(...this.ratios));
    this.ratios = [least > 0 ? seen / least : 1, this.ratios[0]];

    // A jump found among vast values may be far more than the function can resolve here.
    const { jump } = this;
    if (jump && values.some((value) => value !== values[0] && Math.abs(value - values[0]) < jump / 2))
      this.jump = null;

    // Equal values show no scatter. They come from a level stretch, or from digits lost in something larger.
    const other = [...evaluations, this.previous].find(
      (evaluation) => evaluation && this.valueOf(evaluation) !== values[0],
    );
    if (other && this.jump === null && new Set(values).size < values.length) {
      this.jump = yield* this.smallestJump(evaluations[0], other, least);
    }
    this.previous = other ?? evaluations[0];
    return Math.max(seen, usual, this.jump ?? 0);
  }

  /** Closes in on where the value first changes between two points. A function that changes smoothly gives 0. */
  private *smallestJump(from: Evaluation, to: Evaluation, least: number): Search<number> {
    const change = (): number => Math.abs(this.valueOf(to) - this.valueOf(from));
    const first = change();
    for (let batch = 0; batch < MOST_BATCHES; batch++) {
      if (change() <= Math.max(least, Number.EPSILON * first)) return 0;
      const shares = Array.from({ length: PARTS - 1 }, (_, i) => (i + 1) / PARTS);
      const inner = yield* this.evaluator.atCluster(
        shares.map((share) => between(from.point, to.point, share)),
      );
      const line = [from, ...inner.filter(({ hasValue }) => hasValue), to];
      const changed = line.findIndex((evaluation) => this.valueOf(evaluation) !== this.valueOf(from));
      [from, to] = [line[changed - 1], line[changed]];
    }
    return change();
  }

  private valueOf({ levels }: Evaluation): number {
    return levels[this.source];
  }
}
