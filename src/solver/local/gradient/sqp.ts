import type { Matrix } from "../../../numerics/matrices.js";
import { backtracked, isSufficient } from "../../../numerics/scalar-search.js";
import { addTo, dot, filled, minus, type Vector } from "../../../numerics/vectors.js";
import { violationOf } from "../../evaluation.js";
import type { Box } from "../box.js";
import { diagonalHessian, measuredHessian, updateHessian } from "./hessian.js";
import type { Stopping } from "./levenberg-marquardt.js";
import type { Evaluation, Linearisation, NonlinearProgram } from "./nonlinear-program.js";
import { leastViolation, violation } from "./restoration.js";
import { sizeOfRow, solveSubproblem, type Direction } from "./subproblem.js";

export interface SqpResult {
  /** It may break the rows, if only slightly where it has settled. */
  readonly at: Evaluation;
  /** One per row. */
  readonly multipliers: Vector;
  /** False if it ran out of steps or work. */
  readonly isSettled: boolean;
}

/** A line search's end, and the nearest point beyond it that was turned down. */
interface Advance {
  readonly taken: Evaluation | null;
  readonly refused: Evaluation | null;
}

/** No model of anything real has an answer beyond this. */
export const FAR_VALUE = -1e30;
const MOST_RESTORATIONS = 3;

/**
 * Sequential quadratic programming: each step solves a quadratic model with the rows taken as flat, and is judged
 * by an exact penalty function. The curvature comes from BFGS. On a smooth model it is measured afresh now and
 * then, and before any claim to have settled, so that the answer doesn't depend on the inputs' units.
 */
export function sqp(program: NonlinearProgram, box: Box, from: Evaluation, stopping: Stopping): SqpResult {
  return new Iteration(program, box, from).run(stopping);
}

/** How far rounding may have moved the value, its own and that of the rows which hold it back. */
export function noiseOf(
  program: NonlinearProgram,
  at: Evaluation,
  slopes: Matrix,
  multipliers: Vector,
): number {
  const ofRows = slopes.reduce(
    (sum, _, k) => sum + (multipliers[k] && Math.abs(multipliers[k]) * sizeOfRow(at, slopes, k)),
    0,
  );
  return program.roundingError(at.point) + 4 * Number.EPSILON * ofRows;
}

class Iteration {
  private multipliers: Vector;
  private penalties: Vector;

  constructor(
    private readonly program: NonlinearProgram,
    private readonly box: Box,
    private at: Evaluation,
  ) {
    this.multipliers = this.penalties = filled(program.rows.length);
  }

  run({ mostSteps, enough }: Stopping): SqpResult {
    const { program, box } = this;
    const end = (isSettled: boolean): SqpResult => ({
      at: this.at,
      multipliers: this.multipliers,
      isSettled,
    });
    const count = box.free.length;
    let [here, hessian]: [Linearisation | null, number[][] | null] = [null, null];
    // `age` counts the steps since the curvature was set afresh, and `failures` the line searches in a row that failed.
    let [age, isMeasured, failures, restorations] = [0, false, 0, 0];
    for (let steps = 0; steps < mostSteps && program.spend(4 * count * count); steps++) {
      const { at } = this;
      here ??= at.value < Infinity ? program.linearise(at.point, box) : null;
      if (!here || at.value < FAR_VALUE) return end(true);
      if (!hessian) {
        const measures = program.isSmooth && steps > 0 && failures < 2;
        hessian = measures ? measuredHessian(program, box, at, here, this.multipliers) : null;
        hessian ??= diagonalHessian(box, at, here.gradient);
        [age, isMeasured] = [0, steps > 0];
      }
      const direction = solveSubproblem(program, box, at, here, hessian, steps > 0);
      if (typeof direction === "string") {
        if (age === 0 && ++restorations > MOST_RESTORATIONS) return end(true);
        if (age === 0) this.at = leastViolation(program, box, at);
        [here, hessian] = [this.at === at ? here : null, null];
        failures = 2;
        continue;
      }
      const promised = this.promise(here, direction);
      const noise = noiseOf(program, at, here.slopes, this.multipliers);
      const isClose = here.slopes.every(
        (_, k) => violation(program, at, k) <= 1e-9 * sizeOfRow(at, here!.slopes, k),
      );
      if (promised <= Math.max(enough(at.value), noise)) {
        const isSure = isMeasured && (age <= 1 || !program.isSmooth);
        // This last step gains too little to be seen, but it still sharpens the point.
        const last = program.evaluate(box.moved(at.point, direction.move));
        if (this.merit(last) <= this.merit(at) + noise) [this.at, here] = [last, null];
        if (isSure && (isClose || here || ++restorations > MOST_RESTORATIONS)) return end(true);
        hessian = null;
        continue;
      }

      const { taken, refused } = this.searchLine(here, direction, promised, noise);
      failures = taken ? 0 : failures + (program.isSmooth || !refused ? 1 : 1 / (count + 2));
      if (failures >= (program.isSmooth ? 3 : 1)) return end(true);
      let there = taken && program.linearise(taken.point, box);
      const turn = (to: Evaluation, slopes: Linearisation) => this.turn(here!, slopes, to);
      let lesson = there && turn(taken!, there);
      // Short of a kink the slope is the same, and only the point beyond it has anything to teach.
      if (
        !program.isSmooth &&
        refused &&
        !(lesson && dot(lesson.move, lesson.change) > 0.1 * (this.merit(at) - this.merit(taken!)))
      ) {
        const beyond = program.linearise(refused.point, box);
        lesson = beyond ? turn(refused, beyond) : lesson;
      }
      if (lesson) updateHessian(hessian, lesson.move, lesson.change);
      if (taken) this.at = taken;
      else there = here;
      here = there;
      if (program.isSmooth && (++age > count + 8 || !taken)) hessian = null;
      else if (!program.isSmooth) age++;
    }
    return end(false);
  }

