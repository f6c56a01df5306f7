import fc from "fast-check";
import { expect, it } from "vitest";
import { ErrorValue } from "../../../src/formula/values/scalar.js";
import { block, solve, transposed, WORKSHOP } from "../workshop.js";

const _ = null;
const sum = ([a, b]) => `${a}*B2+${b}*B3`;

/** Ways to write a·x ≤ limit in a table of five columns. */
const WAYS = [
  (a, limit) => [["Limit", _, `=${sum(a)}`, "<=", limit]],
  (a, limit) => [[_, _, limit, "≥", `=${sum(a)}`]],
  (a, limit) => [[_, _, `=-(${sum(a)})`, "=>", ` ${-limit} `]],
  (a, limit) => [[_, _, `=${a[0]}*B2`, "<", `=${limit}-${a[1]}*B3`]],
  (a, limit) => [["Limit", `=${sum(a)}<=${limit}`]],
  (a, limit) => [[-1e6, "<=", `=${sum(a)}`, "<=", limit]],
  (a, limit) => [["Limit", -1e6, `=${sum(a)}`, limit]],
  (a, limit) => [["Limit", `=${sum(a)}`, `<= ${limit}`]],
  (a, limit) => [["Limit", ...a, "<=", limit]],
  (a, limit) => [
    ["Limit", "Value", "Min", "Max"],
    ["One", `=${sum(a)}`, _, limit],
    [],
    ["Others", "Left", "Sign", "Right"],
    [],
  ],
];

/** The best of 80x + 50y is at a corner: where two of the lines cross. */
function bestCorner(rows) {
  const values = rows.flatMap(([[a, b], p]) =>
    rows.map(([[c, d], q]) => {
      const [x, y] = [(p * d - q * b) / (a * d - b * c), (a * q - c * p) / (a * d - b * c)];
      const holds = Number.isFinite(x + y) && rows.every(([[e, f], limit]) => e * x + f * y <= limit + 1e-9);
      return holds ? 80 * x + 50 * y : -Infinity;
    }),
  );
  return Math.max(...values);
}

it("gives one problem the same answer however each row is written", async () => {
  const coefficient = fc.integer({ min: 1, max: 9 });
  const row = fc.tuple(
    fc.tuple(coefficient, coefficient),
    fc.integer({ min: 20, max: 200 }),
    fc.nat(WAYS.length - 1),
  );
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 5 }),
    fc.boolean(),
    async (rows, turned) => {
      const table = [...rows.flatMap(([a, limit, way]) => WAYS[way](a, limit)), ["=AND(B2:B3>=0)"]];
      const cells = { ...WORKSHOP, B5: "=80*B2+50*B3", ...block("D10", turned ? transposed(table) : table) };
      const answer = await solve("=CGMAX(D10:AZ60,B5,,B2:B3)", cells);
      expect(answer.status, answer.message).toBe("optimal");
      expect(answer.objective).toBeCloseTo(bestCorner([...rows, [[-1, 0], 0], [[0, -1], 0]]), 4);
    },
  );
  await fc.assert(property, { seed: 11, numRuns: Number(process.env.RUNS ?? 100) });
});

const SCRAPS = [
  ...[_, _, _, _, 0, 5, -2.5, 1e300, "7", "1,200", "15%", true, false, ErrorValue.of("#N/A")],
  ...[
    "<=",
    "<=",
    ">=",
    "=",
    "<>",
    "<= 4",
    "int",
    "bin",
    "Min",
    "Max",
    "From",
    "To",
    "Max hours",
    "Integer?",
    "yes",
  ],
  ...[
    "Benches",
    "Stools",
    "note",
    "=B2",
    "=B2",
    "=B3",
    "=B2+B3",
    "=K1",
    "=D11",
    "=1/0",
    "=B2<=9",
    "=AND(B2:B3>=0)",
  ],
  ...["=AND(D10:E11)", "=NOT(E10)", "=B2+", "=Nowhere", "=MACRO(B2)", "=SUM(E10:E12)", "x >= 0"],
];

it("answers or names a cell, whatever is in the range", async () => {
  const rows = fc.array(fc.array(fc.constantFrom(...SCRAPS), { maxLength: 5 }), { maxLength: 4 });
  const property = fc.asyncProperty(rows, fc.constantFrom("B2:B3", "", "(B2,E11)"), async (table, inputs) => {
    const cells = { ...WORKSHOP, B5: "=(B2-3)^2+(B3-4)^2", ...block("D10", table) };
    const { status, message } = await solve(`=CGMIN(D10:H13,B5,0.01,${inputs})`, cells);
    if (status !== "optimal") expect(message).toMatch(/\b[A-K]\d+\b/);
    expect(message).not.toMatch(/undefined|NaN|null|\[object/);
  });
  await fc.assert(property, { seed: 12, numRuns: Number(process.env.RUNS ?? 400) });
});
