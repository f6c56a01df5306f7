// Bounds the objective over one box: propagate, relax to planes, and solve their linear program.
import type { Bounds } from "../presolve/linear-part.js";
import type { Point, Problem } from "../problem.js";
import { roundestBetween } from "../snapping.js";
import { Backoff } from "./backoff.js";
import { Bowl } from "./bowl.js";
import { BranchingRule, canSplit, type Split } from "./branching-rule.js";
import { Candidates } from "./candidates.js";
import { type Aggregate, type Cut, CutProgram, leastIn, type Plane } from "../../numerics/cut-program.js";
import { ofDoubles } from "../../numerics/vectors.js";
import type { Incumbent } from "./incumbent.js";
import { AffineBounds } from "./relaxation/affine-bounds.js";
import { type Network, unusedInputs } from "./relaxation/network.js";
import { backward, enter, forward, impose, type Pin } from "./relaxation/propagation.js";
import { SecondOrder } from "./relaxation/second-order.js";
import { placeAt } from "./relaxation/stairs.js";
import type { Sweeper } from "./relaxation/sweeps.js";
import { middleOf, ROUNDING } from "./relaxation/term.js";
import { Separator } from "./separation.js";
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
/** Most proofs end within this many boxes, and need no quadratics. */
const FIRST_BOXES = 8;
/** What a quadratic's factor and cuts cost for each input, in the units of a pass. */
const BOWL_WORK = 200;

export class Bounder {
  private readonly affine: AffineBounds;
  private readonly secondOrder: SecondOrder;
  private readonly candidates: Candidates;
  private readonly separator: Separator;
  private readonly start: Point;
  /** The inputs' usual sizes. */
  private sizes: readonly number[];
  private rule: BranchingRule;
  /** Moving a point onto the constraints costs as much as a bound, and a quadratic about a third as much. */
  private readonly trying = new Backoff(16, 16);
  private readonly bending = new Backoff(4, 8);
  private boxes = 0;

  /** @param give is the share of its size by which a constraint may be missed. */
  constructor(
    problem: Problem,
    private readonly network: Network,
    private readonly sweeper: Sweeper,
    private readonly incumbent: Incumbent,
    private readonly give: number,
  ) {
    this.affine = new AffineBounds(network, sweeper);
    this.secondOrder = new SecondOrder(network, sweeper, this.affine);
    this.candidates = new Candidates(network, sweeper, incumbent);
    this.separator = new Separator(problem, network, sweeper, incumbent, give);
    this.start = problem.inputs.map(({ start }) => start);
    this.sizes = this.start.map((x) => Math.abs(x) || 1);
    this.rule = new BranchingRule(network, this.sizes, []);
  }

  /** What the constraints alone leave of the inputs' ranges; null if nothing. */
  region(): Box | null {
    const { network } = this;
    enter(
      network,
      { lower: network.inputs.map(() => -Infinity), upper: network.inputs.map(() => Infinity) },
      null,
    );
    if (!this.contract(Infinity)) return null;
    // An input that cancels out could only be moved for the sake of rounding noise.
    for (const input of unusedInputs(network)) {
      const start = input.unit ? Math.round(this.start[input.id]) : this.start[input.id];
      const held = Math.min(Math.max(start, input.lo), input.hi);
      input.meet(held, held);
    }
    const widths = network.inputs.map(({ lo, hi }) => hi - lo);
    this.sizes = this.sizes.map(
      (size, j) => (this.start[j] === 0 && widths[j] < Infinity && widths[j] / 4) || size,
    );
    this.rule = new BranchingRule(network, this.sizes, widths);
    return this.boxOf(null, -Infinity, [], this.start, null);
  }

