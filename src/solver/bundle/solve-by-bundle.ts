// A convex model of more inputs than centred sections can take. SQP finds the best point, and a bundle method with
// a box for its trust region (the boxstep method) proves it: subgradients are gathered round the point until some
// mixture of their planes is level. That mixture is a bound everywhere, even for inputs that have no bounds.
import { type Cut, CutProgram } from "../../numerics/cut-program.js";
import { between, filled } from "../../numerics/vectors.js";
import type { Outcome, Solve } from "../dispatch.js";
import { type Evaluation, evaluationOf, isFeasible, isGain, OBJECTIVE } from "../evaluation.js";
import { NINE_DIGITS, SIX_DIGITS } from "../gap-tolerance.js";
import { descend } from "../local/gradient/descend.js";
import { FAR_VALUE } from "../local/gradient/sqp.js";
import type { Point, Problem, Search, Settings } from "../problem.js";
import { solutionOf } from "../result.js";
import { pricesAt } from "../sensitivity/multiplier-prices.js";
import { SubgradientOracle } from "./subgradient-oracle.js";

/** In multiplications: for the first descent, for nine digits, and for six after that. */
const WORK = { descent: 4e9, patient: 1e9, whole: 4e9 };
/** The gap can't be less than this many times the rounding. */
const NOISE = 64;
/** The box grows by this factor when its walls are all that holds the planes up. */
const GROWTH = 4;
const MOST_GROWTHS = 24;
/** A cut is first tried this share of the way from the best point to the planes' lowest, which damps their zigzag. */
const IN_OUT = 0.3;

export const solveByBundle: Solve = (problem, settings, oracle) => oracle(search(problem, settings));

function* search(problem: Problem, settings: Settings): Search<Outcome> {
  const start = problem.inputs.map((input) => input.start);
  const effort = {
    mostSteps: 300 + 40 * start.length,
    mostWork: WORK.descent,
    outOfTime: settings.outOfTime,
  };
  const { minimum } = descend(problem, start, effort);
  if (!minimum || minimum.value < FAR_VALUE) return null;
  const proof = new Boxstep(problem, settings, minimum.point, minimum.multipliers);
  if (!isFeasible(proof.best) || !proof.surround()) return null;
  let iterations = 0;
  for (
    ;
    !proof.isClosed && proof.work < WORK.whole && !settings.outOfTime?.() && proof.step();
    iterations++
  ) {
    if (proof.work > WORK.patient) proof.digits = SIX_DIGITS;
    if (iterations % 16 === 0) yield [];
  }
  proof.digits = SIX_DIGITS;
  const { best, bound, value, isClosed } = proof;
  const solution = solutionOf({
    status: isClosed ? "optimal" : "stopped",
    reasons: isClosed
      ? []
      : [
          settings.outOfTime?.()
            ? { kind: "time limit", hasPoint: true }
            : { kind: "noise", gap: value - bound },
        ],
    convexity: "proved",
    point: best.point,
    value,
    bound: bound > -Infinity ? Math.min(bound, value) : null,
    prices: pricesAt(problem, best.point, isClosed ? proof.multipliers() : undefined),
    iterations,
  });
  // Without a bound it may be running away, which the local search can tell.
  return bound > -Infinity || settings.outOfTime?.() ? solution : { handOn: solution };
}

class Boxstep {
  best: Evaluation;
  bound = -Infinity;
  digits = NINE_DIGITS;
  private readonly subgradients: SubgradientOracle;
  /** The box's half-widths. */
  private radii: number[] = [];
  private centre: Point;
  private program!: CutProgram;
  /** The objective's size at the user's own values, which is all the scale that a best of 0 has. */
  private atStart = 0;
  private growths = 0;
  private spent = 0;
  private proving: [Cut, number][] = [];

  constructor(
    private readonly problem: Problem,
    private readonly settings: Settings,
    point: Point,
    estimates: readonly number[],
  ) {
    this.subgradients = new SubgradientOracle(problem, estimates);
    this.best = this.judge((this.centre = point));
    settings.onIncumbent?.(point, this.value);
  }

  get value(): number {
    return this.best.levels[OBJECTIVE];
  }

  get work(): number {
    return this.subgradients.work + this.spent + 16 * this.program.work;
  }

  get isClosed(): boolean {
    return this.value - this.bound <= this.tolerance;
  }

  private get tolerance(): number {
    const near0 = Math.min(1e-10, 1e-14 * this.atStart);
    return (
      this.settings.eps ??
      Math.max(
        this.digits * Math.abs(this.value),
        NOISE * this.best.noise[OBJECTIVE],
        Math.abs(this.value) <= near0 ? near0 : 0,
      )
    );
  }

