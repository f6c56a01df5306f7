import { Bisection } from "../../../numerics/scalar-search.js";
import { type BlockEvaluator, boundedInput, NO_BOUND } from "../block-evaluator.js";
import { REACH, ROUNDING } from "../subproblem.js";
import { type PackedEvaluation, EvaluationTable } from "./evaluation-table.js";

/** Larger values would overflow once weighted, so they count as no value. */
const LARGEST = 1e150;
/** The edge of where the block has a value is found to 2 to the minus this, of the distance searched. */
const EDGE_HALVINGS = 62;
/** Over this share of its input, the rounding of a smooth function stays much the same. */
const CLOSE = 0.01;
const GRID_STEPS = 32;
/** A bend must pass rounding by this factor to count against convexity. */
const CLEAR_BEND = 1e3;

/** What is known of a one-input block. Its evaluations hold for all multipliers, so they are kept. */
export class Profile {
  readonly evaluations: EvaluationTable;
  /** The least and greatest x that may be read. */
  readonly ends: [number, number];
  /** Whether each end is only where the search stops, with nothing to hold the input there. */
  readonly open: [boolean, boolean];
  readonly scale: number;
  /** Whether the evaluations so far fit a convex block. */
  convex = true;
  /** The own constraints that its bounds don't already keep to. */
  private readonly curved: number[] = [];
  private readonly isSmoothAndConvex: boolean;

  /** `straight` says which parts, if they are to be tested, must be linear rather than merely convex. */
  constructor(
    private readonly evaluator: BlockEvaluator,
    private readonly straight: readonly boolean[] | null,
  ) {
    const [lower, upper] = [evaluator.lower[0], evaluator.upper[0]];
    this.evaluations = new EvaluationTable(evaluator.width);
    this.scale = evaluator.scale(0);
    this.isSmoothAndConvex = !straight && evaluator.isSmooth;
    this.open = [lower <= -NO_BOUND, upper >= NO_BOUND];
    const reach = REACH * this.scale;
    this.ends = [
      this.open[0] ? Math.max(lower, -reach) : lower,
      this.open[1] ? Math.min(upper, reach) : upper,
    ];
    evaluator.block.constraints.forEach(({ shape }, constraint) => {
      if (!shape.linear || boundedInput(shape.linear.coefficients) < 0) this.curved.push(constraint);
    });
  }

  /** Takes the first evaluations. False if none of them has a value. */
  begin(): boolean {
    const [start] = this.evaluator.start();
    const closedEnds = this.ends.filter((_, side) => !this.open[side]);
    const few = [start, ...closedEnds, start - this.scale / 2, start + this.scale / 2];
    return (
      (!this.straight && this.beginAt(few, start)) || this.beginAt([...few, ...this.gridFrom(start)], start)
    );
  }

  /** Reads at x, or at the edge if the block has no value there. False if that teaches nothing. */
  add(x: number): boolean {
    const { evaluations } = this;
    const at = evaluations.placeOf(x);
    if ((at < evaluations.count && evaluations.x(at) === x) || !(x >= this.ends[0] && x <= this.ends[1]))
      return false;
    const evaluation = this.read(x, this.isCloselyFlanked(x, at) ? at : 0);
    if (evaluation) {
      evaluations.insert(at, evaluation);
      if (this.straight) for (let middle = at - 1; middle <= at + 1; middle++) this.test(middle);
    } else if (at === 0) this.findEdge(0, x);
    else if (at === evaluations.count) this.findEdge(1, x);
    else return (this.convex = false);
    return true;
  }

  /** Where the points with a value fall into pieces, as for 1/x, it keeps to the start's piece or the next above. */
  private beginAt(places: readonly number[], start: number): boolean {
    const xs = [...new Set(places)]
      .filter((x) => x >= this.ends[0] && x <= this.ends[1])
      .sort((a, b) => a - b);
    const found = xs.map((x) => this.read(x));
    const inside = [...found.keys()].filter((at) => found[at]);
    if (inside.length === 0) return false;
    let first = inside.find((at) => xs[at] >= start) ?? inside[inside.length - 1];
    while (found[first - 1]) first--;
    let after = first;
    for (let evaluation; (evaluation = found[after]); after++)
      this.evaluations.insert(after - first, evaluation);
    this.convex = after - first === inside.length;
    if (this.straight) for (let middle = 1; middle < this.evaluations.count - 1; middle++) this.test(middle);
    if (first > 0) this.findEdge(0, xs[first - 1]);
    if (after < xs.length) this.findEdge(1, xs[after]);
    return true;
  }

