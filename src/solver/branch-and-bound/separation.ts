// Makes the cuts of a box's linear program, at the sweeper's present point.
import { smoothnessOf } from "../../ir/analysis/smoothness.js";
import type { Problem } from "../problem.js";
import type { Cut, CutProgram } from "../../numerics/cut-program.js";
import { ofDoubles } from "../../numerics/vectors.js";
import type { Incumbent } from "./incumbent.js";
import { PRODUCT, QUOTIENT } from "./relaxation/curved-rules.js";
import type { Network } from "./relaxation/network.js";
import type { Sweeper } from "./relaxation/sweeps.js";
import { type Edge, ROUNDING, type Side, type Term } from "./relaxation/term.js";

/** A cut is added if it takes this share of what stands between the point and the truth. */
const WORTH_CUTTING = 0.02;

export class Separator {
  /** The objective and constraints that are proved convex and smooth, though their products don't show it. */
  private readonly convex: Edge[] = [];
  /** The sums of inputs. */
  private readonly sums: readonly Term[];
  private tangents: Cut[] = [];

  constructor(
    { objective, constraints, formulas }: Problem,
    private readonly network: Network,
    private readonly sweeper: Sweeper,
    private readonly incumbent: Incumbent,
    private readonly give: number,
  ) {
    this.sums = network.terms.filter(({ isLinear, operands }) => isLinear && operands.length > 0);
    if (!network.terms.some(({ rule }) => rule === PRODUCT || rule === QUOTIENT)) return;
    const isSmooth = (...roots: number[]) =>
      !Object.values(smoothnessOf(formulas!.program.graph, roots)).includes(true);
    if (objective.convex && !objective.linear && isSmooth(formulas!.objective))
      this.convex.push(network.objective);
    constraints.forEach(({ shape }, c) => {
      const { left, right } = formulas!.constraints[c];
      if (shape.convex && !shape.linear && isSmooth(left, right))
        this.convex.push(network.constraints[c].edge);
    });
  }

  /** A convex function is above its tangent everywhere. The values must not have been clamped. */
  takeTangents(): void {
    if (this.convex.length === 0) return;
    this.tangents = this.convex.flatMap((edge): Cut | [] => {
      const isObjective = edge === this.network.objective;
      if (!isObjective && !(edge.read() > -1e-6 * edge.size)) return [];
      const { slopes, anchor, level, size, isExact } = this.sweeper.tangent(edge);
      const give = (isObjective ? ROUNDING : this.give) * size;
      return isExact && level > -Infinity
        ? { slopes, anchor, level: level - give, isObjective, source: edge.term.id }
        : [];
    });
  }

  /** The cut that holds the seeds' sum to a limit. */
  private cutOf(source: Term, limit: number, isObjective: boolean): Cut {
    const { slopes, anchor, level } = this.sweeper.under();
    return {
      slopes,
      anchor,
      level: level - limit - ROUNDING * Math.abs(limit),
      isObjective,
      source: source.id,
    };
  }

  objectiveCut(): Cut {
    const { objective } = this.network;
    const tangent = this.tangents.find((cut) => cut.isObjective);
    if (tangent) return tangent;
    this.sweeper.seed(objective, 1);
    return this.cutOf(objective.term, 0, true);
  }

  /** The cut that keeps a term below the top of its range (1), or above the bottom (−1). */
  private rangeCut(term: Term, side: Side): Cut {
    const end = side > 0 ? term.hi : term.lo;
    const { 0: top, 1: divisor } = term.operands;
    if (term.rule !== QUOTIENT || top.scale === 0 || (divisor.lo < 0 && divisor.hi > 0)) {
      this.sweeper.seed(term.self, side);
      return this.cutOf(term, side * end, false);
    }
    // A limit on a ratio is a limit on its parts, however small they get.
    const sign = divisor.lo >= 0 ? side : -side;
    this.sweeper.seed(top, sign).seed(divisor, -sign * end);
    return this.cutOf(top.term, 0, false);
  }

