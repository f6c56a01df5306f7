import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GraphBuilder } from "../../src/ir/builder.js";
import { Op } from "../../src/ir/graph.js";
import { FUNCTIONS } from "../../src/ir/operators/index.js";
import { KeptCode } from "../../src/ir/vm/kept-code.js";
import { programOf } from "../../src/ir/vm/runner.js";
import { Valuation } from "../../src/ir/valuation.js";
import { fill, NUMBERS, parts, point } from "./filled-graphs.js";

function run(graph, outputs, point, inputs, program = programOf(graph)) {
  const runner = program.runner(outputs, inputs);
  const values = new Float64Array(outputs.length);
  const errors = new Float64Array(outputs.length);
  runner.run(point, values);
  runner.rounding(errors);
  return { values: [...values], errors: [...errors] };
}

describe("a runner", () => {
  it("gives the same bits as calculating a node at a time, and a finite rounding error", () => {
    const property = fc.property(parts, fc.constantFrom(1, 3, 20, 70), point, (parts, rows, point) => {
      const { graph, outputs } = fill(parts, rows);
      const valuation = new Valuation(graph);
      point.forEach((value, input) => valuation.set(input, value));
      for (let node = 0; node < graph.size; node++) valuation.calculate(node);
      const { values, errors } = run(graph, outputs, point);
      expect(values).toEqual(outputs.map((node) => valuation.number(node)));
      expect(errors.every((error) => error >= 0 && error < Infinity)).toBe(true);
    });
    fc.assert(property, { seed: 1965, numRuns: 1500 });
  });

  it("gives a fresh runner's bits when it takes over the code of one with other constants", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...NUMBERS)), { maxLength: 3 });
    const property = fc.property(
      parts,
      fc.constantFrom(1, 20, 70),
      point,
      edits,
      (parts, rows, point, edits) => {
        const [before, after, fresh] = [0, 1, 2].map(() => fill(parts, rows));
        const { outputs } = before;
        const constants = [...before.graph.ops.subarray(0, before.graph.size).keys()].filter(
          (node) => before.graph.op(node) === Op.Constant,
        );
        const changed = [];
        for (const [pick, number] of constants.length > 0 ? edits : []) {
          const picked = constants[pick % constants.length];
          const alike = constants.filter(
            (node) => before.graph.payload(node) === before.graph.payload(picked),
          );
          for (const node of pick % 2 ? alike : [picked]) {
            after.graph.payloads[node] = fresh.graph.payloads[node] = number;
            changed.push(node);
          }
        }
        const program = new KeptCode(programOf(before.graph));
        const earlier = run(before.graph, outputs, point, undefined, program);
        const next = new KeptCode(programOf(after.graph), program, changed);
        expect(run(after.graph, outputs, point, undefined, next)).toEqual(run(fresh.graph, outputs, point));
        expect(run(before.graph, outputs, point, undefined, program)).toEqual(earlier);
      },
    );
    fc.assert(property, { seed: 1965, numRuns: 400 });
  });

  it("takes points of only some of the inputs", () => {
    const graph = new GraphBuilder(5);
    expect(run(graph, [graph.add(Op.Subtract, 4, 1), 1], [10, 3], [4, 1]).values).toEqual([7, 3]);
  });

  it("calculates only what its outputs need", () => {
    const graph = new GraphBuilder(1);
    graph.call(() => expect.unreachable(), [0]);
    expect(run(graph, [graph.add(Op.Negate, 0)], [2]).values).toEqual([-2]);
  });
});

