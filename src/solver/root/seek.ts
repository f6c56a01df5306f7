import { smoothnessOf } from "../../ir/analysis/smoothness.js";
import { Halt, type Trial } from "../local/local-problem.js";
import { tidy } from "../local/tidy.js";
import { whyNoLinearPart } from "../presolve/conflict.js";
import { withLinearEqualities } from "../presolve/linear-equalities.js";
import { boundsOf, linearPart, linearRows } from "../presolve/linear-part.js";
import {
  hasWholeInputs,
  MOST_INPUTS,
  type Point,
  type Problem,
  type Search,
  type Settings,
} from "../problem.js";
import { constraintNames } from "../reasons/common-reasons.js";
import { solutionOf, type Solution, type Verdict } from "../result.js";
import { Gauge } from "./gauge.js";
import { byBranching, byDescent, bySearch, type Reached } from "./minimise-restated.js";
import { extreme, leastDistance, leastMiss, remoteness } from "./restate.js";
import { scan } from "./scan.js";

/** The share of an input's size that a short stretch of equal values may span. */
const SHORT = 1e-3;

/** Finds inputs at which the objective equals the target: of several, those nearest the present values. */
export function* seek(stated: Problem, target: number, settings: Settings): Search<Solution> {
  const problem = stated.formulas ? stated : yield* withLinearEqualities(stated);
  return solutionOf(yield* judge(problem, target, settings));
}

function* judge(problem: Problem, target: number, settings: Settings): Search<Verdict> {
  if (problem.inputs.length <= MOST_INPUTS && !linearPart(problem)) return whyNoLinearPart(problem);
  const gauge = new Gauge(withWholeStarts(problem), target, settings);
  try {
    return yield* new Seeker(gauge).run();
  } catch (halt) {
    if (!(halt instanceof Halt)) throw halt;
    const { point = null, value = null } = gauge.nearest ?? {};
    const miss = value === null ? undefined : Math.abs(value - target);
    return {
      status: "stopped",
      point,
      value,
      miss,
      reasons: [{ kind: "time limit", hasPoint: point !== null }],
    };
  }
}

/** A whole input starts at a whole value that its bounds allow. */
function withWholeStarts(problem: Problem): Problem {
  const { lower, upper } = boundsOf(linearRows(problem), problem.inputs.length);
  const inputs = problem.inputs.map((input, i) => {
    const start = Math.min(Math.max(Math.round(input.start), Math.ceil(lower[i])), Math.floor(upper[i])) + 0;
    return input.whole ? { ...input, start } : input;
  });
  return { ...problem, inputs };
}

class Seeker {
  private startValue = 1;
  /** Whether branching has proved that no feasible point meets the target. */
  private isOutOfReach = false;
  /** A point that is on target only because an input has gone so far that the difference rounds away. */
  private faded: { input: number; trial: Trial } | null = null;

  constructor(private readonly gauge: Gauge) {}

  *run(): Search<Verdict> {
    const { gauge } = this;
    const { task } = gauge;
    const start = yield* gauge.probeOne(task.start);
    this.startValue = start.value;
    if (gauge.holds(start) && gauge.distance(start) <= 1e-15 * Math.abs(gauge.target))
      return { status: "optimal", point: start.point, value: start.value };

    let found =
      task.free.length === 1
        ? yield* scan(gauge, start, (trial) => this.accepts(trial, gauge.holds(trial)))
        : null;
    // A scan finds the nearest root of a smooth cell, but can pass over a step that only touches the target.
    if (!found || !this.isSmooth) found = yield* this.nearestOnTarget(start, found);
    if (found) return yield* this.met(found);

    const reached = yield* this.nearestMiss();
    found = yield* this.check(reached.point);
    if (found) return yield* this.met(found);
    if (task.settings.outOfTime?.()) throw new Halt("time");
    if (this.faded || !(yield* gauge.stepsOver())) return this.missed(reached);
    const nearest = gauge.nearest!;
    return (yield* this.accepts(nearest, true)) ? yield* this.met(nearest) : yield* this.steppedOver(nearest);
  }

  /** As far as is known: nothing is, without formulas. */
  private get isSmooth(): boolean {
    const { problem } = this.gauge.task;
    const { formulas } = problem;
    if (!formulas) return true;
    const roots = [formulas.objective, ...formulas.constraints.flatMap(({ left, right }) => [left, right])];
    const { jumps, kinks } = smoothnessOf(formulas.program.graph, roots, formulas);
    return !jumps && !kinks && !hasWholeInputs(problem);
  }

  /** The nearest point on target that branching or searching finds, unless it is no nearer than one already known. */
  private *nearestOnTarget(start: Trial, known: Trial | null): Search<Trial | null> {
    const { gauge } = this;
    const { task } = gauge;
    const { problem, settings } = task;
    const restated = leastDistance(gauge);
    const isLine = task.free.length <= 1;
    let found = known;
    if (problem.formulas) {
      if (!isLine) found = yield* this.nearer(found, yield* byDescent(restated, settings, start.point));
      const { point, isCertain } = yield* byBranching(restated, settings, found ? [found.point] : []);
      this.isOutOfReach = !!isCertain && !point;
      if (point && !isLine) found = yield* this.nearer(found, yield* byDescent(restated, settings, point));
      found = yield* this.nearer(found, point);
    }
    if (isLine || this.isOutOfReach) return found;
    // A target that the value only touches, as a sum of squared equations touches 0, has no slope to hold a search on it.
    const toward = problem.formulas ? extreme(gauge, start.value > gauge.target ? 1 : -1) : leastMiss(gauge);
    found = yield* this.nearer(found, yield* byDescent(toward, settings, start.point));
    if (found && problem.formulas) return found;
    return yield* this.nearer(found, (yield* bySearch(restated, settings)).point);
  }

