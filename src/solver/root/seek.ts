import { whyNoLinearPart } from "../presolve/conflict.js";
import { withLinearEqualities } from "../presolve/linear-equalities.js";
import { boundsOf, linearPart, linearRows } from "../presolve/linear-part.js";
import { Halt, type Trial } from "../local/local-problem.js";
import { tidy } from "../local/tidy.js";
import { noFeasiblePoint } from "../local/wording.js";
import type { Problem, Search, Settings } from "../problem.js";
import type { Solution } from "../result.js";
import { figure, listed, NO_VALUE, outOfTime } from "../wording.js";
import { Gauge } from "./gauge.js";
import { nearbyMiss, nearestMiss, nearestOnTarget, remoteness, type Reached } from "./restate.js";
import { scan } from "./scan.js";

type Verdict = Pick<Solution, "status"> & Partial<Solution>;

/** The share of an input's size that a short stretch of equal values may span. */
const SHORT = 1e-3;

/** Finds inputs at which the objective equals the target: of several, those nearest the present values. */
export function* seek(stated: Problem, target: number, settings: Settings): Search<Solution> {
  const nothing = { message: "", convexity: null, point: null, value: null, bound: null, region: null };
  const verdict = yield* judge(yield* withLinearEqualities(stated), target, settings);
  return { ...nothing, prices: [], iterations: 0, steps: [], ...verdict };
}

function* judge(problem: Problem, target: number, settings: Settings): Search<Verdict> {
  if (!linearPart(problem)) return whyNoLinearPart(problem);
  const gauge = new Gauge(withWholeStarts(problem), target, settings);
  try {
    return yield* new Seeker(gauge).run();
  } catch (halt) {
    if (!(halt instanceof Halt)) throw halt;
    const { point = null, value = null } = gauge.nearest ?? {};
    const miss = value === null ? undefined : Math.abs(value - target);
    return { status: "stopped", point, value, miss, message: outOfTime(point !== null) };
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
  /** A point that is on target only because an input has gone so far that the difference rounds away. */
  private faded: { input: number; trial: Trial } | null = null;

  constructor(private readonly gauge: Gauge) {}

  *run(): Search<Verdict> {
    const { gauge } = this;
    const { terrain } = gauge;
    const start = yield* gauge.probeOne(terrain.start);
    this.startValue = start.value;
    if (gauge.holds(start) && gauge.distance(start) <= 1e-15 * Math.abs(gauge.target))
      return { status: "optimal", point: start.point, value: start.value };

    const isLine = terrain.free.length === 1;
    const accept = (trial: Trial): Search<boolean> => this.accepts(trial, gauge.holds(trial));
    let found = isLine ? yield* scan(gauge, start, accept) : null;
    if (!isLine && terrain.free.length > 0) found = yield* this.searchAround();
    if (found) return yield* this.met(found);

    const reached = yield* nearestMiss(gauge);
    found = yield* this.check(reached);
    if (found) return yield* this.met(found);
    if (terrain.settings.outOfTime?.()) throw new Halt("time");
    if (!this.faded && (yield* gauge.stepsOver())) {
      const nearest = gauge.nearest!;
      return (yield* this.accepts(nearest, true))
        ? yield* this.met(nearest)
        : yield* this.steppedOver(nearest);
    }
    return this.missed(reached);
  }

  private *searchAround(): Search<Trial | null> {
    const { gauge } = this;
    const first = yield* this.check(yield* nearestOnTarget(gauge));
    const second = yield* this.check(yield* nearbyMiss(gauge));
    if (!first || !second) return first ?? second;
    return remoteness(gauge.terrain, second.point) < 0.999 * remoteness(gauge.terrain, first.point)
      ? second
      : first;
  }

  private *check({ point }: Reached): Search<Trial | null> {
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
    const message = `The cell steps over the target ${figure(target, 15)}. This is the nearest that was found, and Gap is the miss.`;
    return { status: "stopped", point, value, miss: Math.abs(value - target), message };
  }

  /**
   * The point in round numbers that do as well. A short stretch of equal values, such as a cent, stands for its
   * roundest number. Of a long one the near end is wanted, so only its last digits may change.
   */
  private *rounded(found: Trial): Search<Trial> {
    const { gauge } = this;
    const { terrain } = gauge;
    terrain.mayHalt = false;
    const allowed = Math.max(gauge.distance(found), Number.EPSILON * Math.abs(gauge.target));
    const sizes = found.point.map((x, i) => Math.max(Math.abs(x), Math.abs(terrain.start[i]) || 1));
    const onward = found.point.map((x, i) => x + 2 * SHORT * sizes[i] * Math.sign(x - terrain.start[i]));
    const isLong = gauge.distance(yield* terrain.probeOne(onward)) <= allowed;
    const isNear = ({ point }: Trial): boolean =>
      point.every((x, i) => Math.abs(x - found.point[i]) <= (isLong ? 1e-9 : SHORT) * sizes[i]);
    return yield* tidy(terrain, found, (trial) => gauge.distance(trial) <= allowed && isNear(trial));
  }

  private missed({ conflict, isCertain }: Reached): Verdict {
    const { terrain, nearest, target } = this.gauge;
    const { problem } = terrain;
    if (!nearest && !conflict)
      return { status: "error", message: NO_VALUE, pointWithoutValue: terrain.start };
    if (!nearest) return { status: "infeasible", conflict, message: noFeasiblePoint(problem, conflict!) };
    const goal = figure(target, 15);
    if (this.faded) {
      const { input, trial } = this.faded;
      const way = trial.point[input] > terrain.start[input] ? "grows" : "falls";
      const message = `The value comes ever nearer to ${goal} as ${problem.inputs[input].name} ${way}, but never reaches it.`;
      return { status: "infeasible", message };
    }
    // Enough digits to tell the nearest value from the target.
    const digits = Math.min(
      Math.max(Math.ceil(Math.log10(Math.abs(target / (nearest.value - target)))) + 3, 6),
      17,
    );
    const where = listed(problem.inputs.map(({ name }, i) => `${name} = ${figure(nearest.point[i])}`));
    const claim = isCertain
      ? `The target ${goal} is out of reach`
      : `No inputs were found that reach the target ${goal}`;
    return {
      status: "infeasible",
      message: `${claim}. The nearest value is ${figure(nearest.value, digits)}, with ${where}.`,
    };
  }
}
