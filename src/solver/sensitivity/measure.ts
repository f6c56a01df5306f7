import type { Bounds } from "../presolve/linear-part.js";
import type { Search } from "../problem.js";
import { OBJECTIVE, type Evaluator, type Evaluation } from "../evaluation.js";
import { Neighbourhood } from "./neighbourhood.js";
import type { Scale } from "./scales.js";
import { Pricer, type Slopes } from "./slopes.js";
import { CLOSER, largest, Tangents } from "./subdifferential.js";

/** How far from the answer to look, as a share of each input's scale. */
const RADIUS = 3e-6;
const WIDER = 30;
const WIDEST_RADIUS = 1e-3;
/** A guessed scale is put right if the objective's slope shows it to be out by this factor. */
const MISJUDGED = 1e3;

/** An answer, and the constraints that are close enough to it to have a price. */
export interface Site {
  readonly evaluator: Evaluator;
  readonly centre: Evaluation;
  /** The centre may have come from the linear constraints alone. This is the model's own, if that is known. */
  readonly evaluation: Evaluation | undefined;
  readonly scales: readonly Scale[];
  readonly bounds: Bounds;
  readonly close: readonly number[];
  /** The most slack that any of them has, as a share of its size. */
  readonly loosest: number;
  readonly gap: number;
  /** The gap as a share of the objective. */
  readonly gapShare: number;
}

/** The slopes of the constraints that bind, or null where they can't be told. */
export function* measureSlopes(stated: Site): Search<Map<number, Slopes> | null> {
  const { evaluator, evaluation, centre } = stated;
  const { problem, shapes } = evaluator;
  const site = problem.objective.linear
    ? stated
    : { ...stated, centre: evaluation ?? (yield* evaluator.at(centre.point)) };
  if (problem.beyondBounds || shapes.every(({ linear }) => linear)) {
    const { slopes, hasHole } = yield* slopesAt(site, false);
    if (!hasHole) return slopes;
  }

  // Beyond a bound there may be a kink, or no value at all, so what loosening it gains is not known.
  const { slopes } = yield* slopesAt(site, true);
  for (const [c, { down }] of slopes ?? []) {
    const isBound = problem.constraints[c].shape.linear?.coefficients.filter(Boolean).length === 1;
    if (isBound) slopes!.set(c, { up: null, down });
  }
  return slopes;
}

function* slopesAt(
  site: Site,
  keepsToBounds: boolean,
): Search<{ slopes: Map<number, Slopes> | null; hasHole: boolean }> {
  const { problem } = site.evaluator;
  // The answer may lie as far from a kink as its gap allows, and that must count as on it.
  const radius = Math.min(WIDEST_RADIUS, Math.max(RADIUS, 1e3 * site.gapShare));
  const free = [...problem.inputs.keys()].filter((input) =>
    canMove(site, input, keepsToBounds ? 3 * radius : 0),
  );
  const involves = (c: number, input: number): boolean =>
    problem.constraints[c].shape.linear?.coefficients[input] !== 0;
  const movable = site.close.filter((c) => free.some((input) => involves(c, input)));
  if (movable.length === 0) return { slopes: new Map(), hasHole: false };

  // Unless there is a kink, an input that none of the constraints involves has no say in their prices.
  const involved = free.filter((input) => movable.some((c) => involves(c, input)));
  const scales = site.scales.map(({ size }) => size);
  const near = new Neighbourhood(
    site.evaluator,
    site.centre,
    involved,
    scales,
    site.bounds,
    site.gap,
    keepsToBounds,
  );
  const sources = [OBJECTIVE, ...movable.map((c) => c + 1)];
  function* tangentsAt(distance: number): Search<Tangents> {
    const tangents = new Tangents(near, sources, site.evaluator.shapes, distance);
    yield* tangents.measure();
    return tangents;
  }

  let tangents = yield* tangentsAt(radius);
  if (tangents.isKinked && !near.hasHole && involved.length < free.length) {
    near.axes = free;
    tangents = yield* tangentsAt(radius);
  }
  if (!near.hasHole && correctGuesses(site, near, tangents)) tangents = yield* tangentsAt(radius);
  let slopes = near.hasHole ? null : yield* new Pricer(problem, near, tangents).slopes(site.loosest);
  // A curve may have been mistaken for more pieces than there are.
  if (!slopes && !near.hasHole && tangents.mayLookCloser)
    slopes = yield* new Pricer(problem, near, yield* tangentsAt(radius / CLOSER)).slopes(site.loosest);
  if (near.hasHole) return { slopes: null, hasHole: true };
  // Rounding may have blurred the pieces' slopes, or have made a gentle curve look like a kink.
  if (
    tangents.isKinked &&
    WIDER * radius <= WIDEST_RADIUS &&
    (!slopes || [...slopes.values()].some(isBlank))
  ) {
    const wider = yield* new Pricer(problem, near, yield* tangentsAt(WIDER * radius)).slopes(site.loosest);
    for (const [c, found] of (!near.hasHole && wider) || [])
      if (slopes?.has(c) && isBlank(slopes.get(c)!)) slopes.set(c, found);
    if (!near.hasHole) slopes ??= wider;
  }
  return { slopes, hasHole: false };
}

const isBlank = ({ up, down }: Slopes): boolean => up === null && down === null;

function canMove({ evaluator, bounds, scales }: Site, input: number, room: number): boolean {
  const hasRoom = bounds.upper[input] - bounds.lower[input] > room * scales[input].size;
  return !evaluator.problem.inputs[input].whole && (hasRoom || room === 0);
}

/** Makes an input of unknown scale matter as much to the objective as the others. Returns whether any changed. */
function correctGuesses(
  { scales }: Site,
  near: Neighbourhood,
  { subdifferentials: [objective] }: Tangents,
): boolean {
  const effects = objective.steepness.map((slope, axis) => Math.max(slope, objective.curvature[axis]));
  const usual = largest(effects.filter((_, axis) => !scales[near.axes[axis]].isGuess));
  let isChanged = false;
  near.axes.forEach((input, axis) => {
    const byCurve = Math.sqrt(usual / objective.curvature[axis]);
    const factor = Math.min(usual / Math.max(objective.steepness[axis], objective.error), byCurve);
    if (!scales[input].isGuess || !(factor > 0 && factor < Infinity)) return;
    if (factor < MISJUDGED && factor > 1 / MISJUDGED) return;
    near.scales[input] *= factor;
    isChanged = true;
  });
  return isChanged;
}
