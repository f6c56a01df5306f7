// Bounds the objective over one box: propagate, relax to planes, and solve their linear program.
import type { Bounds } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";
import { BranchingRule, canSplit, type Split } from "./branching-rule.js";
import { Candidates } from "./candidates.js";
import { type Aggregate, type Cut, CutProgram } from "./cut-program.js";
import type { Incumbent } from "./incumbent.js";
import { QUOTIENT } from "./relaxation/curved-rules.js";
import type { Network } from "./relaxation/network.js";
import { backward, enter, forward, impose, type Pin } from "./relaxation/propagation.js";
import { placeAt } from "./relaxation/stairs.js";
import type { Seeds, Sweeper } from "./relaxation/sweeps.js";
import { middleOf, ROUNDING, type Side, type Term } from "./relaxation/term.js";
import type { Part } from "./tree.js";

/** The inputs' ranges, the jumps that are pinned, and the cuts that its bound rests on. */
export interface Box extends Part {
  readonly pins: Pin | null;
  readonly cuts: readonly Cut[];
  /** Where its relaxation is lowest. */
  readonly point: Point;
  readonly split: Split | null;
}

/** Propagation is repeated while it takes this share off some input's range, up to so many times. */
const SHRINKING = 0.3;
const MOST_PASSES = 4;
/** Cutting goes on while a round closes this share of the gap, up to so many times. */
const GAINING = 0.1;
const MOST_ROUNDS = 12;

export class Bounder {
  private readonly candidates: Candidates;
  private rule: BranchingRule;
  private boxes = 0;
  /** Boxes since one last gave a better point. */
  private fruitless = 0;

  /** @param give is the share of its size by which a constraint may be missed. */
  constructor(
    private readonly network: Network,
    private readonly sweeper: Sweeper,
    private readonly incumbent: Incumbent,
    private readonly start: Point,
    private readonly sizes: readonly number[],
    private readonly give: number,
  ) {
    this.candidates = new Candidates(network, sweeper, incumbent);
    this.rule = new BranchingRule(network, sizes, []);
  }

  /** What the constraints alone leave of the inputs' ranges; null if nothing. */
  region(): Bounds | null {
    const { network } = this;
    enter(
      network,
      { lower: network.inputs.map(() => -Infinity), upper: network.inputs.map(() => Infinity) },
      null,
    );
    if (!this.contract(Infinity)) return null;
    this.rule = new BranchingRule(
      network,
      this.sizes,
      network.inputs.map(({ lo, hi }) => hi - lo),
    );
    return this.ranges();
  }

  /** The box, shrunk and bounded; null if it holds no feasible point below the cut-off. */
  bound(box: Omit<Box, "split">): Box | null {
    const { network, incumbent } = this;
    const { inputs, objective } = network;
    this.boxes++;
    enter(network, box, box.pins);
    if (!this.contract(incumbent.cutOff)) return null;
    objective.refresh();
    let bound = Math.max(box.bound, objective.lo);
    const centre = inputs.map((input, j) => middleOf(input, this.start[j]));
    if (!inputs.some(canSplit)) return this.settle(box, centre, bound);

    const best = incumbent.best?.point;
    const holdsBest = best && inputs.every(({ lo, hi }, j) => lo <= best[j] && best[j] <= hi);
    this.visit(holdsBest ? best : centre);
    const first = this.objectiveCut();
    const inherited = box.cuts.find((cut) => cut.isObjective);
    const program = new CutProgram(
      inputs,
      centre,
      this.sizes,
      first.level > -Infinity ? first : (inherited ?? first),
    );
    for (const cut of box.cuts) if (cut !== program.cuts[0]) program.add(cut);
    for (const term of network.terms)
      if (term.isLinear && term.operands.length > 0) this.addLimits(term, program);
    if (holdsBest) this.addTouchingLimits(program);

    let [point, aggregate]: [Point, Aggregate | null] = [centre, null];
    for (let round = 0, idle = 0; ; round++) {
      program.solve();
      aggregate = program.aggregate();
      if (aggregate.weight === 0 && aggregate.least > 0) return null;
      const reached = aggregate.weight > 0 ? aggregate.least / aggregate.weight : -Infinity;
      const gap = Math.min(incumbent.cutOff, objective.hi) - bound;
      idle = round === 0 || reached - bound > GAINING * gap ? 0 : idle + 1;
      if (reached > bound) bound = reached;
      if (bound >= incumbent.cutOff) break;
      this.visit((point = program.point()));
      if (round === MOST_ROUNDS || idle > 1 || !this.addCuts(program, reached)) break;
    }
    this.sweeper.work += program.work;
    if (bound >= incumbent.cutOff) return null;
    this.assignBlame(program, bound);
    if (!this.tighten(aggregate)) return null;
    const split = this.rule.choose(point);
    if (this.isWorthTrying()) this.try(point);
    if (bound >= incumbent.cutOff) return null;
    return {
      ...this.ranges(),
      pins: box.pins,
      bound,
      cuts: program.active().map(([cut]) => cut),
      point,
      split,
    };
  }

