import { type Parabola, parabolaThrough } from "../../../numerics/finite-differences.js";
import type { Row } from "../../../numerics/linear-program.js";
import { identity, times } from "../../../numerics/matrices.js";
import { solveQuadratic } from "../../../numerics/quadratic-program.js";
import { dot, unit } from "../../../numerics/vectors.js";
import type { Point, Search } from "../../problem.js";
import type { LocalProblem, Trial } from "../local-problem.js";

/** So far out that nothing but the model's growth shows. */
const FAR = 1e40;
const MOST_PASSES = 3;

/** Three values along one amplitude: at its base, a step on, and a step back or two on. The derivatives are per step. */
interface Section extends Parabola {
  readonly step: number;
  readonly rise: number;
}

/**
 * The inputs that only multiply or shift a fitted curve, such as a and c in a·exp(−b·t) + c. A sum of
 * squares is a quadratic in them, so a few values give their best setting whatever their scale, and only
 * the other inputs need searching. For a root mean square the objective's square is that quadratic, and
 * for absolute errors its square is near one.
 */
export class VariableProjection {
  /** Each amplitude's step in the best fit so far, for a bend as large as a value of 1. */
  private steps: number[];
  private least = Infinity;

  private constructor(
    private readonly task: LocalProblem,
    readonly inputs: readonly number[],
    private readonly power: 1 | 2,
  ) {
    this.steps = inputs.map(() => 1);
  }

  /** Finds as many as it can, by trying each input in turn from some points that have a value. */
  static *find(task: LocalProblem, bases: readonly Point[]): Search<VariableProjection> {
    const isLimited = (i: number): boolean => task.limits.some(({ linear }) => linear?.coefficients[i] !== 0);
    const candidates = task.free.length > 1 ? task.free.filter((i) => !isLimited(i)) : [];
    let found = new VariableProjection(task, [], 1);
    for (const base of bases) {
      for (const i of candidates.filter((i) => !found.inputs.includes(i))) {
        const power = yield* quadraticPower(task, base, [i]);
        const together = [...found.inputs, i];
        if (!power || (together.length > 1 && power !== found.power)) continue;
        if (together.length === 1 || (yield* quadraticPower(task, base, together)) === power)
          found = new VariableProjection(task, together, power);
      }
    }
    return found;
  }