  /** Evenly between the ends, and at every scale outwards from the lower end, or else from the start. */
  private gridFrom(start: number): number[] {
    const [lower, upper] = this.ends;
    const closed = !this.open[0] && !this.open[1];
    const anchor = this.open[0] ? (this.open[1] ? start : upper) : lower;
    const xs = [0];
    for (let step = 1; closed && step < GRID_STEPS; step++)
      xs.push(lower + ((upper - lower) * step) / GRID_STEPS);
    // An odd ratio, so that no period of the block's own can hide between the points. Far out it lengthens.
    const longest = (upper - lower) / (closed ? GRID_STEPS : 1);
    for (let step = this.scale * 2 ** -16; step < longest; step *= step < 1e5 * this.scale ? 1.7 : 19)
      xs.push(anchor - step, anchor + step);
    return xs;
  }

  private findEdge(side: 0 | 1, beyond: number): void {
    const { evaluations } = this;
    const known = evaluations.x(side * (evaluations.count - 1));
    // Most edges are at 0 or at a bound, as for LN(x) with x ≥ 0: one evaluation next to it settles them.
    const bracket = new Bisection(known, beyond * known < 0 && !this.read(0) ? 0 : beyond);
    let edge =
      known === 0 ? null : this.read(bracket.outside + (known - bracket.outside) * 2 ** -EDGE_HALVINGS);
    for (let halvings = edge ? EDGE_HALVINGS : 0; halvings < EDGE_HALVINGS && !bracket.isClosed; halvings++) {
      const evaluation = this.read(bracket.middle);
      bracket.note(!!evaluation);
      edge = evaluation ?? edge;
    }
    if (edge) evaluations.insert(side * evaluations.count, edge);
    const { point, values } = evaluations.choice(side * (evaluations.count - 1));
    this.ends[side] = point[0];
    // An overflow holds nothing back.
    this.open[side] &&= values.some((value) => Math.abs(value) > Math.sqrt(LARGEST));
  }

  /** Whether the evaluations before and at this position are so near x that their rounding holds for it too. */
  private isCloselyFlanked(x: number, at: number): boolean {
    const { evaluations } = this;
    if (!this.isSmoothAndConvex || at === 0 || at === evaluations.count) return false;
    return evaluations.x(at) - evaluations.x(at - 1) <= CLOSE * Math.abs(x);
  }

  /** @param flanked the position of the second of two evaluations whose rounding holds for x, or 0. */
  private read(x: number, flanked = 0): PackedEvaluation | null {
    const { evaluator, evaluations } = this;
    const { values, width } = evaluator;
    evaluator.block.evaluate([x], values);
    const evaluation = [x];
    for (let part = 0; part < width; part++) {
      if (!(Math.abs(values[part]) < LARGEST)) return null;
      evaluation.push(values[part]);
    }
    for (const constraint of this.curved) if (!(evaluator.excess(constraint) <= 0)) return null;
    const errors = flanked ? null : evaluator.rounding();
    for (let part = 0; part < width; part++)
      evaluation.push(
        errors?.[part] ?? Math.max(evaluations.error(flanked - 1, part), evaluations.error(flanked, part)),
      );
    return evaluation;
  }

  /** Holds an evaluation against the chord between its neighbours. */
  private test(middle: number): void {
    const { evaluations } = this;
    if (middle < 1 || middle >= evaluations.count - 1) return;
    const [a, b, c] = [middle - 1, middle, middle + 1];
    const span = evaluations.x(c) - evaluations.x(a);
    const [before, after] = [
      (evaluations.x(b) - evaluations.x(a)) / span,
      (evaluations.x(c) - evaluations.x(b)) / span,
    ];
    for (let part = 0; part < evaluations.width; part++) {
      const rise =
        evaluations.value(b, part) - after * evaluations.value(a, part) - before * evaluations.value(c, part);
      const slope = Math.abs(evaluations.value(c, part) - evaluations.value(a, part)) / span;
      const noise =
        evaluations.error(b, part) + after * evaluations.error(a, part) + before * evaluations.error(c, part);
      const size = Math.abs(evaluations.value(b, part)) + slope * Math.abs(evaluations.x(b));
      const allowed = CLEAR_BEND * (noise + ROUNDING * size);
      if (rise > allowed || (this.straight?.[part] && -rise > allowed)) this.convex = false;
    }
  }
}
