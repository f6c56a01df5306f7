import { type Bounds, type Graph, Op } from "../../graph.js";
import type { Pace } from "../../../formula/pace.js";
import { type LinearForm, linearFormOf } from "./combination.js";
import { Domain } from "./domain.js";
import { Knowledge } from "./analysis-state.js";
import { setLinearRange } from "./linear-range.js";
import { forEachNode } from "./pass.js";
import { Prover, type Verdict } from "./prover.js";
import { type Difference, Reach, reachOf } from "./reach.js";
import { Sums } from "./sums.js";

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
    private readonly reach: Uint8Array,
    private readonly sums: Sums,
    private readonly pace: Pace,
  ) {}

  static async of(graph: Graph, differences: readonly Difference[], pace: Pace): Promise<Analysis> {
    const reach = await reachOf(graph, differences, pace);
    return new Analysis(graph, differences, reach, await Sums.of(graph, reach, pace), pace);
  }

  /** Each difference's exact form if it is linear and has a value everywhere; otherwise null. */
  async linearForms(): Promise<(LinearForm | null)[]> {
    const { graph, sums, pace } = this;
    const isLinear = (side?: number): boolean => side === undefined || sums.isLinear(side);
    const forms: (LinearForm | null)[] = [];
    for (const difference of this.differences) {
      if (pace.due()) await pace.pause();
      const linear = isLinear(difference.left) && isLinear(difference.right);
      forms.push(linear ? linearFormOf(graph, await sums.expandFully(difference, pace)) : null);
    }
    return forms;
  }

  /** What the formulas prove about each difference's curvature within the bounds. */
  async prove(bounds: Bounds): Promise<Proof> {
    const { reach, sums, pace } = this;
    const known = new Knowledge(this.graph, sums);
    const { ops } = this.graph;
    const prover = new Prover(known, pace);
    const domain = new Domain(known);
    const judge = (node: number): void => {
      prover.judge(node);
      if (reach[node] === Reach.Needed) domain.note(node);
    };
    const judgeUntilStuck = (node: number, end: number): number => {
      for (; node < end; node++) {
        if (reach[node] === Reach.Unused || (ops[node] === Op.Constant && sums.isLinear(node))) continue;
        if (sums.isLinear(node)) setLinearRange(known, node, bounds);
        else if (prover.needsPreparing(node)) break;
        else judge(node);
      }
      return node;
    };
    await forEachNode(
      reach.length,
      judgeUntilStuck,
      (node) => prover.prepare(node).then(() => judge(node)),
      pace,
    );
    const verdicts: Verdict[] = [];
    for (const difference of this.differences) {
      if (pace.due()) await pace.pause();
      verdicts.push(await prover.verdict(difference));
    }
    return { verdicts, domain: domain.forms };
  }
}

export async function linearForms(
  graph: Graph,
  differences: readonly Difference[],
  pace: Pace,
): Promise<(LinearForm | null)[]> {
  return (await Analysis.of(graph, differences, pace)).linearForms();
}

export async function prove(
  graph: Graph,
  differences: readonly Difference[],
  bounds: Bounds,
  pace: Pace,
): Promise<Proof> {
  return (await Analysis.of(graph, differences, pace)).prove(bounds);
}
