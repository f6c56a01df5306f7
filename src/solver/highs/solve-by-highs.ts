import type { Outcome, Solve } from "../dispatch.js";
import type { Problem, Settings } from "../problem.js";
import { constraintNames } from "../reasons/common-reasons.js";
import type { Reason } from "../reasons/index.js";
import { type Solution, solutionOf, type Verdict } from "../result.js";
import { solveQuadratic } from "./convex-quadratic.js";
import { conflictOf, runawayFrom } from "./diagnosis.js";
import { pricesOf, slacksAt } from "./duals.js";
import { cutOffEmptyPieces } from "./edges.js";
import { sizeAt, ZERO } from "./form.js";
import { Ledger } from "./ledger.js";
import { solveFraction } from "./linear-fraction.js";
import { type Ending, mixedProgramOf, solveMixed } from "./mixed-integer.js";
import { underRoot } from "./outer-root.js";
import { offerMended, solvePiece } from "./piece.js";
import { programOf, relaxationOf } from "./programs.js";
import { reformulate, type Reformulation } from "./reformulation.js";
import { type RunOptions, solveSparse, startHighs } from "./session.js";

/** Tried in turn until one gives an answer that can be proved. */
const LINEAR_OPTIONS: RunOptions["options"][] = [
  {},
  { presolve: "off", dual_feasibility_tolerance: 1e-10, primal_feasibility_tolerance: 1e-8 },
  { solver: "ipx", dual_feasibility_tolerance: 1e-10, primal_feasibility_tolerance: 1e-10 },
];

/** Solves what can be rewritten as a linear or mixed-integer program. See docs/many-inputs.md. */
export const solveAsLinear: Solve = underRoot((problem, settings) => solveByHighs(problem, settings, false));

/** Solves what can be rewritten as a convex quadratic program. */
export const solveAsQuadratic: Solve = underRoot((problem, settings) =>
  solveByHighs(problem, settings, true),
);

async function solveByHighs(problem: Problem, settings: Settings, isQuadratic: boolean): Promise<Outcome> {
  const reformulation = reformulate(problem);
  if (!reformulation || reformulation.squares.length > 0 !== isQuadratic) return null;
  const ledger = new Ledger(problem, settings);
  ledger.isBranching = reformulation.model.decisions.size > 0;
  await startHighs();
  const solveContinuous = isQuadratic ? solveQuadratic : reformulation.divisor ? solveFraction : solveLinear;
  const solve = ledger.isBranching ? solveMixed : solveContinuous;
  const ending = solve(reformulation, ledger);
  if (ledger.isClosed) return answerOf(ledger, ending);
  if (ending.kind === "infeasible" && !ledger.best) return infeasible(reformulation, ledger);
  if (ending.kind === "stopped" || ledger.timeLeft <= 0) return answerOf(ledger, ending);
  const verdict = ledger.bound === -Infinity && unboundedOrInfeasible(reformulation, ending, ledger);
  if (verdict) return verdict;
  if (!ledger.best) return null;
  // An eps finer than the arithmetic is no cause to try other methods.
  const isNoise = ledger.value - ledger.bound <= Math.max(1e-8 * Math.abs(ledger.value), ledger.noise);
  return isNoise ? answerOf(ledger, ending) : { handOn: answerOf(ledger, ending) };
}

function solveLinear(reformulation: Reformulation, ledger: Ledger): Ending {
  const piece = relaxationOf(reformulation);
  const program = programOf(piece, reformulation.objective);
  let ending: Ending = { kind: "failed" };
  for (const options of LINEAR_OPTIONS) {
    const outcome = solveSparse(program, { milliseconds: ledger.timeLeft, options });
    const { kind, point, bound } = outcome;
    ledger.iterations += outcome.iterations;
    if (kind === "infeasible" && ending.kind === kind) break;
    const solved = { reformulation, piece, program, outcome };
    const isTrue = offerMended(solved, ledger);
    if (point && !ledger.best && cutOffEmptyPieces(reformulation, point)) return { kind: "infeasible" };
    ledger.blur = point ? 1e-14 * sizeAt(reformulation.objective, point) : 0;
    ledger.raiseBound(bound);
    ending = isTrue ? { kind, solved } : point && ending.kind === "infeasible" ? ending : { kind };
    if (ledger.isClosed || kind === "stopped" || kind === "unbounded") break;
  }
  return ending;
}

const certificateOf = ({ isBranching }: Ledger) => (isBranching ? "branching" : "convexity");

function solutionFrom(ledger: Ledger, verdict: Verdict): Solution {
  const { iterations, steps, isBranching } = ledger;
  return solutionOf({ iterations, steps, convexity: isBranching ? null : "proved", ...verdict });
}

function answerOf(ledger: Ledger, { solved }: Ending): Solution {
  const { best, value, isClosed, timeLeft } = ledger;
  const late: Reason = { kind: "time limit", hasPoint: !!best };
  if (!best) return solutionFrom(ledger, { status: "stopped", reasons: [late] });
  const isExact = value - ledger.bound <= 4 * best.noise[0] && isClosed;
  const bound = ledger.bound === -Infinity ? null : isExact ? value : Math.min(ledger.bound, value);
  const priced = isClosed && solved ? pricesOf(solved, ledger) : null;
  const reasons: Reason[] = priced?.isPartial ? [{ kind: "prices left out" }] : [];
  if (!isClosed) reasons.push(timeLeft <= 0 ? late : { kind: "gap left open", gap: value - ledger.bound });
  return solutionFrom(ledger, {
    status: isClosed ? "optimal" : "stopped",
    reasons,
    certificate: bound === null ? null : certificateOf(ledger),
    point: best.point,
    value,
    bound,
    prices: priced?.prices ?? slacksAt(best, ledger),
  });
}

/** Null if no constraint is to blame: then the model has no value anywhere, which the other methods explain. */
function infeasible(reformulation: Reformulation, ledger: Ledger): Solution | null {
  const conflict = conflictOf(reformulation, ledger);
  if (!conflict.length) return null;
  const reasons: Reason[] = [{ kind: "conflict", constraints: constraintNames(ledger.problem, conflict) }];
  return solutionFrom(ledger, {
    status: "infeasible",
    reasons,
    conflict,
    certificate: certificateOf(ledger),
  });
}

/** HiGHS doesn't always tell the two apart, so first any feasible point is sought. */
function unboundedOrInfeasible(
  reformulation: Reformulation,
  { solved }: Ending,
  ledger: Ledger,
): Solution | null {
  const level = { ...reformulation, objective: ZERO, squares: [] };
  const { kind, point } =
    (solved && { ...solved.outcome, kind: "optimal" }) ??
    solveSparse(mixedProgramOf(level, relaxationOf(level)), { milliseconds: ledger.timeLeft });
  if (kind === "infeasible" && !ledger.best) return infeasible(reformulation, ledger);
  if (!point) return null;
  if (!solved) offerMended(solvePiece(level, point, ledger), ledger);
  const runaway = ledger.best && !reformulation.divisor && runawayFrom(reformulation, point, ledger);
  if (!runaway) return null;
  const reasons: Reason[] = [
    { kind: "runs away", input: ledger.problem.inputs[runaway.input].name, direction: runaway.direction },
  ];
  return solutionFrom(ledger, { status: "unbounded", reasons, runaway, steps: [] });
}
