import type { Cell } from "../../formula/workbook/address.js";
import {
  Analysis,
  type Bounds,
  type Difference,
  type LinearForm,
} from "../../ir/analysis/curvature/prove.js";
import { filled } from "../../numerics/vectors.js";
import { type Linear, MOST_CURVED_INPUTS, type Problem, type Shape } from "../../solver/problem.js";
import type { BuiltModel } from "./model.js";

/** A model, with what its formulas prove. */
export interface AnalysedModel extends BuiltModel {
  /** Without its `formulas`, which need an evaluator. */
  readonly problem: Problem;
  /** Of sign × objective, then of each constraint's left − right; null where that is not linear. */
  readonly forms: readonly (LinearForm | null)[];
  readonly bounds: Bounds;
  /** The first cell where the proof of convexity stops. */
  readonly stop: Cell | null;
}

/** A sparse form that is spread out only if its coefficients are asked for, as they never are for many inputs. */
class DenseOnDemand implements Linear {
  readonly constant: number;
  private dense?: number[];

  constructor(
    private readonly form: LinearForm,
    private readonly size: number,
  ) {
    this.constant = form.constant;
  }

  get coefficients(): readonly number[] {
    if (this.dense) return this.dense;
    const dense = filled(this.size);
    this.form.inputs.forEach((input, k) => (dense[input] = this.form.coefficients[k]));
    return (this.dense = dense);
  }
}

export function analyse(model: BuiltModel): AnalysedModel {
  const { program, inputs, objective, sign, constraints } = model;
  const all: Difference[] = [sign === 1 ? { left: objective } : { right: objective }, ...constraints];
  const known = [...all.keys()].filter((at) => (all[at].left ?? 0) >= 0 && (all[at].right ?? 0) >= 0);
  const differences = known.map((at) => all[at]);
  const analysis = Analysis.of(program.graph, differences);
  // HiGHS and the decomposition, which alone take so many inputs, read the graph for themselves.
  const { starts, size } = program.graph;
  const mostTerms = inputs.length > MOST_CURVED_INPUTS ? 4 * starts[size] : Infinity;
  const forms = analysis.linearForms(mostTerms);
  const isCutShort = forms.reduce((terms, form) => terms + (form?.inputs.length ?? 0), 0) >= mostTerms;
  const limits = known.flatMap((at, k) =>
    at && forms[k] ? [{ form: forms[k], equality: constraints[at - 1].equality }] : [],
  );
  const bounds = boundsOf(limits, inputs.length);
  const { proofs } = model.calculator.compiled;
  const needsProof = !isCutShort && !forms.every(Boolean);
  const { verdicts, domain } = needsProof
    ? analysis.prove(bounds, proofs?.last)
    : { verdicts: [], domain: [] };
  if (proofs && needsProof) proofs.last = analysis;

  const dense = (form: LinearForm): Linear => new DenseOnDemand(form, inputs.length);
  const allForms: (LinearForm | null)[] = all.map(() => null);
  const shapes: Shape[] = all.map(() => ({}));
  known.forEach((at, k) => {
    const [form, { convex, smooth } = {}] = [forms[k], verdicts.at(k)];
    allForms[at] = form;
    shapes[at] = form
      ? { linear: dense(form), convex: true, smooth: true }
      : { smooth, ...(convex && { convex }) };
  });
  const problem = {
    inputs,
    objective: shapes[0],
    constraints: constraints.map(({ name, equality }, at) => ({ name, equality, shape: shapes[at + 1] })),
    domain: domain.map(dense),
    beyondBounds: true,
  };
  const stop = verdicts.find(({ convex }, k) => !convex && !forms[k])?.stop ?? null;
  return { ...model, problem, forms: allForms, bounds, stop };
}

export function boundsOf(limits: readonly { form: LinearForm; equality: boolean }[], count: number): Bounds {
  const lower = new Float64Array(count).fill(-Infinity);
  const upper = new Float64Array(count).fill(Infinity);
  for (const { form, equality } of limits) {
    if (form.inputs.length !== 1) continue;
    const [input] = form.inputs;
    const [coefficient] = form.coefficients;
    const edge = -form.constant / coefficient;
    if (equality || coefficient > 0) upper[input] = Math.min(upper[input], edge);
    if (equality || coefficient < 0) lower[input] = Math.max(lower[input], edge);
  }
  return { lower, upper };
}
