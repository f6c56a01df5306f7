import { describe, expect, it } from "vitest";
import { block, drawing } from "../../../examples/source/layout.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { findSavedModels } from "../../../src/model/solver-import/saved-solver.js";
import { solveSavedModel } from "../../../src/model/solver-import/solve-saved-model.js";
import { outputOf } from "../../../src/model/result/output.js";
import { solveAsLinear } from "../../../src/solver/highs/solve-by-highs.js";
import { problemOf } from "./sheet-problem.js";
import { LIMITS, run, solve, solveRows } from "../../model/workshop.js";

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const valuesOf = ({ inputs }) => inputs.map(({ value }) => value);
const subsets = (count) => upTo(2 ** count).map((bits) => upTo(count).map((at) => (bits >> at) & 1));
const orders = (items) =>
  items.length
    ? items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]))
    : [[]];

const C = [4, 7, 3, 9, 5, 8, 6, 10];
const D = [30, 12, 45, 8, 25, 10, 20, 5];

/** Inputs in B1:B8, data in C and D, a formula filled down E, the objective in G1 and constraints from H1. */
function sheet({ fill, objective = "SUM(E1:E8)", rows, more }) {
  const lines = upTo(8).map((at) => [0, C[at], D[at], fill ? `=${fill}` : null]);
  const constraints = rows.map((row) => (Array.isArray(row) ? [`=${row[0]}`, ...row.slice(1)] : [`=${row}`]));
  return { ...block("B1", lines), G1: `=${objective}`, ...block("H1", constraints), ...more };
}
const formulaOf = (model, output = "table") =>
  `=CG${model.goal ?? "MIN"}(H1:J${model.rows.length},G1,,B1:B8,"${output}")`;
const solveSheet = (model) => solve(formulaOf(model), sheet(model));

const NOT_NEGATIVE = "AND(B1:B8>=0)";
const BINARY = upTo(8).map((at) => [`B${at + 1}`, "bin"]);
const WHOLE = upTo(8).map((at) => [`B${at + 1}`, "int"]);

/** The least cost of meeting a demand from the open plants, cheapest first. */
function supply(open, demand, capacity) {
  const plants = upTo(8)
    .filter((at) => open[at])
    .sort((a, b) => C[a] - C[b]);
  if (plants.length * capacity < demand) return Infinity;
  return sum(
    plants.map((at, rank) => D[at] + C[at] * Math.min(Math.max(demand - rank * capacity, 0), capacity)),
  );
}

