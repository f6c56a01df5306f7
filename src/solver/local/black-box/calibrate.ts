import { parabolaThrough } from "../../../numerics/finite-differences.js";
import { plus, unit, type Vector } from "../../../numerics/vectors.js";
import type { Search } from "../../problem.js";
import type { LocalProblem, Trial } from "../local-problem.js";

/** How the objective answers to one input. */
interface Response {
  /** How far the input must move to matter. */
  readonly size: number;
  /** The second derivative, or what stands for it on a straight slope. 0 where nothing changed. */
  readonly bend: number;
}

const STEP = 1e-4;
const MOST_TRIES = 5;

/**
 * An axis along each free input, of the length over which the objective bends by about 1. In these
 * coordinates the inputs' units are gone.
 */
export function* calibrate(task: LocalProblem, at: Trial): Search<Vector[]> {
  const responses: Response[] = [];
  for (const i of task.free) responses.push(yield* respond(task, at, i));
  const rise = Math.max(...responses.map(({ size, bend }) => bend * size * size)) || 1;
  return responses.map(({ size, bend }, j) =>
    unit(at.point.length, task.free[j], bend > 0 ? 1 / Math.sqrt(bend) : size / Math.sqrt(rise)),
  );
}

function* respond(task: LocalProblem, at: Trial, i: number): Search<Response> {
  const guess = task.size(at.point, i);
  const level = Math.abs(at.value);
  const widest = Math.min(task.width(i) / 4, 1e4 * Math.max(guess, Math.abs(task.start[i]), 1));
  let response = { size: guess, bend: 0 };
  let [step, trend] = [STEP * guess, 0];
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const { rise, curve } = yield* differences(task, at, i, step);
    const isSeen = rise + curve > 1e-11 * level;
    const size = Math.min(step / STEP, task.width(i));
    const bend = Math.max(curve > 1e-13 * level ? curve / step / step : 0, rise / step / size);
    if (isSeen && bend < Infinity) response = { size, bend };
    const isCoarse = Number.isNaN(rise) || (curve > 0.1 * rise && curve > 0.01 * level && level > 0);
    const wanted = isCoarse ? -1 : isSeen ? 0 : 1;
    if (wanted === 0 || wanted === -trend || (wanted > 0 && step >= widest)) break;
    [step, trend] = [Math.min(step * (wanted > 0 ? 1e3 : 1e-2), widest), wanted];
  }
  return response;
}

/** The sizes of the first and second differences, taken to one side at a bound or the domain's edge. */
function* differences(
  task: LocalProblem,
  at: Trial,
  i: number,
  step: number,
): Search<{ rise: number; curve: number }> {
  const x = at.point[i];
  const multiples = x - step < task.lower[i] ? [1, 2] : x + step > task.upper[i] ? [-1, -2] : [1, -1];
  const along = unit(at.point.length, i, step);
  const trials = yield* task.probe(multiples.map((multiple) => plus(at.point, along, multiple)));
  const [a, b] = trials.map(({ value }) => value - at.value);
  if (a === Infinity && b === Infinity) return { rise: NaN, curve: NaN };
  if (a === Infinity || b === Infinity) return { rise: Math.abs(Math.min(a, b)), curve: 0 };
  const { slope, bend } = parabolaThrough(multiples[0], a, multiples[1], b);
  return { rise: Math.abs(slope), curve: Math.abs(bend) };
}