  /** The limits on sums of inputs that some point of the box breaks. */
  addLinearLimits(program: CutProgram): void {
    for (let k = 0; k < this.sums.length; k++) {
      const term = this.sums[k];
      if (!term.isNarrowed) continue;
      let lo = 0;
      let hi = 0;
      for (let at = 0; at < term.operands.length; at++) {
        lo += term.operands[at].lo;
        hi += term.operands[at].hi;
      }
      if (term.limitHi < hi) program.add(this.rangeCut(term, 1));
      if (term.limitLo > lo) program.add(this.rangeCut(term, -1));
    }
  }

  /** At the best point, the tangents of the objective and of the limits that bind there may close the box at once. */
  addTouchingLimits(program: CutProgram): void {
    for (const tangent of this.tangents) if (!tangent.isObjective) program.add(tangent);
    const { terms } = this.network;
    for (let id = 0; id < terms.length; id++) {
      const term = terms[id];
      if (term.isLinear || !term.isNeeded || (term.limitLo === -Infinity && term.limitHi === Infinity))
        continue;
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
    const { terms, inputs, objective } = this.network;
    const most = inputs.length + 4;
    const found: Term[] = [];
    const ranks = ofDoubles(most + 1);
    for (let id = inputs.length; id < terms.length; id++) {
      const term = terms[id];
      if (!term.isNeeded || term.overshoot === 0 || term.operands.length === 0 || term === objective.term)
        continue;
      const { overshoot, value, lo, hi } = term;
      const miss = Math.abs(overshoot);
      const isLimited = overshoot > 0 ? term.limitHi < Infinity : term.limitLo > -Infinity;
      if (!(miss > 4 * ROUNDING * Math.abs(value)) || (term.unit && !isLimited)) continue;
      const rank = miss / (miss + (hi - lo < Infinity ? hi - lo : Math.abs(value))) + Number(isLimited);
      let at = found.length;
      for (; at > 0 && ranks[at - 1] < rank; at--) {
        found[at] = found[at - 1];
        ranks[at] = ranks[at - 1];
      }
      found[at] = term;
      ranks[at] = rank;
      if (found.length > most) found.pop();
    }
    return found;
  }

  /** Adds the cuts that the present point breaks. False if there are none. */
  addCuts(program: CutProgram, reached: number): boolean {
    const before = program.cuts.length;
    const cut = this.objectiveCut();
    const gap = Math.min(this.incumbent.cutOff - reached, Math.abs(cut.level) + Math.abs(reached));
    if (
      program.cuts[0].level > -Infinity &&
      (cut.level - reached > WORTH_CUTTING * gap || (reached === -Infinity && cut.level > reached))
    )
      program.add(cut);
    for (const term of this.overshooting()) {
      const limit = this.rangeCut(term, term.overshoot > 0 ? 1 : -1);
      if (limit.level > (term.rule === QUOTIENT ? 0 : WORTH_CUTTING * Math.abs(term.overshoot)))
        program.add(limit);
    }
    for (const tangent of this.tangents) if (!tangent.isObjective && tangent.level > 0) program.add(tangent);
    return program.cuts.length > before;
  }

  /** Blames each term for its share of what stands between the bound and a feasible point's value. */
  assignBlame(active: readonly Cut[], bound: number): void {
    const { network, sweeper, incumbent } = this;
    const { objective, terms } = network;
    for (let id = 0; id < terms.length; id++) terms[id].blame = 0;
    const value = objective.read() + objective.scale * objective.term.overshoot;
    const gap = Math.max(value, Math.min(incumbent.cutOff, value + Math.abs(value))) - bound;
    const { level } =
      this.tangents.find((cut) => cut.isObjective) ??
      sweeper.seed(objective, 1).under(gap > 0 && gap < Infinity ? 1 / gap : 1 / (Math.abs(value) || 1));
    // What more cuts would gain is the box's own width.
    objective.term.blame += gap < Infinity ? Math.max(0, (level - bound) / gap || 0) + 1e-9 : 1;
    for (const term of this.overshooting()) {
      const side = term.overshoot > 0 ? 1 : -1;
      const weight = active.some((cut) => cut.source === term.id) ? 1 : 0.5;
      const plane = sweeper.seed(term.self, side).under(weight / Math.abs(term.overshoot));
      term.blame +=
        weight * Math.min(1, Math.max(0, (plane.level - side * term.value) / Math.abs(term.overshoot)));
    }
  }
}
