import { type Bounds, type Graph, Op } from "../../graph.js";
import { type LinearForm, linearFormOf } from "../combination.js";
import { Domain } from "./domain.js";
import { AnalysisState } from "./analysis-state.js";
import { setLinearRange } from "./linear-range.js";
import { Prover, type Verdict } from "./prover.js";
import { type Difference, Usage, usageOf } from "../usage.js";
import { AffineExpansion } from "../affine.js";

export type { Bounds, Difference, LinearForm, Verdict };

export interface Proof {
  /** One for each difference. */
  readonly verdicts: readonly Verdict[];
  /** Each is ≤ 0 wherever all the differences have a value. Those that the bounds imply are left out. */
  readonly domain: readonly LinearForm[];
}

/** What the formulas show of some differences. See docs/convexity.md. */
export class Analysis {
  private constructor(
    private readonly graph: Graph,
    private readonly differences: readonly Difference[],
    private readonly usage: Uint8Array,
    private readonly sums: AffineExpansion,
  ) {}

  static of(graph: Graph, differences: readonly Difference[]): Analysis {
    const usage = usageOf(graph, differences);
    return new Analysis(graph, differences, usage, new AffineExpansion(graph, usage));
  }

  /**
   * Each difference's exact form if it is linear and has a value everywhere; otherwise null.
   * @param mostTerms in all. Past that only bounds get a form: a column of running balances has terms by its length squared.
   */
  linearForms(mostTerms = Infinity): (LinearForm | null)[] {
    const { graph, sums } = this;
    const isShort = (side?: number): boolean => side === undefined || graph.operandCount(side) === 0;
    const isLinear = (side?: number): boolean => side === undefined || sums.isLinear(side);
    const forms: (LinearForm | null)[] = [];
    for (const difference of this.differences) {
      const { left, right } = difference;
      const linear =
        isLinear(left) && isLinear(right) && (mostTerms > 0 || (isShort(left) && isShort(right)));
      const form = linear ? linearFormOf(graph, sums.expandFully(difference)) : null;
      mostTerms -= form?.inputs.length ?? 0;
      forms.push(form);
    }
    return forms;
  }

  /** What the formulas prove about each difference's curvature within the bounds. */
  prove(bounds: Bounds): Proof {
    const { usage, sums } = this;
    const known = new AnalysisState(this.graph, sums);
    const { ops } = this.graph;
    const prover = new Prover(known);
    const domain = new Domain(known);
    for (let node = 0; node < usage.length; node++) {
      if (usage[node] === Usage.Unused || (ops[node] === Op.Constant && sums.isLinear(node))) continue;
      if (sums.isLinear(node)) setLinearRange(known, node, bounds);
      else {
        prover.judge(node);
        if (usage[node] === Usage.Needed) domain.note(node);
      }
    }
    const verdicts = this.differences.map((difference) => prover.verdict(difference));
    return { verdicts, domain: domain.forms };
  }
}

export function linearForms(graph: Graph, differences: readonly Difference[]): (LinearForm | null)[] {
  return Analysis.of(graph, differences).linearForms();
}

export function prove(graph: Graph, differences: readonly Difference[], bounds: Bounds): Proof {
  return Analysis.of(graph, differences).prove(bounds);
}
