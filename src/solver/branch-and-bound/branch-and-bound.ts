// Proves the best of a sheet that isn't convex: branch first, and search only where branching doesn't close.
import { smoothnessOf } from "../../ir/analysis/smoothness.js";
import type { Oracle, Solve } from "../dispatch.js";
import { OBJECTIVE } from "../evaluation.js";
import { isConvex, MOST_INPUTS, type Problem, type Settings } from "../problem.js";
import { constraintNames } from "../reasons/common-reasons.js";
import type { Reason } from "../reasons/index.js";
import { certificateOf, type Solution, solutionOf, type Verdict } from "../result.js";
import { BoxSearch, NEAR_MISS } from "./box-search.js";
import { irreducibleConflict } from "./irreducible-conflict.js";
import { edgeAt, polishAnswer } from "./polish-answer.js";
import { BUDGET } from "./proof-progress.js";

/** No model of anything real has its best beyond this. */
const FAR = 1e40;

export const branchAndBound: Solve = async (problem, settings, oracle, earlier) => {
  const hints = earlier?.point ? [earlier.point] : [];
  let search = new BoxSearch(problem, settings, hints);
  await oracle(search.runWhileGaining(BUDGET.alone));
  if (search.tree.isClosed && !search.incumbent.best) {
    search = new BoxSearch(problem, settings, hints, NEAR_MISS);
    await oracle(search.runWhileGaining(BUDGET.alone));
  }
  let rival = earlier;
  if (!search.tree.isClosed && !settings.outOfTime?.()) {
    rival ??= await searchByValues(problem, settings, oracle);
    if (rival?.status === "unbounded" && search.tree.bound === -Infinity) return rival;
    if (rival?.status === "optimal" && certificateOf(rival) !== "sampling") return rival;
    if (rival?.point) search.incumbent.offer(rival.point);
    await oracle(search.runWhileGaining(problem.inputs.length > MOST_INPUTS ? BUDGET.many : BUDGET.whole));
  }
  search.polish();
  const runaway = runawayOf(search);
  if (runaway) return runaway;
  if (!search.incumbent.best) return withoutPoint(search, settings, oracle, rival);
  return withPoint(search, settings, rival);
};

async function searchByValues(
  problem: Problem,
  settings: Settings,
  oracle: Oracle,
): Promise<Solution | null> {
  if (problem.inputs.length > MOST_INPUTS) return null;
  const { solveBySampling } = await import(/* webpackChunkName: "local" */ "../solve.js");
  return oracle(solveBySampling(problem, { ...settings, onIncumbent: undefined }));
}

function withPoint(search: BoxSearch, settings: Settings, rival: Solution | null): Solution {
  const { problem, tree, incumbent } = search;
  const { tolerance, noise, step } = incumbent;
  const isClosed = tree.isClosed;
  const isRivalAsGood = rival?.point && rival.value! <= incumbent.value + tolerance;
  // Tests for convexity count where nothing jumps, unless branching has found better.
  if (!isClosed && isRivalAsGood && rival.status === "optimal" && !mayJump(problem)) return rival;

  const own =
    isClosed && step > tolerance && incumbent.cutOff > incumbent.value - step
      ? incumbent.value - noise
      : search.bound;
  // A decomposition's duality gap may be the tighter.
  const borrows = rival?.bound != null && rival.bound > own && certificateOf(rival) !== "sampling";
  const floor = borrows ? rival.bound! : own;
  const answer = polishAnswer(
    problem,
    incumbent,
    incumbent.value + Math.min(tolerance / 5, Math.max(noise, 1e-12 * Math.abs(incumbent.value))),
  );
  const value = answer.levels[OBJECTIVE];
  const bound = floor > -Infinity ? Math.min(floor, value) : null;
  const gap = value - floor;
  const edge = edgeAt(answer, incumbent);
  const reasons: Reason[] = edge
    ? [{ kind: "just inside", ...edge, input: problem.inputs[edge.input].name }]
    : [];
  let status: Verdict["status"] = "optimal";
  if (isClosed && gap > (settings.eps ?? Infinity)) {
    status = "stopped";
    reasons.push({ kind: "noise", gap });
  } else if (!isClosed && settings.outOfTime?.()) {
    status = "stopped";
    reasons.push({ kind: "time limit", hasPoint: true });
  } else if (!isClosed) {
    const isStillGaining = isRivalAsGood && rival.status === "stopped";
    status = isStillGaining ? "stopped" : "local";
    reasons.push(...(isStillGaining ? (rival.reasons ?? []) : []), obstacle(search, gap));
  }
  const result = { point: answer.point, value, bound };
  const history = (bound === null || borrows) && rival ? rival : search.log?.history(result);
  return solutionOf({
    status,
    reasons,
    convexity: isConvex(problem) ? "proved" : "violated",
    certificate: bound === null ? null : borrows ? certificateOf(rival) : "branching",
    ...result,
    iterations: tree.splits + 1,
    ...(history && { steps: history.steps, region: history.region, boxes: history.boxes }),
    ...(borrows && { dual: rival.dual }),
  });
}

