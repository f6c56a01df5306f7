import type { Graph } from "../graph/graph.js";
import type { Pace } from "../pace.js";
import { type LinearForm, linearFormOf } from "./combination.js";
import { Domain } from "./domain.js";
import { Knowledge } from "./knowledge.js";
import { type Bounds, setLinearRange } from "./linear-range.js";
import { Prover, type Verdict } from "./prover.js";
import { type Difference, Reach, reachOf, STRIDE } from "./reach.js";
import { Sums } from "./sums.js";

export type { Bounds, Difference, LinearForm, Verdict };

export interface Proof {
  /** One for each difference. */
  readonly verdicts: readonly Verdict[];
  /** Each is ≤ 0 wherever all the differences have a value. Those that the bounds imply are left out. */
  readonly domain: readonly LinearForm[];
}

/** Each difference's exact form if it is linear and has a value everywhere; otherwise null. */
export async function linearForms(
  graph: Graph,
  differences: readonly Difference[],
  pace: Pace,
): Promise<(LinearForm | null)[]> {
  const sums = await Sums.of(graph, await reachOf(graph, differences, pace), pace);
  const isLinear = (side?: number): boolean => side === undefined || sums.isLinear(side);
  const forms: (LinearForm | null)[] = [];
  for (const difference of differences) {
    if (pace.due()) await pace.pause();
    const linear = isLinear(difference.left) && isLinear(difference.right);
    forms.push(linear ? linearFormOf(graph, await sums.expandFully(difference, pace)) : null);
  }
  return forms;
}

/** What the formulas prove about each difference's curvature within the bounds. See docs/convexity.md. */
export async function prove(
  graph: Graph,
  differences: readonly Difference[],
  bounds: Bounds,
  pace: Pace,
): Promise<Proof> {
  const reach = await reachOf(graph, differences, pace);
  const known = new Knowledge(graph, await Sums.of(graph, reach, pace));
  const prover = new Prover(known, pace);
  const domain = new Domain(known);
  for (let node = 0; node < reach.length; node++) {
    if (node % STRIDE === 0 && pace.due()) await pace.pause();
    if (reach[node] === Reach.Unused) continue;
    if (known.sums.isLinear(node)) {
      setLinearRange(known, node, bounds);
      continue;
    }
    if (prover.needsPreparing(node)) await prover.prepare(node);
    prover.judge(node);
    if (reach[node] === Reach.Needed) domain.note(node);
  }
  const verdicts: Verdict[] = [];
  for (const difference of differences) {
    if (pace.due()) await pace.pause();
    verdicts.push(await prover.verdict(difference));
  }
  return { verdicts, domain: domain.forms };
}
