import { curvedConflict } from "./curved-conflict.js";
import { searchBySections, type SectionsResult } from "./cutting-plane/centred-sections.js";
import { Evaluator, OBJECTIVE } from "./evaluation.js";
import { whyNoLinearPart } from "./presolve/conflict.js";
import { withLinearEqualities } from "./presolve/linear-equalities.js";
import { linearPart, type LinearPart } from "./presolve/linear-part.js";
import type { Point, Problem, Search, Settings } from "./problem.js";
import { constraintNames } from "./reasons/common-reasons.js";
import type { Reason } from "./reasons/index.js";
import { solutionOf, type Solution, type Verdict } from "./result.js";
import type { Step } from "./step.js";

/** With eps left to us, a gap of up to this many times the noise is all that the noise allows. */
const NOISY_GAP = 1e5;

/** What was known when centred sections gave a problem up, for a search that needs no convexity to go on from. */
export interface Unsettled {
  readonly why: Reason;
  /** With any equalities that were found to be linear. */
  readonly problem: Problem;
  readonly point: Point | null;
  readonly steps: readonly Step[];
  readonly iterations: number;
}

/**
 * Takes out the linear constraints, searches what is left by centred sections, and says what that shows.
 * @param challenge may overturn the result, where convexity was only tested.
 */
export function* solveBySections(
  stated: Problem,
  settings: Settings,
  challenge?: (result: SectionsResult, settings: Settings) => Search<SectionsResult>,
): Search<Solution | Unsettled> {
  const problem = yield* withLinearEqualities(stated);
  const part = linearPart(problem);
  if (!part) return solutionOf(whyNoLinearPart(problem));
  if (part.space.free.length === 0) return solutionOf(yield* atOnlyPoint(problem, part, settings));
  const curved = problem.constraints.find(({ equality, shape }) => equality && !shape.linear);
  if (curved)
    return {
      why: { kind: "curved equality", constraint: curved.name },
      problem,
      point: null,
      steps: [],
      iterations: 0,
    };

  const found = yield* searchBySections(problem, part, settings);
  const result = challenge ? yield* challenge(found, settings) : found;
  const { ending, evaluator, log, region, tested } = result;
  const { iterations, steps } = log;
  const unsettled = { iterations, steps, problem, point: evaluator.best?.point ?? null };
  if (ending.kind === "no room") return { ...unsettled, why: { kind: "no room" } };
  if (ending.kind === "not convex") {
    const { source, sign, point } = ending.violation;
    const constraint = source > OBJECTIVE ? problem.constraints[source - 1].name : null;
    const why: Reason = { kind: "not convex", sign, constraint, point };
    return { ...unsettled, why, problem: sign === "not linear" ? stated : problem };
  }
  const convexity = tested || problem !== stated ? "tested" : "proved";
  const verdict =
    ending.kind === "empty" ? yield* infeasible(problem, settings) : verdictOn(result, part, settings);
  const certificate = verdict.status === "infeasible" && convexity === "proved" ? "convexity" : undefined;
  return solutionOf({ convexity, certificate, iterations, steps, region, ...verdict });
}

function verdictOn(
  { ending, evaluator, gap, tested }: SectionsResult,
  part: LinearPart,
  { eps }: Settings,
): Verdict {
  const { problem, best } = evaluator;
  const answer = best && {
    point: best.point,
    value: gap.best,
    evaluation: best,
    bound: gap.bound > -Infinity ? Math.min(gap.bound, gap.best) : null,
  };
  switch (ending.kind) {
    case "closed": {
      const wall = ending.flatTowards;
      const reasons: Reason[] = wall
        ? [{ kind: "as good far away", input: problem.inputs[wall.input].name, direction: wall.direction }]
        : [];
      return { status: "optimal", ...answer, reasons };
    }
    case "noise": {
      const left = gap.best - gap.bound;
      if (eps === undefined && left <= gap.allowedByNoise(NOISY_GAP)) return { status: "optimal", ...answer };
      return { status: "stopped", ...answer, reasons: [{ kind: "noise", gap: left }] };
    }
    case "time": {
      // Convexity was not tested to the end, so the bound can't be relied on.
      const doubts = tested && { bound: null, convexity: null };
      return { status: "stopped", ...answer, ...doubts, reasons: [{ kind: "time limit", hasPoint: !!best }] };
    }
    case "runaway": {
      // Of inputs that run away together, one that falls is the likely cause: its lower bound was forgotten.
      const falling = best!.point.findIndex((x, i) => x < -1e9 && part.lower[i] === -Infinity);
      const { input, direction } =
        ending.wall.direction > 0 && falling >= 0
          ? ({ input: falling, direction: -1 } as const)
          : ending.wall;
      const reasons: Reason[] = [{ kind: "runs away", input: problem.inputs[input].name, direction }];
      return { status: "unbounded", runaway: { input, direction }, reasons };
    }
    default:
      return noValueAt(part.inside);
  }
}

function* atOnlyPoint(problem: Problem, part: LinearPart, settings: Settings): Search<Verdict> {
  const { point, levels, hasValue, broken } = yield* new Evaluator(problem, part).at(part.inside);
  if (!hasValue) return noValueAt(point);
  if (broken.length > 0) return { ...(yield* infeasible(problem, settings)), certificate: "convexity" };
  return {
    status: "optimal",
    reasons: [{ kind: "only point" }],
    convexity: "proved",
    point,
    value: levels[OBJECTIVE],
    bound: levels[OBJECTIVE],
    region: settings.record ? { dimension: 0, vertices: [point], faces: [] } : null,
  };
}

function* infeasible(problem: Problem, settings: Settings): Search<Verdict> {
  const conflict = yield* curvedConflict(problem, settings);
  return {
    status: "infeasible",
    conflict,
    reasons: [{ kind: "conflict", constraints: constraintNames(problem, conflict) }],
  };
}

function noValueAt(point: Point): Verdict {
  return { status: "error", convexity: null, reasons: [{ kind: "no value" }], pointWithoutValue: point };
}
