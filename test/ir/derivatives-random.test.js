import fc from "fast-check";
import { expect, it } from "vitest";
import { Derivatives } from "../../src/ir/analysis/derivatives/derivatives.js";
import { GraphBuilder } from "../../src/ir/builder.js";
import { Op } from "../../src/ir/graph.js";
import { Valuation } from "../../src/ir/valuation.js";
import { fill, parts } from "./filled-graphs.js";

/** Forward mode a node at a time. Each rate comes with the size of what was added up to make it. */
function ratesOf(graph, point, input) {
  const valuation = new Valuation(graph);
  point.forEach((value, node) => valuation.set(node, value));
  const rates = [];
  for (let node = 0; node < graph.size; node++) {
    valuation.calculate(node);
    const operands = valuation.operandsOf(node);
    const partials = new Float64Array(operands.length);
    const value = valuation.number(node);
    const numbers = operands.map((operand) => valuation.number(operand));
    graph.operator(node)?.partials(numbers, value, partials);
    let [rate, size] = [+(node === input), +(node === input)];
    operands.forEach((operand, k) => {
      if (partials[k] === 0 || rates[operand].size === 0) return;
      rate += partials[k] * rates[operand].rate;
      size += Math.abs(partials[k]) * rates[operand].size;
    });
    // Ties have tests of their own.
    const gap = graph.operator(node)?.gapToTie?.(numbers, value);
    if (gap <= 1e-8 * (1 + Math.abs(value)) && operands.some((operand) => rates[operand].size > 0))
      size = Infinity;
    rates.push({ value, rate, size });
  }
  return rates;
}

const POINT = [0.7312345, -1.2987654, 2.4135791];
const isTransparent = ([[op]]) => op !== Op.Call && op !== Op.General;

it("differentiates filled rows and chains as one would a node at a time", () => {
  let compared = 0;
  const transparent = parts.filter((parts) => parts.every(isTransparent));
  const property = fc.property(
    transparent,
    fc.constantFrom(1, 3, 20, 70),
    fc.boolean(),
    (parts, rows, all) => {
      const { graph, outputs } = fill(parts, rows);
      const roots = all ? outputs : outputs.slice(-4);
      const derivatives = new Derivatives(graph, roots);
      // What an earlier point leaves behind must not count.
      derivatives.at([0, 1, 1e200]);
      derivatives.gradient([{ node: roots.at(-2), weight: 3 }], []);
      derivatives.at(POINT);
      const columns = derivatives.jacobianOf(roots).columns([0, 1, 2]);
      const expected = [0, 1, 2].map((input) => ratesOf(graph, POINT, input));
      roots.forEach((node, row) => {
        const { value } = expected[0][node];
        const gradient = [];
        const exists = derivatives.gradient([{ node, weight: 1 }], gradient);
        if (!Object.is(derivatives.valueOf(node), value)) expect.unreachable(`the value of ${node}`);
        if (Number.isNaN(value)) return expect([exists, columns[0][row]]).toEqual([false, NaN]);
        const slack = 1e-9 * (1 + expected.reduce((sum, rates) => sum + rates[node].size, 0));
        // Where something is infinitely steep, the order of the sums decides what comes out.
        if (!(slack < 1e100) || !exists) return;
        compared++;
        for (const input of [0, 1, 2])
          for (const slope of [gradient[input], columns[input][row]])
            if (!(Math.abs(slope - expected[input][node].rate) <= slack))
              expect.unreachable(`${slope} for ${expected[input][node].rate}, by input ${input} of ${node}`);
      });
    },
  );
  fc.assert(property, { seed: 1965, numRuns: 400 });
  expect(compared).toBeGreaterThan(2000);
});

it("sweeps each row's own cone where there are many inputs", () => {
  const count = 60;
  const graph = new GraphBuilder(count);
  const inputs = [...Array(count).keys()];
  const rows = inputs.map((input) => graph.add(Op.Multiply, input, graph.add(Op.Exp, (input + 1) % count)));
  const derivatives = new Derivatives(graph, rows);
  derivatives.at(inputs.map((input) => input / 10));
  const jacobian = derivatives.jacobianOf(rows);
  const [column] = jacobian.columns([5]);
  expect(jacobian.cost).toBe(3 * count);
  expect(column).toEqual(
    inputs.map((row) => (row === 5 ? Math.exp(0.6) : row === 4 ? 0.4 * Math.exp(0.5) : 0)),
  );
});
