import { sideSlopes } from "../../numerics/finite-differences.js";
import { dot, filled, plus, scaled, unit, type Vector } from "../../numerics/vectors.js";
import type { Search, Shape } from "../problem.js";
import { OBJECTIVE } from "../evaluation.js";
import { spreadSequence } from "../../numerics/low-discrepancy.js";
import type { Neighbourhood } from "./neighbourhood.js";

/** Slopes that differ on the two sides by this share may hide a kink. */
const UNEVEN = 1e-3;
/** A closer look is this much closer: a curve then evens out, and a kink does not. */
export const CLOSER = 100;
/** A piece's gradient is taken this far to one side, so as to be off any kink, and with a step this short. */
const ASIDE = 0.03;
const STEP = 2e-4;
/** A function may exceed its tangents by this share of its steepness before another is sought. */
const TOLERANCE = 2e-5;
/** A tangent may miss the answer by this share. */
const OFFSET = 5e-3;
const MOST_TANGENTS = 24;

export const largest = (vector: Vector): number => vector.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** One function at the answer: its slope in any direction is the greatest that its gradients give. */
export interface Subdifferential {
  readonly source: number;
  readonly shape: Shape;
  gradients: Vector[];
  /** Along each axis, the steeper side's slope, and the second derivative where there is no kink. */
  readonly steepness: number[];
  readonly curvature: number[];
  /** How far off a slope may be. */
  error: number;
  isKinked: boolean;
}

/** Finds the gradients of the pieces of each function that meet at the answer, only as they are needed. */
export class Tangents {
  readonly subdifferentials: readonly Subdifferential[];
  private readonly seen: { direction: Vector; rates: Vector }[] = [];
  private readonly spread: () => number[];

  constructor(
    private readonly near: Neighbourhood,
    sources: readonly number[],
    shapes: readonly Shape[],
    private readonly radius: number,
  ) {
    const size = near.axes.length;
    this.spread = spreadSequence(size);
    this.subdifferentials = sources.map((source) => {
      const shape = shapes[source];
      const gradient = shape.linear ? near.slopesOf(shape.linear.coefficients) : filled(size);
      const steepness = gradient.map(Math.abs);
      return {
        source,
        shape,
        gradients: [gradient],
        steepness,
        curvature: filled(size),
        error: 0,
        isKinked: false,
      };
    });
  }

  get isKinked(): boolean {
    return this.subdifferentials.some(({ isKinked }) => isKinked);
  }

  /** Much closer in, would a kink within the gap of the answer still show? And is there any point in looking? */
  get mayLookCloser(): boolean {
    const [{ steepness }] = this.subdifferentials;
    const isClear = 3 * this.near.gap <= (largest(steepness) * this.radius) / CLOSER;
    return isClear && this.subdifferentials.every(({ gradients }) => gradients.length < MOST_TANGENTS);
  }

  /** Central differences, which are the whole story unless they show a kink. */
  *measure(): Search<void> {
    const curved = this.subdifferentials.filter(({ shape }) => !shape.linear);
    if (curved.length === 0) return;
    const { near, radius } = this;
    const axes = [...near.axes.keys()];
    const unevenness = yield* this.differences(axes, radius, curved);
    const { mayLookCloser } = this;
    for (const axis of axes) {
      const suspects = curved.filter(
        (subdifferential, k) =>
          !subdifferential.isKinked && this.isSuspect(subdifferential, axis, unevenness[k][axis]),
      );
      if (suspects.length === 0) continue;
      const closer = yield* this.differences([axis], radius / CLOSER, suspects);
      suspects.forEach((subdifferential, k) => {
        const evening = closer[k][0] / unevenness[curved.indexOf(subdifferential)][axis];
        // A kink that the closer look missed altogether may still be where the minimum is.
        subdifferential.isKinked = evening > 20 / CLOSER || (evening < 0.1 / CLOSER && !mayLookCloser);
        if (!subdifferential.isKinked)
          subdifferential.error = Math.max(subdifferential.error, closer[k][0] / 2);
      });
    }
    for (const subdifferential of curved.filter(({ isKinked }) => isKinked)) {
      subdifferential.gradients = [];
      subdifferential.curvature.fill(0);
      near.hasKink ||= subdifferential.source === OBJECTIVE;
    }
  }

  /**
   * Compares the kinked functions with their gradients in one direction, and adds what is missing. Returns
   * whether nothing was; null where the pieces don't meet at the answer as those of a convex function do.
   */
  *confirm(move: Vector): Search<boolean | null> {
    const kinked = this.subdifferentials.filter(({ isKinked }) => isKinked);
    if (kinked.length === 0 || largest(move) === 0) return true;
    const direction = scaled(move, 1 / largest(move));
    const [rates] = yield* this.ratesTowards([direction], this.radius);
    const excess = (subdifferential: Subdifferential): number =>
      rates[subdifferential.source] - Math.max(...subdifferential.gradients.map((g) => dot(g, direction)));
    if (kinked.some((subdifferential) => !(excess(subdifferential) >= -this.offsetOf(subdifferential))))
      return null;
    const lacking = kinked.filter(
      (subdifferential) => excess(subdifferential) > this.allowance(subdifferential, TOLERANCE),
    );
    if (lacking.length === 0) return true;
    return (yield* this.extend(lacking, direction)) || (yield* this.extend(lacking, direction))
      ? false
      : null;
  }

