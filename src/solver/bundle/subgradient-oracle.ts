import { Derivatives } from "../../ir/analysis/derivatives/derivatives.js";
import type { WeightedNode } from "../../ir/graph.js";
import type { Aggregate, Cut } from "../../numerics/cut-program.js";
import type { Formulas, Point, Problem } from "../problem.js";

/** The source of the objective's cuts, and of the domain's. A constraint's is its position. */
export const OF_OBJECTIVE = -1;
const OF_DOMAIN = -2;
/** A slope that is this share of those met on the way is their rounding. */
const CANCELLED = 1e-13;

/** Planes under a convex problem's functions, from their exact subgradients. */
export class SubgradientOracle {
  /** The linear constraints other than bounds, and where the model has a value. */
  readonly fixed: Cut[] = [];
  /** In multiplications. */
  work = 0;
  private readonly formulas: Formulas;
  private readonly derivatives: Derivatives;
  private readonly curved: number[];
  /** By input, the steepest that the Lagrangian has been. */
  private readonly steepest: Float64Array;
  private nearLevel = 0;
  private readonly turned = new Set<Cut>();

  constructor(
    problem: Problem,
    /** Estimates, one per constraint. */
    private readonly multipliers: readonly number[],
  ) {
    const formulas = (this.formulas = problem.formulas!);
    const { constraints, objective, program } = formulas;
    const origin = problem.inputs.map(() => 0);
    this.steepest = new Float64Array(origin.length);
    this.curved = [...constraints.keys()].filter((c) => !constraints[c].form);
    const roots = [objective, ...this.curved.flatMap((c) => [constraints[c].left, constraints[c].right])];
    this.derivatives = new Derivatives(program.graph, roots, formulas);
    const addRow = (coefficients: readonly number[], constant: number, sign: number, source: number) => {
      const slopes = Float64Array.from(coefficients, (coefficient) => sign * coefficient);
      const level = sign * constant - 1e-14 * Math.abs(constant);
      this.fixed.push({ slopes, anchor: origin, level, isObjective: false, source });
      if (sign < 0) this.turned.add(this.fixed.at(-1)!);
    };
    problem.constraints.forEach(({ shape: { linear }, equality }, c) => {
      if (!linear || constraints[c].form!.inputs.length < 2) return;
      for (const sign of equality ? [1, -1] : [1]) addRow(linear.coefficients, linear.constant, sign, c);
    });
    for (const { coefficients, constant } of problem.domain ?? [])
      addRow(coefficients, constant, 1, OF_DOMAIN);
  }

  /** The objective's cut, then those of the curved constraints that bind or are broken. Null where it has no slope. */
  cutsAt(point: Point): Cut[] | null {
    const { formulas, derivatives } = this;
    derivatives.at(point);
    formulas.count(1);
    this.work += 10 * derivatives.size;
    const first = this.cutOf([{ node: formulas.objective, weight: formulas.sign }], point, OF_OBJECTIVE);
    if (!first) return null;
    const cuts = [first];
    for (const c of this.curved) {
      const { left, right } = formulas.constraints[c];
      if (derivatives.valueOf(left) < derivatives.valueOf(right) && !this.multipliers[c]) continue;
      const cut = this.cutOf(
        [
          { node: left, weight: 1 },
          { node: right, weight: -1 },
        ],
        point,
        c,
      );
      if (!cut) return null;
      cuts.push(cut);
    }
    this.steepest.forEach((known, j) => {
      const size = cuts.reduce((sum, cut) => sum + Math.abs(this.weightOf(cut) * cut.slopes[j]), 0);
      // Far from the best an exponential can be any steepness, which says nothing of the rounding near it.
      if (Math.abs(first.level) <= this.nearLevel) this.steepest[j] = Math.max(known, size);
    });
    return cuts;
  }

  /** From now on slopes count towards the rounding only where the objective is no larger than this. */
  forgetSlopes(nearLevel: number): void {
    this.nearLevel = nearLevel;
    this.steepest.fill(0);
  }

  /** −1 for the cut that is an equality turned round. */
  signOf(cut: Cut): number {
    return this.turned.has(cut) ? -1 : 1;
  }

  /** The Lagrangian's slope by one input, from a point's cuts. */
  slopeOf(cuts: readonly Cut[], input: number): number {
    return cuts.reduce((sum, cut) => sum + this.weightOf(cut) * cut.slopes[input], 0);
  }

  /** The bound that a sum of cuts gives over all that the inputs' bounds allow. */
  boundFrom({ slopes, anchor, level, weight }: Aggregate): number {
    const { lower, upper } = this.formulas;
    let least = level;
    slopes.forEach((slope, j) => {
      const run = (slope > 0 ? lower[j] : upper[j]) - anchor[j];
      const isRounding = Math.abs(slope) <= CANCELLED * weight * this.steepest[j];
      if (slope !== 0 && !(isRounding && Math.abs(run) === Infinity)) least += slope * run;
    });
    return weight > 0 ? least / weight : -Infinity;
  }

  private weightOf({ source }: Cut): number {
    return source === OF_OBJECTIVE ? 1 : this.multipliers[source];
  }

  private cutOf(terms: readonly WeightedNode[], anchor: Point, source: number): Cut | null {
    const { derivatives } = this;
    const slopes = new Float64Array(anchor.length);
    this.work += 8 * derivatives.size;
    if (!derivatives.gradient(terms, slopes)) return null;
    const level = terms.reduce(
      (sum, { node, weight }) =>
        sum + weight * derivatives.valueOf(node) - 2 * derivatives.roundingError(node),
      0,
    );
    return { slopes, anchor, level, isObjective: source === OF_OBJECTIVE, source };
  }
}
