import { sketchOf } from "../../geometry/outline.js";
import type { Point, Settings } from "../problem.js";
import type { Reason } from "../reasons/index.js";
import { solutionOf, type Solution } from "../result.js";
import { DualAscent, type Ending } from "./dual-ascent.js";
import { BlockFailure, Dual, type LoadGeneral, OutOfTime } from "./dual.js";
import { conflictOf } from "./feasibility.js";
import { FLAT } from "./subproblem.js";
import { rangesOf } from "./multiplier-ranges.js";
import { bestNearby } from "./nearby.js";
import { pricesOf } from "./prices.js";
import { check, type Feasible, isNoWorse, tidy } from "./recover.js";
import type { SplitProblem, Work } from "./split-problem.js";

export interface Decomposition {
  /**
   * Its inputs go block after block. Its constraints are the links, then each block's own in turn.
   * Its steps are in the multipliers' space, where `best` rises and `bound` is a ceiling on it.
   */
  readonly solution: Solution;
  /** The best that were found, one per link. */
  readonly multipliers: Point | null;
  /** The dual function, for pictures. NaN where it has no value; null where it is too slow to draw. */
  readonly dualAt: ((multipliers: Point) => Work<number>) | null;
}

/** How closely a block is solved, as a share of the terms, when that is only to test its convexity. */
const CONFIRMED_GAP = 1e-6;
/** An answer that is below the bound by this share of the terms shows the bound to be false. */
const BEATEN = 1e-8;

/** Solves a problem of many small blocks by centred sections on its links' multipliers. */
export function decompose(
  problem: SplitProblem,
  settings: Settings,
  loadGeneral: LoadGeneral,
): Work<Decomposition> {
  return solveSplit(new Dual(problem, settings, loadGeneral), true);
}

function* solveSplit(dual: Dual, looksNearby: boolean): Work<Decomposition> {
  const { settings } = dual;
  let ascent: DualAscent | undefined;
  let outcome: Partial<Solution>;
  try {
    yield* dual.prepare();
    let ending: Ending;
    do {
      ascent = new DualAscent(dual);
      ending = yield* ascent.run();
    } while (!(yield* confirm(dual, ascent)));
    outcome = yield* conclude(dual, ascent, ending);
    if (looksNearby && outcome.status === "stopped" && dual.convexity === "violated")
      outcome = yield* improved(dual, ascent, outcome);
  } catch (error) {
    if (error instanceof BlockFailure) outcome = failureOf(dual, error);
    else if (error instanceof OutOfTime) outcome = atTimeLimit(dual, ascent);
    else throw error;
  }
  const region = settings.record && ascent?.region ? sketchOf(ascent.region.set.region) : null;
  const history = { iterations: ascent?.iterations ?? 0, steps: ascent?.log.steps ?? [], region };
  const isDrawable = ascent?.region && ascent.best && dual.isQuick;
  return {
    solution: solutionOf({ status: "stopped", ...outcome, ...history }),
    multipliers: ascent?.answer ? ascent.multipliers : null,
    dualAt: isDrawable ? dualFunction(dual, ascent!.size) : null,
  };
}

function confirm(dual: Dual, { multipliers, size, scales }: DualAscent): Work<boolean> {
  return dual.confirm([1, ...multipliers], CONFIRMED_GAP * (size || scales.objective));
}

function dualFunction(dual: Dual, size: number): Decomposition["dualAt"] {
  // A picture may be drawn long after the time limit.
  dual.settings = {};
  return function* (multipliers) {
    if (dual.problem.links.some(({ equality }, link) => !equality && multipliers[link] < 0)) return NaN;
    const { bound } = yield* dual.reply([1, ...multipliers], FLAT * size);
    return Number.isFinite(bound) ? bound : NaN;
  };
}

function* conclude(dual: Dual, ascent: DualAscent, ending: Ending): Work<Partial<Solution>> {
  if (ending === "infeasible") return infeasible(dual, yield* conflictOf(dual, ascent.columns));
  if (ending !== "settled" && (yield* fallsForEver(dual, ascent, ending.descent)))
    return unbounded(dual, ending.descent);
  if (!ascent.answer)
    return { status: "error", reasons: [{ kind: "links unmet", links: namesOf(dual.problem.links) }] };

  const closed = ending === "settled" && (ascent.gap <= ascent.eps || (yield* ascent.isDownToRounding()));
  const ranges = closed ? yield* inTime(rangesOf(dual, ascent, ascent.answer)) : null;
  // The probes for the prices lie close round the best multipliers, so they mix the cleanest answer.
  yield* ascent.mix(ascent.multipliers);
  const answer = (ascent.answer = yield* tidy(dual, ascent.answer));
  const prices =
    (yield* inTime(pricesOf(dual, ascent, answer, ranges))) ?? (yield* pricesOf(dual, ascent, answer, null));
  return { ...foundBy(dual, ascent), prices, ...verdictOn(dual, ascent, closed) };
}