describe("the estimate of rounding", () => {
  /** The estimate, over the scatter of the values about a line through very near points. */
  function overScatter(build, x, step) {
    const graph = new GraphBuilder(1);
    const runner = programOf(graph).runner([build(graph)]);
    const value = new Float64Array(1);
    const at = (offset) => (runner.run([x + offset], value), value[0]);
    let squares = 0;
    for (let trial = 1; trial <= 60; trial++) {
      const span = 2 ** Math.round(Math.log2(step)) * (17 + 6 * trial);
      squares += (at(trial * span - span) - 2 * at(trial * span) + at(trial * span + span)) ** 2 / 6;
    }
    at(0);
    runner.rounding(value);
    return value[0] / Math.sqrt(squares / 60);
  }
  const rows = (count, make) => Array.from({ length: count }, (_, row) => make(row));
  const cancelled = (g) => g.add(Op.Subtract, g.add(Op.Add, g.constant(1e9), 0), g.constant(1e9));
  const times = (g, factor, node) => g.add(Op.Multiply, g.constant(factor), node);

  it.each([
    ["(1e9 + x) - 1e9", cancelled, 0.3, 1e-9],
    ["LN(1 - p)", (g) => g.add(Op.Ln, g.add(Op.Subtract, g.constant(1), 0)), 1e-7, 1e-18],
    ["SIN of a noisy cell", (g) => g.call(Math.sin, [cancelled(g)]), 0.3, 1e-9],
    [
      "a long sum",
      (g) =>
        g.addAll(
          Op.Sum,
          rows(2000, (row) => g.add(Op.Exp, times(g, Math.sin(row), 0))),
        ),
      0.7,
      1e-14,
    ],
    [
      "a close fit's sum of squares",
      (g) =>
        g.addAll(
          Op.Sum,
          rows(500, (row) =>
            g.add(
              Op.Power,
              g.add(Op.Subtract, times(g, 1e6 + row, 0), g.constant(0.7 * (1e6 + row) + Math.sin(row))),
              g.constant(2),
            ),
          ),
        ),
      0.7,
      1e-16,
    ],
    [
      "many rows that share one noisy cell",
      (g) => {
        const shared = cancelled(g);
        return g.addAll(
          Op.Sum,
          rows(2000, (row) => times(g, 2 + Math.sin(row), shared)),
        );
      },
      0.3,
      1e-9,
    ],
    [
      "exponential smoothing down 2,000 rows",
      (g) =>
        rows(2000, Math.sin).reduce(
          (level, seen) =>
            g.add(Op.Add, level, g.add(Op.Multiply, 0, g.add(Op.Subtract, g.constant(9 + seen), level))),
          g.constant(9),
        ),
      0.4,
      1e-14,
    ],
  ])("is a few times the true scatter for %s", (_, build, x, step) => {
    const ratio = overScatter(build, x, step);
    expect(ratio).toBeGreaterThan(2);
    expect(ratio).toBeLessThan(30);
  });

  it("counts every row of a long column", () => {
    const graph = new GraphBuilder(1);
    const column = rows(40_000, () => times(graph, 3, 0));
    const runner = programOf(graph).runner(column);
    const errors = new Float64Array(column.length);
    runner.run([1], errors);
    runner.rounding(errors);
    expect([...new Set(errors)]).toEqual(run(graph, [column[0]], [1]).errors);
  });

  it("counts each input as rounded once", () => {
    const graph = new GraphBuilder(1);
    const { errors } = run(graph, [0, graph.add(Op.Subtract, 0, graph.constant(1e9))], [1e9 + 1]);
    expect(errors[0] / (1e9 * 2 ** -53)).toBeCloseTo(3);
    expect(errors[1] / errors[0]).toBeCloseTo(Math.SQRT2);
  });

  it("is 0 for a function outside its domain", () => {
    const graph = new GraphBuilder(1);
    expect(run(graph, [graph.apply(FUNCTIONS.get("SIN")(), [0])], [1e9]).errors).toEqual([0]);
  });

  it.each([
    ["1 / (x − 0.5)", (g, gap) => g.add(Op.Divide, g.constant(1), gap)],
    ["(x − 0.5) ^ −3", (g, gap) => g.add(Op.Power, gap, g.constant(-3))],
    ["LN(0.5 − x)", (g, gap) => g.add(Op.Ln, g.add(Op.Negate, gap))],
  ])("excuses nothing next to the pole of %s", (_, build) => {
    const graph = new GraphBuilder(1);
    const node = build(graph, graph.add(Op.Subtract, 0, graph.constant(0.5)));
    const { values, errors } = run(graph, [node], [0.5 - 4e-16]);
    expect(errors[0]).toBeLessThan(1e-12 * Math.abs(values[0]));
  });

  it("stays small at the square root of 0", () => {
    const graph = new GraphBuilder(1);
    const root = graph.add(Op.Sqrt, graph.add(Op.Subtract, times(graph, 3, 0), graph.constant(3)));
    const [error] = run(graph, [root], [1]).errors;
    expect(error).toBeGreaterThan(1e-9);
    expect(error).toBeLessThan(1e-7);
  });
});
