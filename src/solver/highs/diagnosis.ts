import { filled, plus } from "../../numerics/vectors.js";
import type { Solution } from "../result.js";
import { cutOffEmptyPieces } from "./edges.js";
import { ZERO } from "./form.js";
import type { Ledger } from "./ledger.js";
import { mixedProgramOf } from "./mixed-integer.js";
import { activeRows, isBound, programOf, relaxationOf } from "./programs.js";
import { reformulate, type Reformulation } from "./reformulation.js";
import { solveSparse, withSession } from "./session.js";
import { reducedCosts } from "./sparse-program.js";

/** Each try rewrites the model. This bounds their number × the graph's size. */
const MOST_WORK = 5e6;
const FEWEST_TRIES = 30;
const MOST_TRIES = 400;
/** A try that takes more branching than this is given up. */
const MOST_NODES = 500;

/** Some constraints of an infeasible model that can't all hold: as few as a bounded search finds. */
export function conflictOf(reformulation: Reformulation, ledger: Ledger): number[] {
  const { problem } = ledger;
  const { size } = problem.formulas!.program.graph;
  let tries = Math.min(Math.max(MOST_WORK / size, FEWEST_TRIES), MOST_TRIES);
  const conflicts = (constraints: number[]) => {
    const part = tries-- > 0 && ledger.timeLeft > 0 && reformulate(problem, { constraints });
    if (!part) return false;
    const solve = () =>
      solveSparse(mixedProgramOf(part, relaxationOf(part)), {
        milliseconds: ledger.timeLeft,
        options: { mip_max_nodes: MOST_NODES },
      });
    const { kind, point } = solve();
    const isCut =
      point && part.model.rows.some(({ edge }) => edge === "open") && cutOffEmptyPieces(part, point);
    return (isCut ? solve().kind : kind) === "infeasible";
  };

  const suspects = supportOfRay(reformulation, ledger);
  const isNarrowed = suspects.length > 0 && conflicts(suspects);
  let conflict = isNarrowed ? suspects : [...problem.constraints.keys()];
  // A ray has few rows to spare, whereas most of the whole model can go in large parts.
  for (let part = isNarrowed ? 1 : Math.ceil(conflict.length / 2); ; part = Math.ceil(part / 2)) {
    for (let end = conflict.length; end > 0 && tries > 0; end -= part) {
      const rest = conflict.filter((_, at) => at >= end || at < end - part);
      if (conflicts(rest)) conflict = rest;
    }
    if (part <= 1) return conflict;
  }
}

/** The constraints that Farkas's proof uses, if fractions don't help either. */
function supportOfRay(reformulation: Reformulation, ledger: Ledger): number[] {
  const polyhedron = relaxationOf(reformulation);
  const program = programOf(polyhedron, ZERO);
  const ray = withSession(program, (session) => {
    const { kind } = session.run({ milliseconds: ledger.timeLeft, options: { presolve: "off" } });
    return kind === "infeasible" ? session.dualRay() : undefined;
  });
  if (!ray) return [];
  const { reduced, sizes } = reducedCosts(program, filled(program.cost.length), ray);
  let next = 0;
  const used = polyhedron.rows.filter((row) => {
    if (!isBound(row)) return ray[next++] !== 0;
    const [[column], [weight]] = [row.form.columns, row.form.weights];
    return Math.abs(reduced[column]) > 1e-9 * sizes[column] && (row.equality || reduced[column] * weight < 0);
  });
  return [...new Set(used.flatMap(({ constraint }) => constraint ?? []))].sort((a, b) => a - b);
}

/**
 * An input that runs away from a feasible point of the model, with every condition staying as it is there. Null
 * unless the sheet itself bears it out.
 */
export function runawayFrom(
  reformulation: Reformulation,
  columns: Float64Array,
  ledger: Ledger,
): Solution["runaway"] | null {
  const { model, objective, squares } = reformulation;
  const start = ledger.best!;
  const held = [...model.rows.flatMap(({ when }) => when ?? []), ...squares.map(({ form }) => form)];
  const rows = [...activeRows(model.rows, columns), ...held.map((form) => ({ form, equality: true }))];
  const program = programOf(
    {
      rows: rows.map((row) => ({ ...row, form: { ...row.form, constant: 0 } })),
      ranges: model.ranges.map(({ lo, hi }) => ({ lo: lo > -Infinity ? 0 : -1, hi: hi < Infinity ? 0 : 1 })),
    },
    { ...objective, constant: 0 },
  );
  const { point, bound } = solveSparse(program, { milliseconds: ledger.timeLeft + 1000 });
  if (!point || !(bound < 0)) return null;
  const ray = start.point.map((_, input) => point[input]);
  const reach = start.point.reduce((most, x) => Math.max(most, Math.abs(x)), 1);
  let last = start;
  for (const length of [1e3, 1e6]) {
    const next = ledger.evaluate(plus(start.point, ray, length * reach));
    if (!next || !(next.levels[0] < last.levels[0] + 0.1 * bound * length * reach)) return null;
    last = next;
  }
  // One that falls is the likelier mistake: a bound of 0 was taken for granted.
  const moves = ray.map((step, input) =>
    Math.abs(step) > 1e-9
      ? Math.abs(step) * (program.cost[input] * step < 0 ? 2 : 1) + (step < 0 ? 2 : 0)
      : 0,
  );
  const input = moves.reduce((best, move, at) => (move > moves[best] ? at : best), 0);
  return { input, direction: ray[input] > 0 ? 1 : -1 };
}
