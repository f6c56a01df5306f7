import {
  type Difference,
  type LinearForm,
  linearForms,
  prove,
} from "../../../ir/analysis/curvature/prove.js";
import { type Graph, Op } from "../../../ir/graph.js";
import { boundsOf, linearRows } from "../../../solver/presolve/linear-part.js";
import type { Block } from "../../../solver/decomposition/split-problem.js";
import type { Constraint, Linear, Shape } from "../../../solver/problem.js";
import type { CompiledModel } from "../../build/compiled-model.js";
import type { FoundBlock } from "./find-blocks.js";
import type { Term } from "./sums.js";

/** All that the solver is told of a block, but for how to recalculate it. */
export type BlockShape = Omit<Block, "evaluate" | "rounding">;

/** What the formulas prove about every block, in one pass over the graph. */
export function shapesOf(model: CompiledModel, found: readonly FoundBlock[]): BlockShape[] {
  const { graph } = model.program;
  const own = found.flatMap(({ constraints }) =>
    constraints.map((constraint) => model.constraints[constraint]),
  );
  const forms = linearForms(graph, own).values();
  const bounds = {
    lower: new Float64Array(model.inputs.length),
    upper: new Float64Array(model.inputs.length),
  };
  const domainOf: { inputs: readonly number[]; domain: Linear[] }[] = [];
  // A curved function's shape is handed out empty, and filled in once the proof has been made.
  const curved: { difference: Difference; shape: Shape }[] = [];
  const later = (difference: Difference): Shape => curved[curved.push({ difference, shape: {} }) - 1].shape;

  const blocks: BlockShape[] = [];
  for (const { inputs, parts, constraints } of found) {
    const [objective, ...shares] = parts.map((terms): Shape => {
      const bent = terms.filter(({ node }) => graph.op(node) !== Op.Input);
      return bent.length > 0
        ? later({ left: model.program.sumOf(bent) })
        : { linear: linearOfTerms(graph, terms, inputs) };
    });
    const block = {
      inputs: inputs.map((input) => model.inputs[input]),
      objective,
      shares,
      domain: [],
      constraints: constraints.map((constraint): Constraint => {
        const { name, equality, left, right } = model.constraints[constraint];
        const form = forms.next().value;
        return {
          name,
          equality,
          shape: form ? { linear: linearOfForm(form, inputs) } : later({ left, right }),
        };
      }),
    };
    const { lower, upper } = boundsOf(linearRows(block), inputs.length);
    inputs.forEach((input, at) => {
      [bounds.lower[input], bounds.upper[input]] = [lower[at], upper[at]];
      domainOf[input] = { inputs, domain: block.domain };
    });
    blocks.push(block);
  }

  const proof = prove(
    graph,
    curved.map(({ difference }) => difference),
    bounds,
  );
  proof.verdicts.forEach(({ convex, smooth }, at) =>
    Object.assign(curved[at].shape, { smooth }, convex && { convex }),
  );
  for (const form of proof.domain.filter(({ inputs }) => inputs.length > 0)) {
    const { inputs, domain } = domainOf[form.inputs[0]];
    domain.push(linearOfForm(form, inputs));
  }
  return blocks;
}

function linearOfTerms(graph: Graph, terms: readonly Term[], inputs: readonly number[]): Linear {
  const coefficients = inputs.map(() => 0);
  for (const { node, weight } of terms) coefficients[inputs.indexOf(graph.payload(node))] += weight;
  return { coefficients, constant: 0 };
}

function linearOfForm(form: LinearForm, inputs: readonly number[]): Linear {
  const coefficients = inputs.map((input) => form.coefficients[form.inputs.indexOf(input)] ?? 0);
  return { coefficients, constant: form.constant };
}