  /** The box, shrunk and bounded; null if it holds no feasible point below the cut-off. */
  bound(box: Box): Box | null {
    const { network, incumbent, separator } = this;
    const { inputs, objective } = network;
    enter(network, box, box.pins);
    const bends = ++this.boxes > FIRST_BOXES && this.canBend() && this.bending.isDue();
    if (!this.contract(incumbent.cutOff, bends)) return null;
    const bowl = bends ? this.squeeze() : null;
    if (bowl === "empty") return null;
    objective.refresh();
    let bound = Math.max(box.bound, objective.lo, bowl ? leastIn(inputs, bowl.lowest) : -Infinity);
    const centre = this.centre();
    if (!inputs.some(canSplit)) return this.settle(box, centre, bound);

    const best = incumbent.best?.point;
    const holdsBest = best && inputs.every(({ lo, hi }, j) => lo <= best[j] && best[j] <= hi);
    this.visit(holdsBest ? best : centre);
    const first = separator.objectiveCut();
    const program = new CutProgram(
      inputs,
      centre,
      this.sizes,
      first.level > -Infinity ? first : (box.cuts.find((cut) => cut.isObjective) ?? first),
    );
    for (let at = 0; at < box.cuts.length; at++)
      if (box.cuts[at] !== program.cuts[0]) program.add(box.cuts[at]);
    const cutsBowl = bowl !== null && program.cuts[0].level > -Infinity;
    if (cutsBowl) program.add(bowl.lowest);
    separator.addLinearLimits(program);
    if (holdsBest) separator.addTouchingLimits(program);

    let point: Point = centre;
    let aggregate: Aggregate;
    for (let round = 0, idle = 0; ; round++) {
      program.solve();
      aggregate = program.aggregate();
      if (aggregate.weight === 0 && aggregate.least > 0) return null;
      const reached = aggregate.weight > 0 ? aggregate.least / aggregate.weight : -Infinity;
      const gap = Math.min(incumbent.cutOff, objective.hi) - bound;
      idle = round === 0 || reached - bound > GAINING * gap ? 0 : idle + 1;
      if (reached > bound) bound = reached;
      if (bound >= incumbent.cutOff) break;
      this.visit((point = aggregate.anchor));
      if (cutsBowl) program.add(bowl.cutAt(point));
      if (round === MOST_ROUNDS || idle > 1 || !separator.addCuts(program, reached)) break;
    }
    this.sweeper.work += program.work;
    if (bound >= incumbent.cutOff) return null;
    separator.assignBlame(aggregate.cuts, bound);
    if (!this.tighten(aggregate, aggregate.least, aggregate.weight)) return null;
    const split = this.rule.choose(point);
    if (this.trying.isDue()) this.try(point);
    if (bound >= incumbent.cutOff) return null;
    return this.boxOf(box.pins, bound, aggregate.cuts, point, split);
  }

  /**
   * Sets the network to the piece of the region in which every jump is on the same stair as at this point, and
   * every whole input has the same value. Null if that holds nothing feasible.
   */
  pieceAround(point: Point, region: Bounds): Box | null {
    const { network, sweeper } = this;
    const held = (ends: Point) =>
      network.inputs.map(({ unit }, j) => (unit ? Math.round(point[j]) : ends[j]));
    const box = { lower: held(region.lower), upper: held(region.upper) };
    enter(network, box, null);
    sweeper.evaluate(network.inputs.map(({ lo, hi }, j) => Math.min(Math.max(point[j], lo), hi)));
    let pins: Pin | null = null;
    for (const term of network.terms) {
      if (!term.stairs?.isListed || Number.isNaN(term.value)) continue;
      const place = placeAt(term);
      pins = { term, first: place, last: place, earlier: pins };
    }
    enter(network, box, pins);
    return this.contract(Infinity) ? this.boxOf(pins, -Infinity, [], point, null) : null;
  }

  /** The box that the network is set to. */
  private boxOf(
    pins: Pin | null,
    bound: number,
    cuts: readonly Cut[],
    point: Point,
    split: Split | null,
  ): Box {
    const { inputs } = this.network;
    const lower = ofDoubles(inputs.length);
    const upper = ofDoubles(inputs.length);
    for (let j = 0; j < inputs.length; j++) {
      lower[j] = inputs[j].lo;
      upper[j] = inputs[j].hi;
    }
    return { lower, upper, pins, bound, cuts, point, split };
  }