  /** Takes the new multipliers, and gives the gain in merit that the flat model promises. */
  private promise({ gradient }: Linearisation, { move, multipliers }: Direction): number {
    this.multipliers = multipliers;
    this.penalties = this.penalties.map((penalty, k) => {
      const least = 1.5 * Math.abs(multipliers[k]);
      return Math.max(least, (penalty + least) / 2);
    });
    return this.merit(this.at) - this.at.value - dot(gradient, move);
  }

  private merit(at: Evaluation): number {
    if (at.value === Infinity) return Infinity;
    return this.penalties.reduce(
      (sum, penalty, k) => sum + penalty * violation(this.program, at, k),
      at.value,
    );
  }

  /** The move to a point, and what it does to the Lagrangian's gradient. */
  private turn(here: Linearisation, there: Linearisation, to: Evaluation): { move: Vector; change: Vector } {
    const change = minus(there.gradient, here.gradient);
    this.multipliers.forEach((multiplier, k) => {
      if (multiplier === 0 || this.program.rows[k].slope) return;
      addTo(change, there.slopes[k], multiplier);
      addTo(change, here.slopes[k], -multiplier);
    });
    return { move: minus(to.point, this.at.point), change };
  }

  /** Backtracks until the merit falls by some of what was promised. */
  private searchLine(here: Linearisation, direction: Direction, promised: number, noise: number): Advance {
    const { program, box, at } = this;
    const merit = this.merit(at);
    let refused: Evaluation | null = null;
    for (let [share, tries] = [1, 0]; tries < 40 && share * promised > noise; tries++) {
      let trial = program.evaluate(box.moved(at.point, direction.move, share));
      const gainAt = (reached: Evaluation): number => (merit - this.merit(reached)) / (share * promised);
      // A good step along a curved row leaves it, and the penalty would turn it down (the Maratos effect).
      if (gainAt(trial) < 0.1 && tries < 3 && trial.value < Infinity && this.merit(trial) > trial.value) {
        const bent = trial.excess.map((excess, k) => excess - (1 - share) * at.excess[k]);
        const corrected = program.evaluate(box.moved(trial.point, direction.correction(bent)));
        if (gainAt(corrected) > gainAt(trial)) trial = corrected;
      }
      const gain = gainAt(trial);
      if (isSufficient(gain))
        return { taken: share === 1 && gain > 0.6 ? this.stride(here, trial) : trial, refused };
      if (trial.value < Infinity) refused = trial;
      // The model's values often end exactly on a bound, as a logarithm's do at 0.
      share = trial.value === Infinity && tries === 0 ? 0.9 * share : backtracked(share, gain);
    }
    return { taken: null, refused };
  }

  /** Goes on the same way in ever longer strides, while the gains keep growing and no row is in the way. */
  private stride({ slopes }: Linearisation, first: Evaluation): Evaluation {
    const { program, box, at } = this;
    const move = minus(first.point, at.point);
    let best = first;
    for (let length = 4; best.value > FAR_VALUE && length < 1e200; length *= Math.min(length, 1e8)) {
      const point = box.moved(at.point, move, length);
      const isClipped = point.some((x, i) => move[i] !== 0 && (x === box.lower[i] || x === box.upper[i]));
      const leaves = (k: number): boolean => {
        const excess = at.excess[k] + length * dot(slopes[k], move);
        return violationOf(excess, program.rows[k].equality) > 1e-13 * sizeOfRow({ ...at, point }, slopes, k);
      };
      if (isClipped || slopes.some((_, k) => leaves(k))) break;
      const next = program.evaluate(point);
      const isBroken = slopes.some(
        (_, k) => violation(program, next, k) > 1e-13 * sizeOfRow(next, slopes, k),
      );
      if (isBroken || !(best.value - next.value > 0.5 * (at.value - best.value))) break;
      best = next;
    }
    return best;
  }
}