describe("proves the best of", () => {
  it.each([
    [
      "kinks that suit the goal, with no branching",
      "convexity",
      sum(upTo(8).map((at) => C[at] * D[at])) - 3 * 20,
      {
        fill: "C#*B#+20*MAX(0,D#-B#)+IF(B#>D#,B#-D#,0)*2",
        objective: "SUM(E1:E8)-3*MIN(B1,B5,20)",
        rows: [NOT_NEGATIVE],
      },
    ],
    [
      "a limit on a ratio",
      "convexity",
      100 * (0.5 * 3 + 0.5 * 10),
      {
        objective: "SUMPRODUCT(B1:B8,C1:C8)",
        rows: [NOT_NEGATIVE, ["SUM(B1:B8)", ">=", 100], ["B8/SUM(B1:B8)", ">=", 0.5]],
      },
    ],
    [
      "the mean of the three smallest",
      "convexity",
      90 / 5,
      {
        goal: "MAX",
        objective: "SUM(SMALL(B1:B8,{1,2,3}))/3+SMALL(B1:B8,1)*0.6",
        rows: [["SUM(B1:B8)", "<=", 90]],
      },
    ],
    [
      "fixed charges",
      "branching",
      Math.min(...subsets(8).map((open) => supply(open, 25, 10))),
      { fill: "IF(B#>0,D#+C#*B#,0)", rows: [NOT_NEGATIVE, "AND(B1:B8<=10)", ["SUM(B1:B8)", ">=", 25]] },
    ],
    [
      "fixed charges with no upper bounds",
      "branching",
      Math.min(...subsets(8).map((open) => supply(open, 25, 25))),
      { fill: "IF(B#=0,0,D#)+C#*B#", rows: [NOT_NEGATIVE, ["SUM(B1:B8)", ">=", 25]] },
    ],
    [
      "fixed charges with huge bounds",
      "branching",
      Math.min(...subsets(8).map((open) => supply(open, 25, 25))),
      { fill: "(B#>0)*D#+C#*B#", rows: [NOT_NEGATIVE, "AND(B1:B8<=1E15)", ["SUM(B1:B8)", ">=", 25]] },
    ],
    [
      "equal plants with a fixed charge and a rising cost",
      "branching",
      Math.min(...upTo(8).map((k) => 50 * (k + 1) + 3600 / 4 / (k + 1))),
      { fill: "IF(B#>0,50+B#^2/4,0)", rows: [NOT_NEGATIVE, ["SUM(B1:B8)", "=", 60]] },
    ],
    [
      "fixed charges beside huge penalties",
      "branching",
      Math.min(...subsets(8).map((open) => supply(open, 25, 10))),
      {
        fill: "IF(B#>0,D#+C#*B#,0)+1E10*(MAX(0,B#-10)+MAX(0,B#-11)+MAX(0,B#-12))",
        rows: [NOT_NEGATIVE, ["SUM(B1:B8)", "=", 25]],
      },
    ],
    [
      "a limit on how many are used",
      "branching",
      10 * (10 + 9 + 8),
      {
        goal: "MAX",
        objective: "SUMPRODUCT(B1:B8,C1:C8)",
        rows: [NOT_NEGATIVE, "AND(B1:B8<=10)", ['COUNTIF(B1:B8,">0")', "<=", 3]],
      },
    ],
    [
      "price breaks",
      "branching",
      0.8 * 3 * 100,
      {
        fill: "B#*C#*VLOOKUP(B#,$L$1:$M$3,2)",
        rows: [NOT_NEGATIVE, ["SUM(B1:B8)", ">=", 95]],
        more: block("L1", [
          [0, 1],
          [50, 0.9],
          [100, 0.8],
        ]),
      },
    ],
    [
      "trucks, counted by rounding up",
      "branching",
      3 * 100 + 3 * 45,
      { fill: "C#*B#+100*ROUNDUP(B#/20,0)", rows: [NOT_NEGATIVE, ["SUM(B1:B8)", ">=", 45]] },
    ],
    [
      "none or at least some",
      "branching",
      3 * 10 + 4 * 7,
      {
        objective: "SUMPRODUCT(B1:B8,C1:C8)",
        rows: [
          "AND(B1:B8<=10)",
          ...upTo(8).map((at) => `OR(B${at + 1}=0,B${at + 1}>=7)`),
          ["SUM(B1:B8)", ">=", 17],
        ],
      },
    ],
    [
      "products of binaries",
      "branching",
      Math.max(
        ...subsets(8)
          .filter((x) => sum(x.map((on, at) => on * D[at])) <= 70)
          .map((x) => sum(x.map((on, at) => on * C[at])) + 9 * x[0] * x[4] - 12 * x[3] * x[7]),
      ),
      {
        goal: "MAX",
        objective: "SUMPRODUCT(B1:B8,C1:C8)+9*B1*B5-12*B4*B8",
        rows: [...BINARY, ["SUMPRODUCT(B1:B8,D1:D8)", "<=", 70]],
      },
    ],
    [
      "an even split into three groups",
      "branching",
      18,
      {
        objective: "MAX(SUMIF(B1:B8,1,C1:C8),SUMIF(B1:B8,2,C1:C8),SUMIF(B1:B8,3,C1:C8))",
        rows: [...WHOLE, "AND(B1:B8>=1)", "AND(B1:B8<=3)"],
      },
    ],
    [
      "a variance, written as products",
      "convexity",
      1 / sum(C.map((c) => 1 / c)) + 2,
      { fill: "B#*(C#*B#+2*SUM($B$1:$B$8))", rows: [NOT_NEGATIVE, ["SUM(B1:B8)", "=", 1]] },
    ],
    [
      "a standard deviation",
      "convexity",
      3 * Math.sqrt(1 / sum(C.map((c) => 1 / c)) + 2),
      {
        fill: "B#*(C#*B#+2*SUM($B$1:$B$8))",
        objective: "3*SQRT(SUM(E1:E8))",
        rows: [NOT_NEGATIVE, ["SUM(B1:B8)", "=", 1]],
      },
    ],
    [
      "a cost per unit",
      "convexity",
      (3 * 10 + 4 * 10 + 5 * 10 + 60) / 30,
      { objective: "(SUMPRODUCT(B1:B8,C1:C8)+60)/SUM(B1:B8)", rows: [NOT_NEGATIVE, "AND(B1:B8<=10)"] },
    ],
  ])("%s", async (_, certificate, best, model) => {
    const answer = await solveSheet(model);
    expect(answer, answer.message).toMatchObject({
      status: "optimal",
      certificate,
      objective: expect.closeTo(best, 5),
    });
    expect((model.goal ? -1 : 1) * (answer.bound - best)).toBeLessThanOrEqual(1e-12 * best);
  });

  it("a tour, saved with Solver's all-different", async () => {
    const draw = drawing(5);
    const places = upTo(7).map(() => [draw(0, 100), draw(0, 100)]);
    const distances = places.map(([x, y]) => places.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
    const legs = upTo(7).map((at) => [at + 1, `=INDEX($E$1:$K$7,A#,A${((at + 1) % 7) + 1})`]);
    const names = Object.entries({
      opt: "Model!$C$1",
      typ: "2",
      adj: "Model!$A$1:$A$7",
      num: "1",
      lhs1: "Model!$A$1:$A$7",
      rel1: "6",
      rhs1: '"AllDifferent"',
    });
    const workbook = memoryWorkbook(
      { Model: { ...block("A1", legs), C1: "=SUM(B1:B7)", ...block("E1", distances) } },
      { names: Object.fromEntries(names.map(([name, text]) => [`Model!solver_${name}`, text])) },
    );
    const { answer } = await solveSavedModel(workbook, findSavedModels(workbook)[0]);
    const lengthOf = (tour) => sum(tour.map((place, at) => distances[place][tour[(at + 1) % 7]]));
    expect(answer, answer.message).toMatchObject({
      status: "optimal",
      objective: Math.min(...orders(upTo(7)).map(lengthOf)),
    });
  });
});

it("stops at the time limit with a checked point and a true bound", async () => {
  // Twelve places round a circle, numbered out of turn. The best tour goes round it.
  const angle = (place) => (2 * Math.PI * ((5 * place) % 12)) / 12;
  const chord = (from, to) => 2 * Math.abs(Math.sin((angle(from) - angle(to)) / 2));
  const cells = block(
    "C1",
    upTo(12).map((at) => [
      `=INDEX(D1:O12,A#,A${((at + 1) % 12) + 1})`,
      ...upTo(12).map((to) => chord(at, to)),
    ]),
  );
  const problem = await problemOf({
    inputs: upTo(12).map(() => ({ whole: true })),
    objective: "SUM(C1:C12)",
    rows: [
      [1, "<=", "MIN(A1:A12)"],
      ["MAX(A1:A12)", "<=", 12],
      ...upTo(12).map((at) => [1, "<=", `COUNTIF(A1:A12,${at + 1})`]),
    ],
    cells,
  });
  let isLate = false;
  const solution = await solveAsLinear(problem, {
    outOfTime: () => isLate,
    onIncumbent: () => (isLate = true),
  });
  const best = 24 * Math.sin(Math.PI / 12);
  expect(solution).toMatchObject({
    status: "stopped",
    value: expect.closeTo(best, 9),
    reasons: [{ kind: "time limit" }],
  });
  expect(solution.bound).toBeLessThan(best);
});

it("returns a point just inside an open edge", async () => {
  const answer = await solveSheet({
    goal: "MAX",
    fill: "IF(B#<D#,C#*B#,0)",
    rows: [NOT_NEGATIVE, "AND(B1:B8<=50)"],
  });
  expect(answer).toMatchObject({
    status: "optimal",
    objective: expect.closeTo(sum(C.map((c, at) => c * D[at])), 5),
  });
  valuesOf(answer).forEach((x, at) => expect(x).toBeLessThan(D[at]));
});

it("fits columns in very different units, with no bounds", async () => {
  const draw = drawing(11);
  const truth = upTo(8).map((at) => (at + 1) / 10 ** (2 * at - 6));
  const data = upTo(30).map(() => upTo(8).map((at) => draw(1, 9, 2) * 10 ** (2 * at - 6)));
  // Each case comes twice, off by 1 each way, so the truth is the best fit.
  const lines = [1, -1].flatMap((miss) =>
    data.map((x) => [sum(x.map((v, at) => v * truth[at])) + miss, "=SUMPRODUCT($C$1:$J$1,C#:J#)", ...x]),
  );
  const answer = await solve("=CGMIN(,A1,,C1:J1)", { A1: "=SUMXMY2(A2:A61,B2:B61)", ...block("A2", lines) });
  expect(answer).toMatchObject({
    status: "optimal",
    certificate: "convexity",
    objective: expect.closeTo(60, 7),
  });
  valuesOf(answer).forEach((x, at) => expect(x / truth[at]).toBeCloseTo(1, 7));
});

describe("without an answer", () => {
  const linear = { objective: "SUMPRODUCT(B1:B8,C1:C8)" };

  it("names only the constraints that conflict", async () => {
    const rows = [
      NOT_NEGATIVE,
      ["SUM(B1:B8)", "<=", 500],
      ["B1+B2", ">=", 30],
      ["B5+B6", ">=", 3],
      ["B1+B2+B3", "<=", 20],
    ];
    const { status, message } = await solveSheet({ ...linear, rows });
    expect(status).toBe("infeasible");
    expect(message.match(/H\d/g)).toEqual(["H1", "H3", "H5"]);
    expect(message).toContain("B3 ≥ 0");
  });

  it("names a conflict that only whole numbers make", async () => {
    const rows = [["SUM(B1:B8)", ">=", 2], ["2*B1+4*B2", "=", 3], ...WHOLE];
    expect(await solveSheet({ ...linear, rows })).toMatchObject({
      status: "infeasible",
      certificate: "branching",
      message: expect.stringMatching(/^No choice.*H2/),
    });
  });

  it.each([[[]], [WHOLE]])("names the input that runs away: %#", async (more) => {
    const rows = ["AND(B1:B7>=0)", "AND(B1:B7<=9)", ["SUM(B1:B8)", "<=", 40], ...more];
    expect(await solveSheet({ ...linear, rows })).toMatchObject({
      status: "unbounded",
      message: expect.stringMatching(/B8 falls/),
    });
  });
});

it("prices a linear model, with the range of each price", async () => {
  const rows = [["SUM(B1:B8)", ">=", 25], ["MAX(B1:B8)", "<=", 10], ["B2+B4", "<=", 6], NOT_NEGATIVE];
  const { prices } = await solveSheet({ objective: "SUMPRODUCT(B1:B8,C1:C8)", rows });
  // The plants that cost 3 and 4 are full, and the one that costs 5 is half full.
  expect(prices.slice(0, 3)).toMatchObject([
    { binds: true, price: 5, priceDown: 5, allowedIncrease: 5, allowedDecrease: 5 },
    { binds: true, price: -3, priceDown: -3, allowedIncrease: 2.5, allowedDecrease: expect.closeTo(5 / 3) },
    { binds: false, slack: 6, price: 0, allowedIncrease: "none", allowedDecrease: 6 },
  ]);
});

it("gives a linear model of a few inputs its ranges too", async () => {
  const { prices } = await solveRows(LIMITS, { more: { B5: "=60*B2+50*B3" } });
  // Timber and hours both bind until one of the products drops out.
  expect(prices.slice(0, 3)).toMatchObject([
    { price: expect.closeTo(14), allowedIncrease: 150, allowedDecrease: 50 },
    { price: expect.closeTo(18), allowedIncrease: 100, allowedDecrease: 50 },
    { price: 0, allowedIncrease: expect.closeTo(20), allowedDecrease: "none" },
  ]);
});

it("logs the answers and bounds, without a column for each input", async () => {
  const model = {
    fill: "IF(B#>0,D#+C#*B#,0)",
    rows: [NOT_NEGATIVE, "AND(B1:B8<=10)", ["SUM(B1:B8)", ">=", 25]],
  };
  const result = await run(formulaOf(model, "log"), sheet(model));
  const [heading, ...lines] = outputOf(result);
  expect(heading.slice(0, 5)).toEqual(["Step", "Value", "Best", "Bound", "Gap"]);
  expect(lines.at(-1).slice(2, 4)).toEqual([result.answer.objective, expect.closeTo(result.answer.bound, 5)]);
  expect(outputOf(result, "region")).toEqual([["No region"]]);
});