function* improved(dual: Dual, ascent: DualAscent, mixed: Partial<Solution>): Work<Partial<Solution>> {
  const found = yield* bestNearby(dual, [mixed.point!, ...ascent.choices], function* (problem) {
    return (yield* solveSplit(
      new Dual(problem, { ...dual.settings, record: false }, dual.loadGeneral),
      false,
    )).solution;
  });
  const { size, eps, bound } = ascent;
  if (!found || found.value! > mixed.value! + Math.max(eps, FLAT * size)) return mixed;
  const { point, value, status } = found;
  const gap = Math.max(0, value! - bound);
  if (status !== "local") return { ...mixed, point, value, ...verdictOn(dual, { gap, size }, false) };
  const reasons: Reason[] = [notConvex(dual), { kind: "blocks settled nearby", gap }];
  return { ...mixed, point, value, status, reasons, prices: found.prices };
}

function verdictOn(
  dual: Dual,
  { gap, size }: Pick<DualAscent, "gap" | "size">,
  closed: boolean,
): Partial<Solution> {
  if (dual.convexity === "violated") {
    const advice: Reason = closed ? { kind: "blocks settled" } : { kind: "blocks unsettled", gap };
    return { status: closed ? "local" : "stopped", reasons: [notConvex(dual), advice] };
  }
  if (gap < -BEATEN * size)
    return { status: "stopped", reasons: [{ kind: "bound beaten" }], convexity: "violated", bound: null };
  return closed ? { status: "optimal" } : { status: "stopped", reasons: [{ kind: "noise", gap }] };
}

/** Null at the time limit: the answer stands without its prices. */
function* inTime<Result>(work: Work<Result>): Work<Result | null> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof OutOfTime) return null;
    throw error;
  }
}

function foundBy({ convexity }: Dual, { answer, bound }: DualAscent): Partial<Solution> {
  if (!answer) return {};
  const value = answer.values[0];
  const isBound = convexity !== "violated" && bound > -Infinity;
  return { convexity, point: [...answer.point], value, bound: isBound ? Math.min(bound, value) : null };
}

function atTimeLimit(dual: Dual, ascent: DualAscent | undefined): Partial<Solution> {
  if (!ascent?.answer) return { reasons: [{ kind: "time limit", hasPoint: false }] };
  const found = foundBy(dual, ascent);
  // The steps past eps were only for the prices.
  if (dual.convexity === "proved" && ascent.gap <= ascent.eps) return { ...found, status: "optimal" };
  // Convexity was not tested to the end, so only a proved bound can be relied on.
  const doubts = dual.convexity === "tested" && { bound: null, convexity: null };
  return { ...found, ...doubts, reasons: [{ kind: "time limit", hasPoint: true }] };
}

function infeasible(dual: Dual, conflict: number[]): Partial<Solution> {
  const links = namesOf(conflict.map((link) => dual.problem.links[link]));
  if (dual.convexity === "violated")
    return {
      status: "infeasible",
      conflict,
      reasons: [{ kind: "no point found", constraints: links }, notConvex(dual)],
    };
  const certificate = dual.convexity === "proved" ? "convexity" : "sampling";
  return { status: "infeasible", conflict, certificate, reasons: [{ kind: "links conflict", links }] };
}

/** The rays of convex blocks add up to one of the whole model. Those of other blocks need not, so it is followed to see. */
function* fallsForEver(dual: Dual, { answer }: DualAscent, descent: Float64Array): Work<boolean> {
  if (dual.convexity === "proved") return true;
  let last = answer;
  for (const length of [1, 1e3, 1e6]) {
    const next: Feasible | null =
      last &&
      (yield* check(
        dual,
        answer!.point.map((x, i) => x + length * descent[i]),
      ));
    if (!next || isNoWorse(last!, next)) return false;
    last = next;
  }
  return true;
}

function unbounded({ problem }: Dual, descent: Float64Array): Partial<Solution> {
  const longest = descent.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  // A forgotten lower bound is the likeliest cause.
  const falling = descent.findIndex((x) => x <= -1e-6 * longest);
  const input = falling >= 0 ? falling : descent.findIndex((x) => x >= 1e-6 * longest);
  const direction = falling >= 0 ? -1 : 1;
  const { name } = problem.blocks.flatMap(({ inputs }) => inputs)[input];
  return {
    status: "unbounded",
    runaway: { input, direction },
    reasons: [{ kind: "runs away", input: name, direction }],
  };
}

/** One block's failure, in the whole problem's numbering. */
function failureOf(dual: Dual, { block, solution }: BlockFailure): Partial<Solution> {
  const { links, blocks } = dual.problem;
  const first = blocks
    .slice(0, block)
    .reduce((count, { constraints }) => count + constraints.length, links.length);
  const { status, reasons, certificate, conflict, pointWithoutValue } = solution;
  // A block that runs away by itself may yet be held by the links; without its ray there is no telling.
  if (status === "unbounded")
    return {
      status: "error",
      reasons: [{ kind: "block needs limits", inputs: namesOf(blocks[block].inputs) }],
    };
  const starts = dual.evaluators.map((evaluator) => evaluator.start());
  return {
    status,
    reasons,
    certificate,
    conflict: conflict?.map((constraint) => first + constraint),
    pointWithoutValue:
      pointWithoutValue && starts.flatMap((start, at) => (at === block ? pointWithoutValue : start)),
  };
}

function notConvex({ problem, bentBlock }: Dual): Reason {
  return { kind: "block not convex", inputs: namesOf(problem.blocks[bentBlock].inputs) };
}

const namesOf = (named: readonly { name: string }[]): string[] => named.map(({ name }) => name);
