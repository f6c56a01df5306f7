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
  private proved: { prover: Prover; bounds: Bounds } | null = null;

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

  /**
   * What the formulas prove about each difference's curvature within the bounds.
   * @param earlier is of the same model with other data. What still holds of its proof is not worked out again.
   */
  prove(bounds: Bounds, earlier?: Analysis): Proof {
    const { usage, sums } = this;
    const known = new AnalysisState(this.graph, sums);
    const { ops } = this.graph;
    const prover = new Prover(known);
    const domain = new Domain(known);
    const old = earlier?.proved?.prover;
    const same = old && this.nodesAsIn(earlier, bounds);
    const { visits } = sums;
    // The visits that are spared still count, or there would be more left for regrouping than in a proof afresh.
    if (old) sums.visits += earlier.sums.visits;
    for (let node = 0; node < usage.length; node++) {
      if (usage[node] === Usage.Unused || (ops[node] === Op.Constant && sums.isLinear(node))) continue;
      if (sums.isLinear(node)) setLinearRange(known, node, bounds);
      else {
        if (same?.[node] && !prover.hasRevisedOld) prover.takeOver(node, old!);
        else prover.judge(node);
        if (usage[node] === Usage.Needed) domain.note(node);
      }
    }
    const verdicts = this.differences.map((difference) => prover.verdict(difference));
    if (old && !prover.mayRegroup()) {
      sums.visits = visits;
      return this.prove(bounds);
    }
    this.proved = { prover, bounds };
    return { verdicts, domain: domain.forms };
  }

  /** 1 for each node whose facts an earlier proof found from just what they would be found from now. */
  private nodesAsIn({ graph: old, usage: oldUsage, proved }: Analysis, { lower, upper }: Bounds): Uint8Array {
    const { ops, payloads, starts, operands, inputCount } = this.graph;
    const { prover, bounds } = proved!;
    const same = new Uint8Array(this.usage.length);
    for (let input = 0; input < inputCount; input++)
      same[input] = +(
        Object.is(lower[input], bounds.lower[input]) && Object.is(upper[input], bounds.upper[input])
      );
    for (let node = inputCount, end = Math.min(same.length, oldUsage.length); node < end; node++) {
      if (oldUsage[node] === Usage.Unused || prover.wasRevised(node)) continue;
      const last = starts[node + 1];
      if (
        ops[node] !== old.ops[node] ||
        last !== old.starts[node + 1] ||
        !Object.is(payloads[node], old.payloads[node])
      )
        continue;
      let at = starts[node];
      if (at !== old.starts[node]) continue;
      while (at < last && operands[at] === old.operands[at] && same[operands[at]]) at++;
      if (at === last) same[node] = 1;
    }
    return same;
  }
}

export function linearForms(graph: Graph, differences: readonly Difference[]): (LinearForm | null)[] {
  return Analysis.of(graph, differences).linearForms();
}

export function prove(graph: Graph, differences: readonly Difference[], bounds: Bounds): Proof {
  return Analysis.of(graph, differences).prove(bounds);
}