  /** The model at a feasible point, if it meets the target nearer than the known one does, or as near and more closely. */
  private *nearer(known: Trial | null, point: Point | null): Search<Trial | null> {
    const { gauge } = this;
    const share = known && point ? remoteness(gauge.task, point) / remoteness(gauge.task, known.point) : 0;
    const trial = share < 1.001 ? yield* this.check(point) : null;
    if (!trial || !known) return trial ?? known;
    const isCloser = gauge.distance(trial) < 1e-2 * gauge.distance(known) && gauge.target === 0;
    return share < 1 - 1e-7 || isCloser ? trial : known;
  }

  /** The feasible point whose value is nearest the target. The gauge takes note of any others on the way. */
  private *nearestMiss(): Search<Reached> {
    const { gauge } = this;
    const { problem, settings } = gauge.task;
    const restated = leastMiss(gauge);
    if (problem.formulas && !this.isSmooth) {
      const reached = yield* byBranching(restated, settings, gauge.nearest ? [gauge.nearest.point] : []);
      if (reached.point && reached.isCertain) return { point: reached.point };
      yield* this.check(reached.point);
    } else if (problem.formulas && gauge.side) {
      const reached = yield* bySearch(extreme(gauge, gauge.side), settings, gauge.side * gauge.target);
      const isMet = yield* this.check(reached.point);
      if (isMet || gauge.side) return reached;
    }
    return yield* bySearch(restated, settings, 0);
  }

  /** The model at a feasible point, if it meets the target there. */
  private *check(point: Point | null): Search<Trial | null> {
    if (!point) return null;
    const trial = yield* this.gauge.probeOne(point);
    this.gauge.offer(trial);
    return (yield* this.accepts(trial, true)) ? trial : null;
  }

  private *accepts(trial: Trial, isFeasible: boolean): Search<boolean> {
    if (!isFeasible || !(yield* this.gauge.isMet(trial))) return false;
    const input = yield* this.gauge.fadingInput(trial, this.startValue);
    if (input !== undefined) this.faded ??= { input, trial };
    return input === undefined;
  }

  private *met(found: Trial): Search<Verdict> {
    const { point, value } = yield* this.rounded(found);
    return { status: "optimal", point, value };
  }

  private *steppedOver(nearest: Trial): Search<Verdict> {
    const { point, value } = yield* this.rounded(nearest);
    const { target } = this.gauge;
    return {
      status: "stopped",
      point,
      value,
      miss: Math.abs(value - target),
      reasons: [{ kind: "steps over", target }],
    };
  }

  /**
   * The point in round numbers that do as well. A short stretch of equal values, such as a cent, stands for its
   * roundest number. Of a long one the near end is wanted, so only its last digits may change.
   */
  private *rounded(found: Trial): Search<Trial> {
    const { gauge } = this;
    const { task } = gauge;
    task.mayHalt = false;
    const allowed = Math.max(gauge.distance(found), Number.EPSILON * Math.abs(gauge.target));
    const sizes = found.point.map((x, i) => Math.max(Math.abs(x), Math.abs(task.start[i]) || 1));
    const onward = found.point.map((x, i) => x + 2 * SHORT * sizes[i] * Math.sign(x - task.start[i]));
    const isLong = gauge.distance(yield* task.probeOne(onward)) <= allowed;
    const isNear = ({ point }: Trial): boolean =>
      point.every((x, i) => Math.abs(x - found.point[i]) <= (isLong ? 1e-9 : SHORT) * sizes[i]);
    return yield* tidy(task, found, (trial) => gauge.distance(trial) <= allowed && isNear(trial));
  }

  private missed({ conflict, isCertain }: Reached): Verdict {
    const { task, nearest, target } = this.gauge;
    const { problem } = task;
    if (!nearest && !conflict)
      return { status: "error", reasons: [{ kind: "no value" }], pointWithoutValue: task.start };
    if (!nearest) {
      const constraints = constraintNames(problem, conflict!);
      return { status: "infeasible", conflict, reasons: [{ kind: "no point found", constraints }] };
    }
    if (this.faded) {
      const { input, trial } = this.faded;
      const direction = trial.point[input] > task.start[input] ? 1 : -1;
      return {
        status: "infeasible",
        reasons: [{ kind: "never reaches", target, input: problem.inputs[input].name, direction }],
      };
    }
    const isProved = this.isOutOfReach || !!isCertain;
    const inputs = problem.inputs.map(({ name }, i) => ({ name, value: nearest.point[i] }));
    return {
      status: "infeasible",
      certificate: isProved ? "branching" : null,
      reasons: [{ kind: "target missed", target, isProved, nearest: nearest.value, inputs }],
    };
  }
}