  /** The model at this point, with the amplitudes at their best for the other inputs. */
  *fit(point: Point): Search<Trial> {
    const { task, inputs } = this;
    if (inputs.length === 0) return yield* task.probeOne(point);
    const base = yield* task.probeOne(point.map((x, i) => (inputs.includes(i) ? 0 : x)));
    if (base.value === Infinity) return yield* task.probeOne(point);
    let best = base;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const { trial, isExact } = yield* this.improve(best);
      const isDone = isExact || this.power === 1 || trial.value > 0.8 * best.value;
      if (trial.value < best.value) best = trial;
      if (isDone) break;
    }
    return best;
  }

  /** Goes to the minimum of the quadratic through some values round the base. */
  private *improve(base: Trial): Search<{ trial: Trial; isExact: boolean }> {
    const { task, inputs } = this;
    const lines: Section[] = [];
    for (const j of inputs.keys()) lines.push(yield* this.parabola(base, j));
    const shifted = (amount: (j: number) => number): Point =>
      base.point.map((x, i) =>
        inputs.includes(i) ? x + amount(inputs.indexOf(i)) * lines[inputs.indexOf(i)].step : x,
      );

    const pairs = lines.flatMap((a, j) =>
      lines.slice(0, j).flatMap((b, k) => (a.bend && b.bend ? [[j, k]] : [])),
    );
    const corners = yield* task.probe(pairs.map((pair) => shifted((j) => Number(pair.includes(j)))));
    const cross = identity(inputs.length, 0);
    pairs.forEach(([j, k], n) => {
      cross[j][k] = cross[k][j] = this.riseOf(base, corners[n]) - lines[j].rise - lines[k].rise;
    });
    const amounts = this.lowest(base.point, lines, cross);
    if (!amounts) return { trial: base, isExact: false };
    const trial = yield* task.probeOne(shifted((j) => amounts[j]));
    if (trial.value < this.least) {
      this.least = trial.value;
      this.steps = lines.map(({ step, bend }, j) =>
        bend ? Math.abs(step) * Math.sqrt(3 / bend) : this.steps[j],
      );
    }
    const foreseen =
      dot(
        amounts,
        lines.map(({ slope }) => slope),
      ) +
      dot(amounts, times(cross, amounts)) / 2;
    return { trial, isExact: Math.abs(this.riseOf(base, trial) - foreseen) < 1e-6 * -foreseen };
  }

  private riseOf(base: Trial, { value }: Trial): number {
    return value ** this.power - base.value ** this.power;
  }

  /** Adjusts the step until the bend is about as large as the value, and so stands clear of its rounding. */
  private *parabola(base: Trial, j: number): Search<Section> {
    const { task } = this;
    const i = this.inputs[j];
    const [below, above] = [base.point[i] - task.lower[i], task.upper[i] - base.point[i]];
    const level = Math.abs(base.value ** this.power) || 1;
    const [least, most] = this.power === 1 ? [1e-5, 1e7] : [0.3, 30];
    const longest = Math.max(below, above) / 2;
    let size = Math.min(this.steps[j] * Math.sqrt(level), longest);
    for (let tries = 0; tries < 5; tries++) {
      const step = above >= below ? size : -size;
      const other = Math.min(below, above) >= size ? -1 : 2;
      const at = (multiple: number): Point => base.point.map((x, k) => (k === i ? x + multiple * step : x));
      const [rise, far] = (yield* task.probe([at(1), at(other)])).map((trial) => this.riseOf(base, trial));
      const { slope, bend } = parabolaThrough(1, rise, other, far);
      if (!Number.isFinite(bend)) break;
      const isClear = bend > 1e-13 * level;
      if (isClear && bend < most * level && (bend > least * level || size === longest)) {
        return { step, rise, slope, bend };
      }
      if (!isClear && (size === longest || tries > 2)) break;
      size = Math.min(size * (isClear ? Math.sqrt((3 * level) / bend) : 1e12), longest);
    }
    return { step: 1, rise: 0, slope: 0, bend: 0 };
  }

  /** The quadratic's minimum within the bounds, in steps. A growing ridge copes with curves too much alike. */
  private lowest(point: Point, lines: readonly Section[], cross: number[][]): readonly number[] | undefined {
    const rows = this.inputs.flatMap((i, j): Row[] => [
      { slope: unit(lines.length, j, lines[j].step), limit: this.task.upper[i] - point[i] },
      { slope: unit(lines.length, j, -lines[j].step), limit: point[i] - this.task.lower[i] },
    ]);
    const slopes = lines.map(({ slope }) => slope);
    for (const ridge of [1e-9, 1e-2, 0.3]) {
      lines.forEach(({ bend }, j) => (cross[j][j] = bend * (1 + ridge) || 1));
      const result = solveQuadratic(cross, slopes, rows);
      if (result) return result.point;
    }
    return undefined;
  }
}

/** The power of the objective that is an upward parabola as these inputs cross their whole range, if any. */
function* quadraticPower(task: LocalProblem, base: Point, inputs: readonly number[]): Search<1 | 2 | null> {
  const across = (share: number): Point =>
    base.map((x, i) => {
      const [low, high] = [Math.max(task.lower[i], -FAR), Math.min(task.upper[i], 2 * FAR)];
      return inputs.includes(i) ? low + share * (high - low) : x;
    });
  const trials = yield* task.probe([0, 1 / 3, 2 / 3, 1].map(across));
  for (const power of [1, 2] as const) {
    const [a, b, c, d] = trials.map(({ value }) => (power === 2 && value < 0 ? NaN : value ** power));
    const bend = a - 2 * b + c;
    if (bend > 1e-9 * Math.abs(b) && Math.abs(b - 2 * c + d - bend) < 1e-6 * bend) return power;
  }
  return null;
}
