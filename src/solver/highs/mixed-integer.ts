import { clearOfEdges, cutOffEmptyPieces } from "./edges.js";
import { unitsOf } from "./equilibration.js";
import type { Form } from "./form.js";
import type { Ledger } from "./ledger.js";
import type { LinearModel } from "./linear-model.js";
import { offerMended, type SolvedPiece, solvePiece, solveWithTangents } from "./piece.js";
import { type Polyhedron, programOf, relaxationOf } from "./programs.js";
import { reformulate, type Reformulation } from "./reformulation.js";
import { offerReordering } from "./reordering.js";
import { type Outcome, solveSparse } from "./session.js";
import type { SparseProgram } from "./sparse-program.js";
import { boxOfGoodPoints, hasLooseRow, trialBoxes } from "./tightening.js";

/** How a search ended. The points and the bound are in the ledger. */
export interface Ending {
  readonly kind: Outcome["kind"];
  /** The piece that the best point is on. */
  readonly solved?: SolvedPiece;
}

/** HiGHS's tolerance on whole numbers: at first, and if that lets too much through. */
const TOLERANCES = [1e-7, 1e-9];
/** Leaves most of the sixth digit for mending. */
const RELATIVE_GAP = 1e-7;
/** How much finer than its usual one the objective's unit may be made. */
const FINEST_UNIT = 2 ** 16;
const MOST_ROUNDS = 60;
const ROUNDS_AT_ROOT = 10;
/** Rounds of cuts after which an answer is sought away from the open edges. */
const PATIENCE = 3;

/** Solves a model with decisions. Where a big-M is missing or huge, it first proves tighter ranges. */
export function solveMixed(first: Reformulation, ledger: Ledger): Ending {
  const search = new MixedSearch(ledger);
  const within = (box: Reformulation["box"]) => reformulate(ledger.problem, { box }) ?? first;
  const { inputs } = ledger.problem;
  if (inputs.every(({ whole }) => whole) && first.model.ranges.length > inputs.length ** 2)
    offerReordering(ledger);
  let current = first;
  if (hasLooseRow(current)) current = within(boxOfGoodPoints(current, ledger));
  if (hasLooseRow(current)) {
    for (const box of trialBoxes(current, ledger)) if (!search.solved) search.run(within(box), false);
    if (ledger.best) current = within(boxOfGoodPoints(current, ledger));
  }
  let kind = search.run(current, true);
  const size = ledger.best?.point.reduce((most, x) => Math.max(most, Math.abs(x)), 1);
  if (size && kind === "optimal" && hasLooseRow(current, size)) {
    ledger.bound = -Infinity;
    kind = search.run(within(boxOfGoodPoints(current, ledger, 100 * size)), true);
  }
  return { kind, solved: search.solved };
}

export function mixedProgramOf({ model, objective }: Reformulation, polyhedron: Polyhedron): SparseProgram {
  const program = programOf(polyhedron, objective);
  return { ...program, whole: polyhedron.ranges.map((_, column) => model.decisions.has(column)) };
}

class MixedSearch {
  solved?: SolvedPiece;

  constructor(private readonly ledger: Ledger) {}

  /** Solves, checks, and cuts off what the check disproves, until the gap closes or nothing more can be done. */
  run(reformulation: Reformulation, proves: boolean): Outcome["kind"] {
    const { ledger } = this;
    const { model, curves, objective } = reformulation;
    if (proves) ledger.raiseBound(model.rangeOf(objective).lo);
    if (curves.needed.length)
      solveWithTangents(reformulation, relaxationOf(reformulation), ledger, ROUNDS_AT_ROOT);
    for (let round = 0, strictness = 0; round < MOST_ROUNDS; round++) {
      const { kind, point, bound } = this.branch(
        reformulation,
        relaxationOf(reformulation),
        TOLERANCES[strictness],
        proves,
      );
      const rowCount = model.rows.length;
      if (point) curves.keep(curves.tangentsAt(point));
      const isTrue = !!point && this.mend(reformulation, point);
      const isRefuted = ledger.refutes(bound) || (kind === "infeasible" && ledger.best);
      if (proves && !isRefuted) ledger.raiseBound(onLattice(model, objective, bound));
      if (proves ? ledger.isClosed : isTrue) return "optimal";
      if (kind === "unbounded" || kind === "stopped" || (kind === "infeasible" && !isRefuted)) return kind;
      if (ledger.timeLeft <= 0) return "stopped";
      if (point && !isTrue) cutOffEmptyPieces(reformulation, point);
      const isStuck = model.rows.length === rowCount;
      if (point && !isTrue && (isStuck ? strictness > 0 : round === PATIENCE)) {
        const clear = clearOfEdges(relaxationOf(reformulation), point);
        const inside = this.branch(reformulation, clear, TOLERANCES[1], false).point;
        if (inside) this.mend(reformulation, inside);
      }
      if (isStuck && ++strictness === TOLERANCES.length) break;
    }
    return ledger.isClosed ? "optimal" : "failed";
  }

  private branch(
    reformulation: Reformulation,
    polyhedron: Polyhedron,
    tolerance: number,
    proves: boolean,
  ): Outcome {
    const { ledger } = this;
    const { eps } = ledger.settings;
    const program = mixedProgramOf(reformulation, polyhedron);
    const known = this.solved?.reformulation === reformulation ? this.solved.outcome.point : null;
    const units = unitsOf(program);
    // HiGHS's tolerance is absolute, and huge penalties would make it coarse beside an answer that pays none.
    const fine = 2 ** Math.floor(Math.log2(Math.abs(ledger.value) / 16));
    const objective = fine
      ? Math.max(Math.min(units.objective, fine), units.objective / FINEST_UNIT)
      : units.objective;
    ledger.blur = 2 * TOLERANCES[1] * Math.min(objective, 1);
    const outcome = solveSparse(
      { ...program, units: { ...units, objective } },
      {
        milliseconds: ledger.timeLeft,
        start: known?.length === program.cost.length ? known : undefined,
        options: { mip_feasibility_tolerance: tolerance },
        gap: eps === undefined ? { absolute: 0, relative: RELATIVE_GAP } : { absolute: eps / 2, relative: 0 },
        onIncumbent(point, bound) {
          ledger.offer(point, program);
          if (proves) ledger.note(Math.max(bound, ledger.bound));
        },
      },
    );
    ledger.iterations += outcome.iterations;
    return outcome;
  }

  private mend(reformulation: Reformulation, point: Float64Array): boolean {
    const { ledger } = this;
    const solved = solvePiece(reformulation, point, ledger);
    const before = ledger.best;
    const isTrue = offerMended(solved, ledger);
    if (ledger.best !== before) this.solved = solved;
    return isTrue;
  }
}

/** An objective that moves in steps can't lie between two of them. */
function onLattice(model: LinearModel, objective: Form, bound: number): number {
  const step = model.stepOf(objective);
  if (!step || !Number.isFinite(bound)) return bound;
  const steps = (bound - objective.constant) / step;
  return objective.constant + step * Math.ceil(steps - 1e-6 - 1e-12 * Math.abs(steps));
}
