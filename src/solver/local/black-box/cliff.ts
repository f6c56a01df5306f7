import { sideSlopes } from "../../../numerics/finite-differences.js";
import { combine } from "../../../numerics/matrices.js";
import { Bisection } from "../../../numerics/scalar-search.js";
import { mean, norm, plus, scaled, unit, type Vector } from "../../../numerics/vectors.js";
import type { Point, Problem, Sample, Search } from "../../problem.js";
import { descend } from "./bfgs.js";
import { slanted } from "./poll.js";
import { inputAxes } from "./slopes.js";
import { LocalProblem, type Trial } from "../local-problem.js";

const STEP = 1e-6;

/**
 * Where the way downhill ends at a cliff, as at the edge of the model's domain or an IF that adds a penalty,
 * this goes along its edge. Each point is carried out to the edge, and that function is descended.
 */
export function* followCliff(task: LocalProblem, at: Trial): Search<void> {
  if (task.free.length < 2 || task.limits.some(({ equality }) => equality)) return;
  const downhill = yield* downhillFrom(task, at);
  if (!downhill) return;
  const [near, far] = yield* task.probe([STEP, 100 * STEP].map((step) => plus(at.point, downhill, step)));
  const height = near.value - at.value;
  if (!(height > 100 * task.margin(at.value) && height >= (far.value - at.value) / 2)) return;

  const ceiling = at.value + height / 2;
  const outward = (yield* outwardFrom(task, at, ceiling)) ?? downhill;
  const edge = new CliffEdge(task, at, outward, ceiling);
  const along = new LocalProblem(across(task, at.point, outward), {});
  const search = (function* (): Search<unknown> {
    const from = yield* along.probeOne(at.point);
    const terms = { mostSteps: 15 * task.free.length, enough: (value: number) => task.margin(value) };
    return from.value < Infinity ? yield* descend(along, from, terms) : null;
  })();
  const limit = task.evaluations + (task.settings.frugal ? 300 : 3000) * task.free.length;
  for (let state = search.next(); !state.done && task.evaluations < limit;) {
    const samples: Sample[] = [];
    for (const point of state.value) samples.push({ values: [yield* edge.valueBeside(point)] });
    state = search.next(samples);
  }
}

/** A move of about the inputs' own size. Of each input's two slopes, the gentler is the one on this side. */
function* downhillFrom(task: LocalProblem, { point, value }: Trial): Search<Vector | null> {
  const axes = inputAxes(task, point);
  const sides = yield* task.probe(
    axes.flatMap((axis) => [plus(point, axis, STEP), plus(point, axis, -STEP)]),
  );
  const falls = axes.map((_, j) => {
    const { forward, backward } = sideSlopes(sides[2 * j].value - value, sides[2 * j + 1].value - value);
    const gentler = Math.abs(forward) < Math.abs(backward) ? forward : backward;
    return Number.isFinite(gentler) ? -gentler : 0;
  });
  const length = norm(falls);
  return length > 0 ? combine(axes, scaled(falls, 1 / length)) : null;
}

/** Away from the nearby points that are on this side. Unlike the way downhill, it crosses every cliff that meets here. */
function* outwardFrom(task: LocalProblem, { point }: Trial, ceiling: number): Search<Vector | null> {
  const isLoose = (i: number): boolean => point[i] > task.lower[i] && point[i] < task.upper[i];
  const axes = inputAxes(task, point).filter((_, j) => isLoose(task.free[j]));
  const moves = Array.from({ length: 16 * axes.length }, (_, k) => slanted(axes, k + 1));
  const trials = yield* task.probe(moves.map((move) => plus(point, move, 10 * STEP)));
  const inside = moves.filter((_, k) => task.holds(trials[k]) && trials[k].value < ceiling);
  return inside.length > 0 && inside.length < moves.length ? scaled(mean(inside), -2) : null;
}

/** The same inputs and bounds, with the one that the way out changes most held still. */
function across(task: LocalProblem, point: Point, outward: Vector): Problem {
  const pull = point.map((_, i) => Math.abs(outward[i]) / task.size(point, i) || 0);
  const held = pull.indexOf(Math.max(...pull));
  const bounds = point.flatMap((x, i) =>
    [1, -1].map((side) => {
      const bound = i === held ? x : side > 0 ? task.upper[i] : task.lower[i];
      const linear = { coefficients: unit(point.length, i, side), constant: -side * bound };
      return { name: "", equality: false, shape: { linear } };
    }),
  );
  return { inputs: point.map((start) => ({ name: "", start })), objective: {}, constraints: bounds };
}

class CliffEdge {
  /** The last point asked about, and how far out from it the edge was. */
  private last: { point: Point; offset: number };

  constructor(
    private readonly task: LocalProblem,
    at: Trial,
    private readonly outward: Vector,
    /** Values above this lie over the edge. */
    private readonly ceiling: number,
  ) {
    this.last = { point: at.point, offset: 0 };
  }

  /** The value at the edge on the line out through this point, by bisection. NaN if there is none near. */
  *valueBeside(point: Point): Search<number> {
    const { task, last } = this;
    const moves = task.free.map((i) => Math.abs(point[i] - last.point[i]) / task.size(last.point, i));
    const edge = new Bisection(-Infinity, Infinity);
    let [offset, value] = [last.offset, NaN];
    let stride = Math.min(Math.max(...moves, 1e-12), 0.1);
    while (edge.width > 4e-16 * (1 + Math.abs(offset)) && stride < 100) {
      const trial = yield* task.probeOne(plus(point, this.outward, offset));
      const isInside = task.holds(trial) && trial.value < this.ceiling;
      if (isInside) value = trial.value;
      edge.note(isInside, offset);
      offset = edge.next(stride);
      if (edge.width === Infinity) stride *= 4;
    }
    if (edge.width < Infinity) this.last = { point, offset: edge.inside };
    return value;
  }
}