  private centre(): Point {
    const { inputs } = this.network;
    const centre = ofDoubles(inputs.length);
    for (let j = 0; j < inputs.length; j++) centre[j] = middleOf(inputs[j], this.start[j]);
    return centre;
  }

  private widths(): Point {
    const { inputs } = this.network;
    const widths = ofDoubles(inputs.length);
    for (let j = 0; j < inputs.length; j++) widths[j] = inputs[j].hi - inputs[j].lo;
    return widths;
  }

  private hasShrunkFrom(widths: Point): boolean {
    const { inputs } = this.network;
    for (let j = 0; j < inputs.length; j++)
      if (inputs[j].hi - inputs[j].lo < (1 - SHRINKING) * widths[j]) return true;
    return false;
  }

  /** Propagates. False if the box is then empty. */
  private contract(cutOff: number, needsPlanes = false): boolean {
    const { network, sweeper, affine } = this;
    sweeper.work += network.size;
    if (!impose(network, cutOff, this.give) || !forward(network)) return false;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const widths = this.widths();
      if ((affine.isUseful || needsPlanes) && pass < 2 && !affine.enclose(this.centre())) return false;
      sweeper.work += 2 * network.size;
      if (!backward(network) || !forward(network)) return false;
      if (!this.hasShrunkFrom(widths)) break;
    }
    return true;
  }

  private canBend(): boolean {
    const { isCurved, inputs } = this.network;
    const hasEnds = inputs.every(({ lo, hi }) => hi - lo < Infinity);
    return isCurved && hasEnds && this.affine.isPossible && this.incumbent.cutOff < Infinity;
  }

  /**
   * Shrinks the box to where a quadratic under the objective is below the cut-off. Near a smooth minimum each pass
   * shrinks it by more than the last, as Newton's steps do, where planes alone would need many boxes for each digit.
   */
  private squeeze(): Bowl | "empty" | null {
    const { cutOff } = this.incumbent;
    for (let pass = 0; ; pass++) {
      const quadratic = this.secondOrder.under(this.centre());
      const bowl = quadratic && Bowl.of(quadratic);
      if (!bowl) return null;
      this.sweeper.work += BOWL_WORK * this.network.inputs.length;
      const widths = this.widths();
      const isLeft = [bowl.lowest, ...bowl.rimCuts(cutOff)].every((cut) => {
        const least = leastIn(this.network.inputs, cut);
        return least < cutOff && this.tighten(cut, least);
      });
      if (isLeft && !this.hasShrunkFrom(widths)) return bowl;
      this.bending.hasPaid();
      if (!isLeft || !this.contract(cutOff, true)) return "empty";
      if (pass === MOST_PASSES) return bowl;
    }
  }

  /**
   * A box that is one point is whatever the sheet makes of it. One that is a point but for its last digits may
   * still hide a tie, so it keeps its bound.
   */
  private settle(box: Box, point: Point, bound: number): Box | null {
    const { inputs } = this.network;
    const isPoint = inputs.every(({ lo, hi }) => lo === hi);
    this.incumbent.offer(
      inputs.map(({ lo, hi }, j) => (lo < hi && hi - lo < Infinity ? roundestBetween(lo, hi) : point[j])),
    );
    if (isPoint) return null;
    this.try(point);
    if (bound >= this.incumbent.cutOff) return null;
    return this.boxOf(box.pins, bound, [], point, null);
  }

  /** Moves to a point, tries it if it seems better, and leaves the terms' values ready for facets. */
  private visit(point: Point): void {
    const { sweeper, network } = this;
    sweeper.evaluate(point);
    this.incumbent.notice(network.objective.read());
    this.separator.takeTangents();
    if (this.candidates.isPromising) {
      this.try(point);
      sweeper.evaluate(point);
    }
    sweeper.clamp();
  }

  /** Tries a point of the box that the network is set to. */
  try(point: Point, forAnyGain = false): void {
    if (this.candidates.try(point, forAnyGain)) this.trying.hasPaid();
  }

  /** Reduced costs: an input can only move so far from the lowest point before the bound passes the cut-off. */
  private tighten({ slopes }: Plane, least: number, weight = 1): boolean {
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
