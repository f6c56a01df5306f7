import fc from "fast-check";
import { NA } from "../../src/formula/values/scalar.js";
import { GraphBuilder } from "../../src/ir/builder.js";
import { Op } from "../../src/ir/graph.js";
import { Steps } from "../../src/ir/steps.js";

const ARITIES = [
  ...[Op.Negate, Op.Abs, Op.Sqrt, Op.Exp, Op.Ln].map((op) => [op, 1]),
  ...[Op.Add, Op.Add, Op.Add, Op.Subtract, Op.Subtract, Op.Multiply, Op.Multiply, Op.Divide].map((op) => [
    op,
    2,
  ]),
  ...[Op.Power, Op.Max, Op.Min, Op.Less, Op.LessOrEqual, Op.Equal, Op.IfError].map((op) => [op, 2]),
  ...[Op.Sum, Op.Max, Op.Min].flatMap((op) => [1, 3].map((arity) => [op, arity])),
  [Op.If, 3],
  [Op.If, 3],
  [Op.Steps, 1],
  [Op.Call, 2],
  [Op.General, 2],
];
export const NUMBERS = [0, 1, 2, -1, 0.1, 3.7, -2.5, 1e200, 1 / 3];

const TABLES = [
  new Steps([0.1, 2], [NA, 3, -1]),
  new Steps([-3, -1, 0, 0.1, 1, 3.7], [0, 1, 2, 3, 4, NA, 6]),
];

/** Fills a formula down some rows. It may read the inputs, data, its own earlier parts and the row above. */
export function fill(parts, rows) {
  const graph = new GraphBuilder(3);
  const results = [0];
  for (let row = 0; row < rows; row++) {
    const made = [];
    const pick = (choice) => {
      if (choice < 3) return choice;
      if (choice < 6) return graph.constant(NUMBERS[(choice * 5 + (choice > 3 ? row : 0)) % NUMBERS.length]);
      return choice === 6 ? results.at(-1) : (made.at(-1 - (choice % 3 ? 0 : choice % 4)) ?? 1);
    };
    for (const [[op, arity], choices] of parts) {
      const operands = choices.slice(0, arity).map(pick);
      if (op === Op.Call) made.push(graph.call(Math.atan2, operands));
      else if (op === Op.Steps)
        made.push(graph.lookUp(operands[0], TABLES[(choices[1] + (choices[2] > 8 ? row : 0)) % 2]));
      else if (op === Op.If && choices[0] % 2 === 0)
        made.push(
          graph.add(
            op,
            graph.add(Op.Less + (choices[1] % 2), operands[0], pick(choices[3])),
            operands[1],
            operands[2],
          ),
        );
      else if (op === Op.General)
        made.push(graph.general((values) => JSON.stringify(values).length, operands));
      else made.push(graph.addAll(op, operands));
    }
    results.push(made.at(-1));
  }
  const sizes = graph.addAll(
    Op.Sum,
    results.map((node) => graph.add(Op.Abs, node)),
  );
  const squares = graph.addAll(
    Op.Sum,
    results.map((node) => graph.add(Op.Multiply, node, node)),
  );
  return {
    graph,
    outputs: [...results, sizes, squares, graph.addAll(Op.Sum, results), graph.addAll(Op.Max, results)],
  };
}

const part = fc.tuple(fc.constantFrom(...ARITIES), fc.array(fc.nat(13), { minLength: 4, maxLength: 4 }));
export const parts = fc.array(part, { minLength: 1, maxLength: 9 });
export const point = fc.array(fc.constantFrom(...NUMBERS), { minLength: 3, maxLength: 3 });