  /**
   * Takes cuts on each side of the point along each input, as far out as the slope takes to turn by a share of the
   * gap. Those distances make the box, so units don't matter. False if the point has no slope.
   */
  surround(): boolean {
    const { subgradients, centre, problem } = this;
    const { lower, upper } = problem.formulas!;
    const within = (x: number, j: number) => Math.min(Math.max(x, lower[j]), upper[j]);
    const atStart = subgradients.cutsAt(problem.inputs.map(({ start }, j) => within(start, j)));
    this.atStart = Math.abs(atStart?.[0].level ?? 0);
    subgradients.forgetSlopes(10 * Math.abs(this.value) + Math.min(this.atStart, 1));
    const here = subgradients.cutsAt(centre);
    if (!here) return false;
    const cuts = [...here];
    const aim = this.tolerance / 4;
    this.radii = centre.map((x, j) => {
      const size = Math.abs(x) || 1;
      let [radius, kept] = [0.1 * size, [] as Cut[]];
      for (let tries = 0; tries < 8 && lower[j] < upper[j]; tries++) {
        let turn = 0;
        kept = [radius, -radius].flatMap((move) => {
          const moved = within(x + move, j);
          const there =
            moved === x ? [] : subgradients.cutsAt(centre.map((other, i) => (i === j ? moved : other)));
          if (there?.length !== 0)
            turn = Math.max(
              turn,
              there
                ? (subgradients.slopeOf(there, j) - subgradients.slopeOf(here, j)) * (moved - x)
                : Infinity,
            );
          return there ?? [];
        });
        const next = Math.min(
          Math.max(radius * Math.min(Math.max(Math.sqrt(aim / turn), 1e-5), 1e3), 1e-13 * Math.abs(x)),
          1e3 * size,
        );
        if ((turn > aim / 16 && turn < 4 * aim) || next === radius || tries === 7) break;
        radius = next;
      }
      cuts.push(...kept);
      return GROWTH * radius;
    });
    this.restart(cuts);
    return true;
  }

  /** Solves the planes in the box, and then cuts at their lowest point or widens the box. False if neither helps. */
  step(): boolean {
    const { program, subgradients } = this;
    for (let round = 0; round < 8; round++) if (program.solve()) break;
    const aggregate = program.aggregate();
    const bound = subgradients.boundFrom(aggregate);
    if (bound > this.bound) [this.bound, this.proving] = [bound, program.active()];
    if (this.isClosed || aggregate.weight === 0) return this.isClosed;
    const lowest = aggregate.least / aggregate.weight;
    const shortfall = this.value - lowest;
    const isCut = shortfall > this.tolerance / 2 && this.cutOff(aggregate.anchor, lowest, shortfall);
    const isCrowded = program.cuts.length > subgradients.fixed.length + 8 * this.radii.length + 100;
    if (isCut && !isCrowded) return true;
    if (!isCut) {
      if (shortfall > this.tolerance / 2) this.descendFrom(aggregate.anchor);
      this.radii = this.radii.map((radius) => GROWTH * radius);
    }
    const active = new Set(program.active().map(([cut]) => cut));
    const recent = program.cuts.length - 5 * this.radii.length;
    this.restart(
      program.cuts.filter(
        (cut, at) => (active.has(cut) || at >= recent) && !subgradients.fixed.includes(cut),
      ),
    );
    return isCut || ++this.growths <= MOST_GROWTHS;
  }

  /** By constraint, those of the cuts that the bound rests on. */
  multipliers(): number[] {
    const found = filled(this.problem.constraints.length);
    const total = this.proving.reduce((sum, [cut, weight]) => sum + (cut.isObjective ? weight : 0), 0);
    for (const [cut, weight] of this.proving)
      if (cut.source >= 0) found[cut.source] += (this.subgradients.signOf(cut) * weight) / total;
    return found;
  }

  /** Adds cuts that show the planes' lowest point to be too low, if there are any. */
  private cutOff(point: Point, lowest: number, shortfall: number): boolean {
    const from = this.best.point;
    for (const share of [IN_OUT, 1, IN_OUT ** 3, IN_OUT ** 6]) {
      const query = share === 1 ? point : between(from, point, share);
      const cuts = this.subgradients.cutsAt(query);
      if (!cuts) continue;
      if (cuts[0].level < this.value) this.offer(query);
      const deep = cuts.filter(({ slopes, level, isObjective }) => {
        const there = slopes.reduce((sum, slope, j) => sum + slope * (point[j] - query[j]), level);
        return isObjective ? there > lowest + shortfall / 10 : there > 0;
      });
      deep.forEach((cut) => this.program.add(cut));
      if (deep.length > 0 || share === 1) return deep.length > 0;
    }
    return false;
  }

  private descendFrom(point: Point): void {
    const { minimum, work } = descend(this.problem, point, { mostWork: WORK.patient / 10 });
    this.spent += work;
    if (minimum) this.offer(minimum.point);
  }

  private offer(point: Point): void {
    const evaluation = this.judge(point);
    if (!isFeasible(evaluation) || !isGain(evaluation, this.best)) return;
    this.best = evaluation;
    this.settings.onIncumbent?.(point, this.value);
  }

  private judge(point: Point): Evaluation {
    return evaluationOf(this.problem, point, this.problem.formulas!.evaluate(point, true));
  }

  /** A new box, round the best point. */
  private restart(cuts: readonly Cut[]): void {
    const { lower, upper } = this.problem.formulas!;
    const { radii } = this;
    const box = this.best.point.map((x, j) => ({
      lo: Math.max(x - radii[j], lower[j]),
      hi: Math.min(x + radii[j], upper[j]),
    }));
    const first = cuts.find((cut) => cut.isObjective)!;
    this.spent += 16 * (this.program?.work ?? 0);
    this.program = new CutProgram(
      box,
      box.map(({ lo, hi }) => lo / 2 + hi / 2),
      radii,
      first,
      this.tolerance,
    );
    for (const cut of [...this.subgradients.fixed, ...cuts]) if (cut !== first) this.program.add(cut);
  }
}
