import { NINE_DIGITS } from "../gap-tolerance.js";
import type { Linear, Point, Search } from "../problem.js";
import { tryEveryChoice } from "./enumerate.js";
import { countIn, roundUp, sidesOfBox, stepOf, tightenedRows } from "./lattice.js";
import { type Relaxation, relaxLinearly } from "./linear-relaxation.js";
import { type Brancher, type Part, Tree } from "./tree.js";
import type { Trials } from "./trials.js";

const MOST_PARTS = 20_000;
/** An unbounded region may hold no whole point, and then no amount of branching shows it. */
const MOST_PARTS_WITHOUT_POINT = 2_000;
/** Where a part's solution is no bound, branching only suggests points. */
const MOST_PARTS_WITHOUT_BOUND = 24;
/** Trying a few whole points costs less than one solve. */
const MOST_TRIED_OUTRIGHT = 16;
/** After how many parts the whole points round one are all tried, and how far round. */
const SWEEP = { every: 40, until: 400, reach: 2 };

/** A box of whole values that has not been solved yet. Its bound and start are its parent's. */
interface WholePart extends Part {
  readonly start: Point;
}

/** Branching for a model that is known only by its values: each part is solved with fractions allowed. */
export class WholeBrancher implements Brancher<WholePart> {
  /** Whether the parts have behaved as those of a convex model do. If not, the bound means nothing. */
  isSound = true;
  /** The least bound of the parts that are finished with. */
  private closedBound = Infinity;
  /** The largest gap that a solve called closed: rounding noise allows no better. */
  private noise = 0;
  private readonly tree = new Tree<WholePart>(this);
  private readonly rows: readonly Linear[];
  private readonly objectiveStep: number;

  /** @param root solves the whole problem with fractions allowed. */
  constructor(
    private readonly trials: Trials,
    private readonly root: Relaxation,
  ) {
    const { problem } = trials;
    this.rows = tightenedRows(problem);
    this.objectiveStep = problem.objective.linear
      ? stepOf(problem, problem.objective.linear.coefficients)
      : 0;
  }

  /** No whole point is lower, if the model is convex. Infinity: there is no whole point. */
  get bound(): number {
    return Math.min(this.tree.bound, this.closedBound);
  }

  /** The gap that counts as closed. */
  get tolerance(): number {
    const { settings, best } = this.trials;
    return settings.eps ?? Math.max(NINE_DIGITS * Math.abs(best?.value ?? 0), 2 * this.noise);
  }

  get cutOff(): number {
    const { best } = this.trials;
    return best ? best.value - this.tolerance * (1 - 1e-6) : Infinity;
  }

  /** Returns whether every part was finished with. */
  *run(): Search<boolean> {
    const { trials, tree, root } = this;
    const parts = yield* this.settle({ ...trials.box, bound: -Infinity, start: root.point! }, root);
    parts.forEach((part) => tree.add(part));
    yield* tree.grow(() => !trials.runaway && tree.splits < this.allowance && !trials.isOutOfTime);
    return !tree.canGoOn || trials.runaway !== null;
  }

  *split(part: WholePart): Search<WholePart[]> {
    const { trials } = this;
    const solved = this.tree.splits + 1;
    if (solved % SWEEP.every === 0 && solved <= SWEEP.until) yield* this.sweepIfStuck(part);
    const isSmall = trials.isAllWhole && countIn(part, trials.whole) <= MOST_TRIED_OUTRIGHT;
    if (isSmall) return this.close(yield* tryEveryChoice(trials, part));
    const rows = [...this.rows, ...sidesOfBox(part)];
    return yield* this.settle(
      part,
      relaxLinearly(trials.problem, rows) ?? (yield* trials.relax(rows, part.start)),
    );
  }

  /** Where bounds don't rise, as in matching a total, only a lucky point ends the search. Trying many is cheap. */
  private *sweepIfStuck({ bound, start }: WholePart): Search<void> {
    const { root } = this;
    const { best, box, isAllWhole, settings } = this.trials;
    if (!best || !isAllWhole || settings.frugal || root.bound === null) return;
    if (bound - root.bound > 1e-3 * (best.value - root.bound)) return;
    const lower = start.map((x, i) => Math.max(box.lower[i], Math.round(x) - SWEEP.reach));
    const upper = lower.map((x, i) => Math.min(box.upper[i], x + 2 * SWEEP.reach));
    yield* tryEveryChoice(this.trials, { lower, upper });
  }

  private get allowance(): number {
    const { best, box, whole } = this.trials;
    if (!this.isSound) return MOST_PARTS_WITHOUT_BOUND;
    return best || countIn(box, whole) < Infinity ? MOST_PARTS : MOST_PARTS_WITHOUT_POINT;
  }

  private *settle(part: WholePart, solution: Relaxation): Search<WholePart[]> {
    const { status, point, value } = solution;
    const isUnclear = status !== "infeasible" && solution.bound === null && !this.trials.isOutOfTime;
    if (solution.convexity === "violated" || (isUnclear && !this.trials.isProved)) this.isSound = false;
    if (status === "infeasible" || status === "error") return [];
    if (!point) return this.close(part.bound);
    if (status === "optimal") this.noise = Math.max(this.noise, value! - solution.bound!);
    const own = status === "local" ? value! : (solution.bound ?? -Infinity);
    const bound = Math.max(part.bound, this.nextAttainable(own));
    if (bound >= this.cutOff) return this.close(bound);

    const { trials } = this;
    const input = this.mostFractional(part, point);
    const [trial] = yield* trials.attempt([point]);
    if (input < 0) return this.close(Math.max(bound, trial.bound));
    if (bound >= this.cutOff) return this.close(bound);
    const split = Math.min(Math.max(Math.floor(point[input]), part.lower[input]), part.upper[input] - 1);
    const moved = (ends: Point, to: number): Point => ends.map((end, i) => (i === input ? to : end));
    return [
      { lower: part.lower, upper: moved(part.upper, split), bound, start: point },
      { lower: moved(part.lower, split + 1), upper: part.upper, bound, start: point },
    ];
  }

  /** −1 if the part leaves no choice. */
  private mostFractional({ lower, upper }: Part, point: Point): number {
    const fraction = (input: number): number => Math.abs(point[input] - Math.round(point[input]));
    const choices = this.trials.whole.filter((input) => lower[input] < upper[input]);
    return choices.reduce((best, input) => (best < 0 || fraction(input) > fraction(best) ? input : best), -1);
  }

  /** A linear objective on whole inputs moves in steps, so a bound between two of them rises to the next. */
  private nextAttainable(bound: number): number {
    if (this.objectiveStep === 0 || bound === -Infinity) return bound;
    const { constant } = this.trials.problem.objective.linear!;
    const rounding = 1e-12 * (Math.abs(bound) + Math.abs(constant));
    return Math.max(
      bound,
      constant + this.objectiveStep * roundUp((bound - rounding - constant) / this.objectiveStep) - rounding,
    );
  }

  /** Finishes with a part, which leaves none to solve. */
  private close(bound: number): WholePart[] {
    this.closedBound = Math.min(this.closedBound, bound);
    return [];
  }
}