  /**
   * Sets the network to the piece of the region in which every jump is on the same stair as at this point, and
   * every whole input has the same value. Null if that holds nothing feasible.
   */
  pieceAround(point: Point, region: Bounds): Omit<Box, "split"> | null {
    const { network, sweeper } = this;
    const held = (ends: Point) =>
      network.inputs.map(({ unit }, j) => (unit ? Math.round(point[j]) : ends[j]));
    const box = { lower: held(region.lower), upper: held(region.upper) };
    enter(network, box, null);
    sweeper.evaluate(
      network.inputs.map(({ lo, hi }, j) => Math.min(Math.max(point[j], lo), hi)),
      false,
    );
    let pins: Pin | null = null;
    for (const term of network.terms) {
      if (!term.stairs?.isListed || Number.isNaN(term.value)) continue;
      const place = placeAt(term);
      pins = { term, first: place, last: place, earlier: pins };
    }
    enter(network, box, pins);
    return this.contract(Infinity) ? { ...this.ranges(), pins, bound: -Infinity, cuts: [], point } : null;
  }

  private ranges(): Bounds {
    const { inputs } = this.network;
    return { lower: inputs.map(({ lo }) => lo), upper: inputs.map(({ hi }) => hi) };
  }

  private contract(cutOff: number): boolean {
    const { network, sweeper } = this;
    const { inputs } = network;
    sweeper.work += network.size;
    if (!impose(network, cutOff, this.give) || !forward(network)) return false;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const widths = inputs.map(({ lo, hi }) => hi - lo);
      const isAffine = sweeper.hasAffine && pass < 2;
      if (isAffine && !sweeper.encloseAffinely(inputs.map((input, j) => middleOf(input, this.start[j]))))
        return false;
      sweeper.work += 2 * network.size;
      if (!backward(network) || !forward(network)) return false;
      if (!inputs.some(({ lo, hi }, j) => hi - lo < (1 - SHRINKING) * widths[j])) break;
    }
    return true;
  }

  /** A box that has come down to one point is whatever the sheet makes of it. */
  private settle(box: Omit<Box, "split">, point: Point, bound: number): Box | null {
    const { inputs } = this.network;
    const isExact = inputs.every(({ lo, hi }) => lo === hi);
    const isTiny = inputs.every(({ lo, hi }) => hi - lo < 1e-6 * Math.abs(lo) + 1e-280);
    if (!isExact && isTiny) this.try(point);
    const value = isTiny ? this.incumbent.offer(point) : Infinity;
    if (isExact || value < Infinity || bound >= this.incumbent.cutOff) return null;
    return { ...this.ranges(), pins: box.pins, bound, cuts: [], point, split: null };
  }

  /** Moves to a point, tries it if it seems better, and leaves the terms' values ready for facets. */
  private visit(point: Point): void {
    const { sweeper, network } = this;
    sweeper.evaluate(point, false);
    if (this.boxes < 4) this.incumbent.notice(network.objective.read());
    const isWhole = network.inputs.every(({ unit }, j) => !unit || Number.isInteger(point[j]));
    const isTried = isWhole && this.candidates.isPromising;
    if (isTried) this.try(point);
    if (isTried || sweeper.wasClamped) sweeper.evaluate(point, true);
  }

  /** Tries a point of the box that the network is set to. */
  try(point: Point, forAnyGain = false): void {
    if (this.candidates.try(point, forAnyGain)) this.fruitless = 0;
  }

  /** Moving a point onto the constraints costs as much as a bound, so it is done less often as it stops paying. */
  private isWorthTrying(): boolean {
    this.fruitless++;
    return this.fruitless % Math.min(16, 1 + (this.fruitless >> 4)) === 0;
  }

  private cutOf(seeds: Seeds, limit: number, isObjective: boolean): Cut {
    const { slopes, anchor, level } = this.sweeper.under(seeds);
    return { slopes, anchor, level: level - limit - ROUNDING * Math.abs(limit), isObjective, seeds };
  }

  private objectiveCut(): Cut {
    return this.cutOf([[this.network.objective, 1]], 0, true);
  }

  /** The cut that keeps a term below the top of its range (1), or above the bottom (−1). */
  private rangeCut(term: Term, side: Side): Cut {
    const end = side > 0 ? term.hi : term.lo;
    const [top, divisor] = term.operands;
    if (term.rule !== QUOTIENT || top.scale === 0 || (divisor.lo < 0 && divisor.hi > 0))
      return this.cutOf([[term.self, side]], side * end, false);
    // A limit on a ratio is a limit on its parts, however small they get.
    const sign = divisor.lo >= 0 ? side : -side;
    const seeds: Seeds = [
      [top, sign],
      [divisor, -sign * end],
    ];
    return this.cutOf(seeds, 0, false);
  }

  private addLimits(term: Term, program: CutProgram): void {
    if (!term.isNarrowed) return;
    let [lo, hi] = [0, 0];
    for (const operand of term.operands) [lo, hi] = [lo + operand.lo, hi + operand.hi];
    if (term.limitHi < hi) program.add(this.rangeCut(term, 1));
    if (term.limitLo > lo) program.add(this.rangeCut(term, -1));
  }

  /** At the best point, the tangents of the objective and of the limits that bind there may close the box at once. */
  private addTouchingLimits(program: CutProgram): void {
    for (const term of this.network.terms) {
      if (term.isLinear || !term.isNeeded) continue;
      const near = 1e-6 * (Math.abs(term.value) + Math.min(term.hi - term.lo, 1e300));
      for (const side of [1, -1] as const) {
        const cut =
          side * ((side > 0 ? term.limitHi : term.limitLo) - term.value) <= near && this.rangeCut(term, side);
        if (cut && cut.level > -Infinity) program.add(cut);
      }
    }
  }

  /** The terms that are out of range at the present point: those with limits, and the worst of the rest. */
  private overshooting(): Term[] {
    const { terms, inputs } = this.network;
    const shareOf = ({ overshoot, value, lo, hi }: Term) =>
      Math.abs(overshoot) / (Math.abs(overshoot) + (hi - lo < Infinity ? hi - lo : Math.abs(value)));
    const isLimited = (term: Term) =>
      term.overshoot > 0 ? term.limitHi < Infinity : term.limitLo > -Infinity;
    const found = terms.filter(
      (term) =>
        term.overshoot !== 0 &&
        term.isNeeded &&
        term.operands.length > 0 &&
        term !== this.network.objective.term &&
        Math.abs(term.overshoot) > 4 * ROUNDING * Math.abs(term.value) &&
        (isLimited(term) || !term.unit),
    );
    const rank = (term: Term) => shareOf(term) + Number(isLimited(term));
    return found.sort((a, b) => rank(b) - rank(a)).slice(0, inputs.length + 4);
  }

  /** Adds the cuts that the present point breaks. False if there are none. */
  private addCuts(program: CutProgram, reached: number): boolean {
    const before = program.cuts.length;
    const cut = this.objectiveCut();
    const gap = Math.min(this.incumbent.cutOff - reached, Math.abs(cut.level) + Math.abs(reached));
    if (
      program.cuts[0].level > -Infinity &&
      (cut.level - reached > 0.02 * gap || (reached === -Infinity && cut.level > reached))
    )
      program.add(cut);
    for (const term of this.overshooting()) {
      const limit = this.rangeCut(term, term.overshoot > 0 ? 1 : -1);
      if (limit.level > (term.rule === QUOTIENT ? 0 : 0.02 * Math.abs(term.overshoot))) program.add(limit);
    }
    return program.cuts.length > before;
  }

  /** Blames each term for its share of what stands between the bound and a feasible point's value. */
  private assignBlame(program: CutProgram, bound: number): void {
    const { network, sweeper, incumbent } = this;
    const { objective } = network;
    for (const term of network.terms) term.blame = 0;
    const value = objective.read() + objective.scale * objective.term.overshoot;
    const gap = Math.max(value, Math.min(incumbent.cutOff, value + Math.abs(value))) - bound;
    const { level } = sweeper.under(
      [[objective, 1]],
      gap > 0 && gap < Infinity ? 1 / gap : 1 / (Math.abs(value) || 1),
    );
    // What more cuts would gain is the box's own width.
    objective.term.blame += gap < Infinity ? Math.max(0, (level - bound) / gap || 0) + 1e-9 : 1;
    for (const term of this.overshooting()) {
      const side = term.overshoot > 0 ? 1 : -1;
      const weight = program.active().some(([cut]) => cut.seeds[0][0].term === term) ? 1 : 0.5;
      const plane = sweeper.under([[term.self, side]], weight / Math.abs(term.overshoot));
      term.blame +=
        weight * Math.min(1, Math.max(0, (plane.level - side * term.value) / Math.abs(term.overshoot)));
    }
  }

  /** Reduced costs: an input can only move so far from the lowest point before the bound passes the cut-off. */
  private tighten({ slopes, least, weight }: Aggregate): boolean {
    const room = (weight * this.incumbent.cutOff - least) * (1 + 1e-12) + ROUNDING * Math.abs(least);
    if (!(room < Infinity && weight > 0)) return true;
    return this.network.inputs.every((input, j) => {
      const reach = room / Math.abs(slopes[j]);
      if (slopes[j] > 0) input.meet(-Infinity, input.lo + reach + ROUNDING * Math.abs(input.lo));
      if (slopes[j] < 0) input.meet(input.hi - reach - ROUNDING * Math.abs(input.hi), Infinity);
      return input.lo <= input.hi;
    });
  }
}
