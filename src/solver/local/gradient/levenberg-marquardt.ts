import { lengthOf, padded, QR } from "../../../numerics/least-squares.js";
import { addTo, dot, filled, minus, ofDoubles, scaled } from "../../../numerics/vectors.js";
import type { Point } from "../../problem.js";
import type { Box } from "../box.js";

export interface Residuals {
  readonly point: Point;
  /** NaN where the model has no value. */
  readonly residuals: number[];
}

/** A sum of squares to be made least within a box. */
export interface LeastSquares<At extends Residuals> {
  readonly box: Box;
  evaluate(point: Point): At;
  /** A fresh column for each of these inputs, or null if there are no slopes here. */
  jacobian(at: At, inputs: readonly number[]): number[][] | null;
  /** What each free input is damped by, given the longest that its column has lately been and the residuals' length. */
  scales(point: Point, columns: readonly number[], residuals: number): readonly number[];
  /** Notes some multiplications, and says whether there may be more. */
  spend(work: number): boolean;
}

export interface Stopping {
  readonly mostSteps: number;
  /** The gain on a sum that is no longer worth a step. */
  enough(sum: number): number;
}

const FIRST_DAMPING = 1e-3;
const LEAST_DAMPING = 1e-24;
const MOST_CORRECTIONS = 3;

/** Infinity where there is no value. */
export function sumOfSquares({ residuals }: Residuals): number {
  const sum = lengthOf(residuals) ** 2;
  return sum < Infinity ? sum : Infinity;
}

/**
 * Levenberg and Marquardt's method, within bounds and with second-order corrections. `isSettled` is false if it
 * ran out of steps or work.
 */
export function levenbergMarquardt<At extends Residuals>(
  problem: LeastSquares<At>,
  from: At,
  { mostSteps, enough }: Stopping,
): { at: At; isSettled: boolean } {
  const { free } = problem.box;
  const longest = filled(free.length);
  let [at, sum, damping] = [from, sumOfSquares(from), FIRST_DAMPING];
  for (let steps = 0; steps < mostSteps; steps++) {
    const columns = sum > 0 && sum < Infinity ? problem.jacobian(at, free) : null;
    if (!columns) return { at, isSettled: true };
    columns.forEach((column, j) => (longest[j] = Math.max(0.7 * longest[j], lengthOf(column))));
    const scales = problem.scales(at.point, longest, Math.sqrt(sum));
    if (!problem.spend(free.length ** 2 * at.residuals.length)) break;
    const model = new LinearModel(problem, at, columns, scales);

    for (let [growth, hasFailed] = [2, false]; ;) {
      const step = model.step(damping);
      if (!(step.gain > enough(sum))) {
        // Heavy damping promises little wherever it is.
        if (hasFailed || damping <= LEAST_DAMPING) return { at, isSettled: true };
        damping = Math.max(damping * 1e-4, LEAST_DAMPING);
        continue;
      }
      const next = follow(problem, step, sum);
      const share = (sum - sumOfSquares(next)) / step.gain;
      if (share > 1e-4) {
        damping = Math.max(damping * Math.max(0.1, 1 - (2 * share - 1) ** 3), LEAST_DAMPING);
        [at, sum] = [next, sumOfSquares(next)];
        break;
      }
      [damping, growth, hasFailed] = [damping * growth, 2 * growth, true];
      if (damping > 1e30) return { at, isSettled: true };
    }
  }
  return { at, isSettled: false };
}

/** Where a step ends. If it has left a curved valley, second-order corrections bring it back. */
function follow<At extends Residuals>(problem: LeastSquares<At>, step: Step, sum: number): At {
  let reached = problem.evaluate(step.point);
  for (let round = 0; round < MOST_CORRECTIONS; round++) {
    const before = sumOfSquares(reached);
    if (before === Infinity || sum - before > 0.5 * step.gain) break;
    const point = step.corrected(reached);
    const next = point && problem.evaluate(point);
    if (!next || !(sumOfSquares(next) < before)) break;
    reached = next;
  }
  return reached;
}

/** The least-squares setting of inputs in which the residuals are linear, given their columns. */
export function solveLinearInputs(
  problem: Pick<LeastSquares<Residuals>, "box" | "spend">,
  at: Residuals,
  columns: number[][],
): Point {
  problem.spend(columns.length ** 2 * at.residuals.length);
  return new LinearModel(problem, at, columns, filled(columns.length)).step(0).point;
}