/** The tails' boxes were followed for as long as the objective fell, and it has no bound. */
function runawayOf({ problem, tree, incumbent }: BoxSearch): Solution | null {
  const point = incumbent.best?.point ?? [];
  const far = point.filter((x) => Math.abs(x) > FAR);
  if (tree.bound > -Infinity || far.length === 0) return null;
  const input = point.indexOf(far.find((x) => x < 0) ?? far[0]);
  const direction = point[input] > 0 ? 1 : -1;
  const reasons: Reason[] = [{ kind: "runs away", input: problem.inputs[input].name, direction }];
  return solutionOf({
    status: "unbounded",
    runaway: { input, direction },
    reasons,
    iterations: tree.splits + 1,
  });
}

function mayJump({ formulas }: Problem): boolean {
  const { program, objective, constraints } = formulas!;
  const roots = [objective, ...constraints.flatMap(({ left, right }) => [left, right])];
  return smoothnessOf(program.graph, roots, formulas).jumps;
}

/** What keeps the proof from ending. */
function obstacle({ problem, network, tree }: BoxSearch, gap: number): Reason {
  const cell = network.opaque.map(({ source }) => problem.formulas!.cellName(source)).find(Boolean);
  if (cell) return { kind: "opaque cell", cell };
  const { open } = tree;
  const isOpen = (j: number) => open.some(({ lower, upper }) => upper[j] - lower[j] === Infinity);
  const inputs = problem.inputs.filter((_, j) => isOpen(j)).map(({ name }) => name);
  return inputs.length ? { kind: "needs bounds", inputs } : { kind: "proof unfinished", gap };
}

async function withoutPoint(
  search: BoxSearch,
  settings: Settings,
  oracle: Oracle,
  rival: Solution | null,
): Promise<Solution> {
  const { problem, tree } = search;
  const iterations = tree.splits + 1;
  if (!tree.isClosed) {
    if (rival && !rival.point) return rival;
    if (settings.outOfTime?.())
      return solutionOf({
        status: "stopped",
        reasons: [{ kind: "time limit", hasPoint: false }],
        iterations,
      });
    const constraints = problem.constraints.filter(({ shape }) => !shape.linear).map(({ name }) => name);
    return solutionOf({
      status: "infeasible",
      reasons: [{ kind: "no point found", constraints }],
      iterations,
    });
  }
  const { conflict, needsWhole } = await oracle(irreducibleConflict(problem, settings));
  if (conflict.length === 0) {
    const pointWithoutValue = problem.inputs.map(({ start }) => start);
    return solutionOf({ status: "error", reasons: [{ kind: "no value" }], pointWithoutValue });
  }
  const inputs = problem.inputs.filter(({ whole }) => whole).map(({ name }) => name);
  const constraints = constraintNames(problem, conflict);
  const reasons: Reason[] = [
    needsWhole ? { kind: "no whole point", inputs, constraints } : { kind: "conflict", constraints },
  ];
  return solutionOf({ status: "infeasible", certificate: "branching", conflict, reasons, iterations });
}
