import type { Cell } from "../../formula/workbook/address.js";
import {
  Analysis,
  type Bounds,
  type Difference,
  type LinearForm,
} from "../../ir/analysis/curvature/prove.js";
import type { Pace } from "../../formula/pace.js";
import type { Linear, Problem, Shape } from "../../solver/problem.js";
import type { CompiledModel } from "./compiled-model.js";

/** The solver's problem, with all that the formulas prove of it, and the first cell where the proof stops. */
export async function problemOf(
  model: CompiledModel,
  pace: Pace,
): Promise<{ problem: Problem; stop: Cell | null }> {
  const { program, inputs, objective, sign, constraints } = model;
  const all: Difference[] = [sign === 1 ? { left: objective } : { right: objective }, ...constraints];
  const known = [...all.keys()].filter((at) => (all[at].left ?? 0) >= 0 && (all[at].right ?? 0) >= 0);
  const differences = known.map((at) => all[at]);
  const analysis = await Analysis.of(program.graph, differences, pace);
  const forms = await analysis.linearForms();
  const limits = known.flatMap((at, k) =>
    at && forms[k] ? [{ form: forms[k], equality: constraints[at - 1].equality }] : [],
  );
  const { verdicts, domain } = await analysis.prove(boundsOf(limits, inputs.length));

  const dense = (form: LinearForm): Linear => {
    const coefficients = inputs.map(() => 0);
    form.inputs.forEach((input, k) => (coefficients[input] = form.coefficients[k]));
    return { coefficients, constant: form.constant };
  };
  const shapes: Shape[] = all.map(() => ({}));
  known.forEach((at, k) => {
    const [form, { convex, smooth }] = [forms[k], verdicts[k]];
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
  return { problem, stop: verdicts.find(({ convex }, k) => !convex && !forms[k])?.stop ?? null };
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