interface Step {
  readonly point: Point;
  /** What the linear model promises. */
  readonly gain: number;
  /** A point nearer to the promised residuals than the one reached, or null if it is too far off to trust. */
  corrected(reached: Residuals): Point | null;
}

/** The residuals near a point, taken as linear, and reduced by QR to one row for each input. */
class LinearModel {
  private readonly qr: QR;
  private readonly reduced: number[];

  constructor(
    private readonly problem: Pick<LeastSquares<Residuals>, "box" | "spend">,
    private readonly at: Residuals,
    columns: number[][],
    private readonly scales: readonly number[],
  ) {
    this.qr = new QR(columns);
    this.reduced = this.qr.project(at.residuals);
  }

  /** The damped step. An input that it would carry past a bound stays on that bound, and the rest are solved for again. */
  step(damping: number): Step {
    const { box } = this.problem;
    const { free } = box;
    const point = scaled(this.at.point, 1);
    let loose: number[] = [];
    for (let j = 0; j < free.length; j++) if (!this.pressesOnBound(j)) loose.push(j);
    for (;;) {
      const solve = this.solverFor(loose, damping);
      const moves = solve(this.residualsAt(point));
      const rest = this.stopAtBounds(point, loose, moves);
      if (rest.length < loose.length) {
        loose = rest;
        continue;
      }
      for (let k = 0; k < loose.length; k++) point[free[loose[k]]] += moves[k];
      const promised = this.residualsAt(point);
      let gain = 0;
      for (let row = 0; row < promised.length; row++)
        gain += (this.reduced[row] - promised[row]) * (this.reduced[row] + promised[row]);
      const corrected = (reached: Residuals): Point | null => {
        const correction = solve(minus(this.qr.project(reached.residuals), promised));
        if (!(this.lengthOfMove(correction, loose) < this.lengthOfMove(moves, loose))) return null;
        const next = scaled(reached.point, 1);
        for (let k = 0; k < loose.length; k++) next[free[loose[k]]] += correction[k];
        return box.clip(next);
      };
      return { point: box.clip(point), gain, corrected };
    }
  }

  /** Puts on their bounds the inputs that these moves would take there first, and gives the others. */
  private stopAtBounds(point: number[], loose: number[], moves: number[]): number[] {
    const { free, lower, upper } = this.problem.box;
    // The share of each move that there is room for.
    const rooms = ofDoubles(loose.length);
    let least = Infinity;
    for (let k = 0; k < loose.length; k++) {
      const i = free[loose[k]];
      rooms[k] = moves[k] === 0 ? Infinity : ((moves[k] > 0 ? upper : lower)[i] - point[i]) / moves[k];
      least = Math.min(least, rooms[k]);
    }
    if (!(least < 1)) return loose;
    const rest: number[] = [];
    for (let k = 0; k < loose.length; k++) {
      const i = free[loose[k]];
      if (rooms[k] <= Math.min(2 * least, 1)) point[i] = (moves[k] > 0 ? upper : lower)[i];
      else rest.push(loose[k]);
    }
    return rest;
  }

  private lengthOfMove(move: number[], loose: readonly number[]): number {
    const weighted = ofDoubles(move.length);
    for (let k = 0; k < move.length; k++) weighted[k] = move[k] * this.scales[loose[k]];
    return lengthOf(weighted);
  }

  private pressesOnBound(j: number): boolean {
    const { free, lower, upper } = this.problem.box;
    const i = free[j];
    const x = this.at.point[i];
    if (x > lower[i] && x < upper[i]) return false;
    const slope = dot(this.qr.triangle[j], this.reduced);
    return x === lower[i] ? slope > 0 : slope < 0;
  }

  private residualsAt(point: Point): number[] {
    const residuals = this.reduced.slice();
    const { free } = this.problem.box;
    for (let j = 0; j < free.length; j++) {
      const move = point[free[j]] - this.at.point[free[j]];
      if (move !== 0) addTo(residuals, this.qr.triangle[j], move);
    }
    return residuals;
  }

  /** Gives the damped moves of these inputs that best cancel some reduced residuals. */
  private solverFor(loose: readonly number[], damping: number): (residuals: number[]) => number[] {
    const { rank, triangle } = this.qr;
    this.problem.spend(loose.length ** 2 * rank + 500);
    const stacked = new QR(
      loose.map((j, k) => {
        const column = padded(triangle[j], rank + loose.length);
        column[rank + k] = Math.sqrt(damping) * this.scales[j];
        return column;
      }),
    );
    return (residuals) => stacked.solve(padded(scaled(residuals, -1), rank + loose.length));
  }
}
