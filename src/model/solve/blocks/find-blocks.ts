import { Refusal } from "../../../formula/refusal.js";
import { AffineExpansion } from "../../../ir/analysis/affine.js";
import { MOST_LINKS } from "../../../solver/decomposition/split-problem.js";
import { MOST_CURVED_INPUTS, MOST_INPUTS } from "../../../solver/problem.js";
import type { CompiledModel } from "../../build/compiled-model.js";
import { Groups } from "./groups.js";
import { ratioOf, type Sum, type Term } from "./sums.js";
import { type Support, supportsOf, union } from "./supports.js";

/** One of the model's constraints, as  ratio × (a linking sum's terms) + constant  against 0. */
export interface LinkingRow {
  readonly constraint: number;
  readonly ratio: number;
  readonly constant: number;
}

/** A sum over several blocks, with all the constraints on it: they share one multiplier. */
export interface LinkingSum {
  readonly sum: Sum;
  readonly rows: LinkingRow[];
}

/** What belongs to one block, in the model's numbering. */
export interface FoundBlock {
  readonly inputs: readonly number[];
  /** Its terms of the objective, then of each linking sum. */
  readonly parts: readonly Term[][];
  readonly constraints: number[];
}

export interface Split {
  readonly blocks: readonly FoundBlock[];
  readonly links: readonly LinkingSum[];
  /** The objective's fixed part. */
  readonly constant: number;
}

/** Which constraints get the first chance to join their inputs into a block, and up to what size. */
interface Policy {
  readonly widest: number;
  readonly narrowFirst: boolean;
}

/** Small blocks are much the quickest to solve, so wider rows are taken in only where they must be. */
const POLICIES: readonly Policy[] = [
  { widest: 3, narrowFirst: true },
  { widest: MOST_INPUTS, narrowFirst: true },
  { widest: MOST_INPUTS, narrowFirst: false },
];

/** Splits a model into blocks and links, or throws a Refusal that says what prevents it. */
export function findBlocks(model: CompiledModel): Split {
  const { graph } = model.program;
  const supports = supportsOf(graph);
  const expansion = new AffineExpansion(graph);
  const objective = expansion.expandSum([{ node: model.objective, weight: model.sign }]);
  let refusal: Refusal | undefined;
  for (const policy of POLICIES) {
    const splitter = new Splitter(model, supports, expansion);
    splitter.keepTermsWhole(objective);
    try {
      splitter.placeConstraints(policy);
      return splitter.split(objective);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The second policy is the first that tries everything, so its obstacle is the one to name.
      if (policy.narrowFirst) refusal = error;
    }
  }
  throw refusal;
}

class Splitter {
  private readonly groups: Groups;
  private readonly links: LinkingSum[] = [];
  private readonly linking = new Set<number>();
  private readonly rowSupports: Support[];

  constructor(
    private readonly model: CompiledModel,
    private readonly supports: readonly Support[],
    private readonly expansion: AffineExpansion,
  ) {
    this.groups = new Groups(model.inputs.length);
    this.rowSupports = model.constraints.map(({ left, right }) => union(supports[left], supports[right]));
  }

  keepTermsWhole({ terms }: Sum): void {
    for (const { node } of terms) {
      if (!this.groups.join(this.supports[node])) throw tiedTogether(this.model, node);
    }
  }

  placeConstraints({ widest, narrowFirst }: Policy): void {
    const widths = Array.from({ length: MOST_INPUTS }, (_, at) => (narrowFirst ? at + 1 : MOST_INPUTS - at));
    // The rows that are too wide for any block come first: their terms leave no choice.
    for (const width of [undefined, ...widths]) {
      for (const [constraint, support] of this.rowSupports.entries()) {
        if (support?.length !== width) continue;
        const own =
          support && (support.length <= widest ? this.groups.join(support) : this.groups.together(support));
        if (!own) this.link(constraint);
      }
    }
  }

  split(objective: Sum): Split {
    const sums = [objective, ...this.links.map(({ sum }) => sum)];
    const blocks: FoundBlock[] = [];
    const blockOfInput = new Int32Array(this.model.inputs.length);
    for (const inputs of this.groups.list()) {
      for (const input of inputs) blockOfInput[input] = blocks.length;
      blocks.push({ inputs, parts: sums.map(() => []), constraints: [] });
    }
    // What depends on no input can go to any block.
    const blockOf = (support: Support) => blocks[blockOfInput[support?.[0] ?? 0]];
    for (const [part, { terms }] of sums.entries()) {
      for (const term of terms) blockOf(this.supports[term.node]).parts[part].push(term);
    }
    this.rowSupports.forEach((support, constraint) => {
      if (!this.linking.has(constraint)) blockOf(support).constraints.push(constraint);
    });
    return { blocks, links: this.links, constant: objective.constant };
  }

  private link(constraint: number): void {
    const { left, right } = this.model.constraints[constraint];
    const sides = [
      { node: left, weight: 1 },
      { node: right, weight: -1 },
    ];
    const sum = this.expansion.expandSum(sides);
    this.linking.add(constraint);
    for (const link of this.links) {
      const ratio = ratioOf(sum, link.sum);
      if (ratio !== null) return void link.rows.push({ constraint, ratio, constant: sum.constant });
    }
    this.keepTermsWhole(sum);
    this.links.push({ sum, rows: [{ constraint, ratio: 1, constant: sum.constant }] });
    if (this.links.length > MOST_LINKS) throw tooManyLinks(this.model, this.links);
  }
}

function limitOf(model: CompiledModel): string {
  return (
    `There are ${model.inputs.length.toLocaleString("en")} inputs, and the limit is ${MOST_CURVED_INPUTS} for a model that isn't linear. ` +
    `More can be solved only in separate groups of up to ${MOST_INPUTS}, which at most ${MOST_LINKS} constraints link`
  );
}

function tiedTogether(model: CompiledModel, node: number): Refusal {
  const cell = model.program.graph.cell(node);
  return new Refusal(
    `${limitOf(model)}, but ${cell ? model.cellName(cell) : "a formula"} ties more than ${MOST_INPUTS} ` +
      "together. Write it as a sum whose terms each use one group, or choose fewer inputs.",
    cell,
  );
}

function tooManyLinks(model: CompiledModel, links: readonly LinkingSum[]): Refusal {
  const { graph } = model.program;
  const rows = links.map(({ rows }) => model.constraints[rows[0].constraint]);
  const last = rows[rows.length - 1];
  return new Refusal(
    `${limitOf(model)}, but at least ${rows.length} do: ${rows.map(({ name }) => name).join("; ")}. ` +
      "Leave out those that can't bind, or choose fewer inputs.",
    graph.cell(last.left) ?? graph.cell(last.right),
  );
}