  /** Adds the gradients of the pieces that hold in this direction, if they pass through the answer. */
  private *extend(subdifferentials: readonly Subdifferential[], towards: Vector): Search<boolean> {
    if (subdifferentials.some(({ gradients }) => gradients.length >= MOST_TANGENTS)) return false;
    const { near, radius } = this;
    const sides = towards.map((_, axis) => near.inward(axis, radius));
    const aside = this.spread().map((share, axis) => (sides[axis] ? sides[axis] * share : 2 * share - 1));
    const direction = plus(towards, aside, ASIDE);
    const steps = sides.map((side) => (side || 1) * STEP);
    const probes = steps.map((step, axis) => plus(direction, unit(steps.length, axis, step)));
    const [rates, back, ...others] = yield* this.ratesTowards(
      [direction, plus(direction, steps, -1), ...probes],
      radius,
    );
    const gradients = subdifferentials.map(({ source }) =>
      others.map((other, axis) => (other[source] - rates[source]) / steps[axis]),
    );
    const fits = subdifferentials.every((subdifferential, k) => {
      const allowance = this.offsetOf(subdifferential);
      const isUnderAll = this.seen.every(
        (seen) => dot(gradients[k], seen.direction) <= seen.rates[subdifferential.source] + allowance,
      );
      const meetsAnswer = dot(gradients[k], direction) >= rates[subdifferential.source] - allowance;
      // If a kink passes between the probes, the gradient is a mixture that fails to foretell the step back.
      const surprise =
        back[subdifferential.source] - rates[subdifferential.source] + dot(gradients[k], steps);
      const noise =
        (2 * (steps.length + 2) * near.noise(subdifferential.source, subdifferential.steepness)) / radius;
      return (
        isUnderAll &&
        meetsAnswer &&
        Math.abs(surprise) <= STEP * this.allowance(subdifferential, TOLERANCE) + noise
      );
    });
    if (!fits) return false;
    subdifferentials.forEach((subdifferential, k) => {
      subdifferential.gradients.push(gradients[k]);
      // A curved piece is steeper out here than at the answer, by twice as much as it is above its chord.
      const steepening = 2 * (dot(gradients[k], direction) - rates[subdifferential.source]);
      subdifferential.error = Math.max(
        subdifferential.error,
        steepening,
        near.noise(subdifferential.source, subdifferential.steepness) / radius / STEP,
      );
    });
    return true;
  }

  /** Returns, by function and axis, how much more than noise the slopes on the two sides differ. */
  private *differences(
    axes: readonly number[],
    radius: number,
    subdifferentials: readonly Subdifferential[],
  ): Search<number[][]> {
    const size = this.near.axes.length;
    const rates = yield* this.ratesTowards(
      axes.flatMap((axis) => [unit(size, axis), unit(size, axis, -1)]),
      radius,
    );
    return subdifferentials.map((subdifferential) =>
      axes.map((axis, k) => {
        const { forward, backward } = sideSlopes(
          rates[2 * k][subdifferential.source],
          rates[2 * k + 1][subdifferential.source],
        );
        subdifferential.gradients = [
          subdifferential.gradients[0].map((slope, at) => (at === axis ? (forward + backward) / 2 : slope)),
        ];
        subdifferential.steepness[axis] = largest([forward, backward]);
        const noise = this.near.noise(subdifferential.source, subdifferential.steepness) / radius;
        const unevenness = Math.max(0, Math.abs(forward - backward) - 4 * noise);
        subdifferential.error = Math.max(subdifferential.error, noise);
        subdifferential.curvature[axis] ||= unevenness / radius;
        return unevenness;
      }),
    );
  }

  /** What is known to be smooth within the bounds may still have a kink on one. */
  private isSuspect({ shape, steepness }: Subdifferential, axis: number, unevenness: number): boolean {
    const isTrusted = shape.smooth && this.near.inward(axis, this.radius) === 0;
    return unevenness > UNEVEN * (isTrusted ? 10 * largest(steepness) : steepness[axis]);
  }

  /** By how much a piece may pass under the answer, as a rate. */
  private offsetOf(subdifferential: Subdifferential): number {
    const byGap = subdifferential.source === OBJECTIVE ? (2 * this.near.gap) / this.radius : 0;
    return (
      this.allowance(subdifferential, OFFSET) + Math.min(byGap, this.allowance(subdifferential, 10 * OFFSET))
    );
  }

  private allowance(subdifferential: Subdifferential, share: number): number {
    return (
      share * largest(subdifferential.steepness) + subdifferential.error * subdifferential.steepness.length
    );
  }

  private *ratesTowards(directions: readonly Vector[], radius: number): Search<Vector[]> {
    const rises = yield* this.near.rises(directions.map((direction) => scaled(direction, radius)));
    const rates = rises.map((rise) => scaled(rise, 1 / radius));
    if (radius === this.radius)
      this.seen.push(...directions.map((direction, k) => ({ direction, rates: rates[k] })));
    return rates;
  }
}
