// A target as minimisations. Where there are formulas each gets nodes of its own, for derivatives and branching.
import { Op } from "../../ir/graph.js";
import type { Box } from "../local/box.js";
import type { Formulas, Point, Problem, Sample } from "../problem.js";
import type { Gauge } from "./gauge.js";

export interface Restatement {
  readonly problem: Problem;
  /** Turns a sample of the model into one of this problem. */
  derive(sample: Sample, point: Point): Sample;
}

/** What each input's move is counted as a share of. */
function sizesOf({ start }: Box): number[] {
  const largest = Math.max(...start.map(Math.abs)) || 1;
  return start.map((x) => Math.abs(x) || largest);
}

/** The squared distance from the present values. */
export function remoteness(box: Box, point: Point): number {
  return sizesOf(box).reduce((sum, size, i) => sum + ((point[i] - box.start[i]) / size) ** 2, 0);
}

/** The least distance from the present values, subject to the target. */
export function leastDistance({ task, target }: Gauge): Restatement {
  const { problem } = task;
  const { linear } = problem.objective;
  const shape = linear ? { linear: { ...linear, constant: linear.constant - target } } : {};
  const constraints = [...problem.constraints, { name: "the target", equality: true, shape }];
  const derive = ({ values, rounding }: Sample, point: Point): Sample => ({
    values: [remoteness(task, point), ...Array.from(values).slice(1), values[0], target],
    rounding: rounding && [0, ...Array.from(rounding).slice(1), rounding[0], 0],
  });
  return restated(
    { ...problem, objective: { convex: true, smooth: true }, constraints },
    derive,
    (formulas) => {
      const { program, objective, form } = formulas;
      const squares = sizesOf(task).map((size, i) => {
        const move = program.operation(Op.Subtract, i, program.constant(task.start[i]));
        const share = program.operation(Op.Divide, move, program.constant(size));
        return { node: program.operation(Op.Multiply, share, share), weight: 1 };
      });
      const miss = form && { ...form, constant: form.constant - target };
      // A form of one input would be taken for a bound that is among the bounds already.
      const met = {
        left: objective,
        right: program.constant(target),
        form: miss?.inputs.length === 1 ? null : miss,
      };
      return { objective: program.sumOf(squares), form: null, constraints: [...formulas.constraints, met] };
    },
  );
}

/** The least distance between the value and the target. */
export function leastMiss({ task: { problem }, target }: Gauge): Restatement {
  const objective = { convex: problem.objective.linear !== undefined };
  const derive = withValue((value) => Math.abs(value - target));
  return restated({ ...problem, objective }, derive, ({ program, objective: cell }) => ({
    objective: program.operation(Op.Abs, program.operation(Op.Subtract, cell, program.constant(target))),
    form: null,
  }));
}

/** The least value, or with a sign of −1 the greatest. Unlike the miss, it has no kink and may be a sum of squares. */
export function extreme({ task: { problem } }: Gauge, sign: 1 | -1): Restatement {
  return restated(
    { ...problem, objective: {} },
    withValue((value) => sign * value),
    () => ({ sign, form: null }),
  );
}

function withValue(change: (value: number) => number): Restatement["derive"] {
  return ({ values, rounding }) => ({
    values: [change(values[0]), ...Array.from(values).slice(1)],
    rounding,
  });
}

function restated(
  problem: Problem,
  derive: Restatement["derive"],
  changesTo: (formulas: Formulas) => Partial<Formulas>,
): Restatement {
  const stated = problem.formulas;
  const formulas: Formulas | undefined = stated && {
    ...stated,
    ...changesTo(stated),
    evaluate: (point, withRounding) => derive(stated.evaluate(point, withRounding), Array.from(point)),
  };
  return { problem: { ...problem, formulas }, derive };
}
