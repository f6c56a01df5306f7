import fc from "fast-check";
import { expect, it } from "vitest";
import { Calculation } from "../../../src/formula/evaluate/calculation.js";
import { siteOf } from "../../../src/formula/evaluate/value.js";
import { CATEGORIES } from "../../../src/formula/functions/categories.js";
import { Grid } from "../../../src/formula/values/grid.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { parseFormula } from "../../../src/formula/syntax/parse.js";
import { Refusal } from "../../../src/formula/refusal.js";
import { ErrorValue } from "../../../src/formula/values/scalar.js";
import { DATA } from "../calculate.js";
import { CROSS_CHECKS } from "../functions/examples.js";

const SEED = Number(process.env.FUZZ_SEED ?? 3);
const RUNS = Number(process.env.FUZZ_RUNS ?? 2500);

const workbook = memoryWorkbook(
  { Data: DATA, Other: {} },
  { tables: [{ name: "Sales", range: "Data!A1:E7" }] },
);
const home = { sheet: 0, row: 2, column: 30 };

const isScalar = (value) =>
  value === null ||
  value instanceof ErrorValue ||
  Number.isFinite(value) ||
  ["string", "boolean"].includes(typeof value);

function expectResultOrRefusal(formula, kind) {
  let result;
  try {
    result = new Calculation(workbook).evaluator.contents(parseFormula(formula, home), siteOf(home, kind));
  } catch (error) {
    if (error instanceof Refusal && !/refers to itself/.test(error.message)) return;
    throw error;
  }
  const values = result instanceof Grid ? result.values(result.distinctRows) : [result];
  expect(values.length > 0 && values.every(isScalar)).toBe(true);
}

const atoms = fc.constantFrom(
  ...[
    "0",
    "1",
    "2",
    "3",
    "-1",
    "0.5",
    "-0.999",
    "12",
    "45000",
    "1E15",
    "1E308",
    "-1E308",
    "1E-300",
    "TRUE",
    "",
  ],
  ...[
    '""',
    '"a"',
    '"*"',
    '">1"',
    '"0.0"',
    '"constructor"',
    "#N/A",
    "{1,2;3,4}",
    '{"a",1,TRUE}',
    "LAMBDA(x,x)",
  ],
  ...[
    "G4",
    "C2",
    "C2:C7",
    "D2:D7",
    "A1:E7",
    "J1:L3",
    "G1:G7",
    "Sales",
    "(C2,D2:D3)",
    "Data:Other!C2",
    "Other!A1:B99",
  ],
);
const kinds = fc.constantFrom("single", "dynamic");

it("gives a result or a refusal for any function of any arguments", () => {
  const functions = Object.values(CATEGORIES).flatMap(Object.entries);
  const calls = fc.tuple(
    fc.constantFrom(...functions),
    fc.array(atoms, { minLength: 7, maxLength: 7 }),
    fc.nat(7),
  );
  const formulas = calls.map(([[name, declaration], args, choice]) => {
    const counts = [0, 1, 2, 3, 4, 5, 6, 7].filter((count) => declaration.accepts(count));
    return `${name}(${args.slice(0, counts[choice % counts.length])})`;
  });
  fc.assert(fc.property(formulas, kinds, expectResultOrRefusal), { seed: SEED, numRuns: RUNS });
}, 600_000);

it("gives a result or a refusal when an argument of a sound formula is replaced", () => {
  const formulas = fc
    .tuple(fc.constantFrom(...CROSS_CHECKS), fc.nat(), atoms)
    .map(([formula, choice, atom]) => {
      const parts = formula.split(/(?<=[(,])([^(),]+)(?=[,)])/);
      return parts.length === 1 ? formula : parts.with(1 + 2 * (choice % (parts.length >> 1)), atom).join("");
    });
  fc.assert(fc.property(formulas, kinds, expectResultOrRefusal), { seed: SEED, numRuns: RUNS });
}, 600_000);

it("gives a result or a refusal for any jumble of a formula's parts", () => {
  const marks = fc.constantFrom(
    ..."()(),,:; +-*^&%#@!=<{}[]'\"$.\\\0é",
    "SUM(",
    "LET(",
    "LAMBDA(",
    "x",
    "A:A",
    "[#All]",
  );
  const formulas = fc.array(fc.oneof(atoms, marks), { maxLength: 9 }).map((parts) => parts.join(""));
  fc.assert(fc.property(formulas, kinds, expectResultOrRefusal), { seed: SEED, numRuns: RUNS });
}, 600_000);
