import fc from "fast-check";
import { expect, it } from "vitest";
import { compile } from "../../../src/compile/compile.js";
import { KeptModels } from "../../../src/compile/reuse/kept-models.js";
import { Refusal } from "../../../src/formula/refusal.js";
import { DIV0, NA } from "../../../src/formula/values/scalar.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { Analysis } from "../../../src/ir/analysis/curvature/prove.js";
import { callsIn, solveCall } from "../../../src/model/request/call.js";
import { randomFrom } from "../../solver/convex-models.js";
import { areasOf, cellsAt, modelOf } from "../models.js";
import { number, sheets, VALUES } from "../random-sheets.js";
import { fit, withResults } from "./sheets.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1965);
const RUNS = Number(process.env.FUZZ_RUNS ?? 1);
const OUTPUTS = "D1:D3,E1,B1:B2";

/** All that a method can learn of a compiled model, or else why it was refused. */
async function traitsOf(compiling, point) {
  const compiled = await compiling.catch((error) =>
    error instanceof Refusal ? error.message : Promise.reject(error),
  );
  if (typeof compiled === "string") return compiled;
  const { graph, results, start, proofs } = compiled;
  const entries = results.flat(2).map(({ node, moving, value }) => ({ node, moving, value }));
  const outputs = entries.map(({ node }) => node);
  const nodes = Array.from({ length: graph.size }, (_, node) => [
    graph.op(node),
    graph.payload(node),
    graph.cell(node),
    graph.origin(node)?.args,
    [graph, graph.asWritten].map(({ operands, starts }) => [
      ...operands.subarray(starts[node], starts[node + 1]),
    ]),
  ]);
  const analysis = Analysis.of(
    graph,
    outputs.map((left) => ({ left })),
  );
  const proof = analysis.prove({ lower: point, upper: [9, Infinity, 9] }, proofs?.last);
  if (proofs) proofs.last = analysis;
  const facts = nodes.map((_, node) => analysis.proved.prover.known.of(node));
  const traits = { nodes: JSON.stringify([nodes, facts]), entries, start, proof };
  if (graph.callsEvaluator) return traits;
  const [values, rounding] = [new Float64Array(outputs.length), new Float64Array(outputs.length)];
  const runner = compiled.runner(outputs);
  runner.run(point, values);
  runner.rounding(rounding);
  return { ...traits, values, rounding, faults: outputs.map((node) => compiled.firstError(point, [node])) };
}

async function expectAsAfresh(kept, cells, x) {
  const by = (compileIt) => {
    const workbook = memoryWorkbook({ Model: cells });
    return traitsOf(compileIt(workbook, cellsAt(workbook, "A1:A3"), areasOf(workbook, OUTPUTS)), [x, 0, 1]);
  };
  expect(await by((...args) => kept.compile(...args))).toEqual(await by(compile));
}

const BOWL = "=A1^2+A1*A2+A2^2";

it.each([
  ["a table of thresholds", { D1: "=LOOKUP(A1,B1:B2,{4;5})" }, 1.5],
  ["a divisor, which another cell took to be safe", { D1: "=A1/B1", D2: "=0*D1" }, 0],
  ["a long range that two cells share", { D1: "=A1*SUM(B1:B40)", D2: "=A2*SUM(B1:B40)", B40: 1 }, 7],
  ["a sum whose term a later cell has had proved", { C1: BOWL, D1: "=C1+B1*EXP(A3)+EXP(C1)" }, 7],
])("makes the same model after an edit of %s", async (_, formulas, value) => {
  const kept = new KeptModels({ leastCells: 0 });
  for (const B1 of [1, value])
    await expectAsAfresh(kept, { A1: 1, A2: 2, A3: 3, B1, B2: 2, ...formulas }, -1);
});

it("makes of an edited random sheet the very model that a compilation afresh does", async () => {
  const content = fc.oneof(
    number,
    fc.constantFrom(7, 0.25, -4),
    fc.constantFrom("a", "3", true, null, NA, "=A1", "=B3"),
  );
  const edit = fc.tuple(fc.constantFrom("A1", "B1", "B1", "B2", "B2", "B3", "C1", "C2"), content);
  const given = [sheets(VALUES, 1), fc.array(edit, { minLength: 4, maxLength: 4 }), fc.boolean(), number];
  let reuses = 0;
  const property = fc.asyncProperty(...given, async (sheet, edits, isSaved, x) => {
    const kept = new KeptModels({ leastCells: 0 });
    let cells = sheet;
    fc.pre(
      await modelOf(cells, "A1:A3", OUTPUTS).then(
        ({ compiled }) => !compiled.graph.callsEvaluator,
        () => false,
      ),
    );
    for (const [address, value] of [["A3", 2], ...edits]) {
      cells = { ...cells, [address]: value };
      await expectAsAfresh(kept, isSaved ? withResults(cells) : cells, x);
    }
    reuses += kept.reuses;
  });
  await fc.assert(property, { seed: SEED, numRuns: 120 * RUNS });
  expect(reuses).toBeGreaterThan(80 * RUNS);
});

const LOSSES = [
  "IF(G#>F#,$K$1*(G#-F#),5*(F#-G#))",
  "IF(G#>F#,$K$1*(G#-F#),5*(F#-G#))*E#",
  "IF(ABS(F#-G#)<=$K$1,(F#-G#)^2/2,$K$1*(ABS(F#-G#)-$K$1/2))",
  "IF(E#>2,ABS(F#-G#),(F#-G#)^2)/Weight",
  "(F#-G#)^2*E#",
  "POWER(ABS(F#-G#),$K$1)*$K$2",
  "3*MAX(G#-F#,0)-E#*MIN(G#,F#)+$K$1*(G#>F#)*(G#-F#)",
  "SUMPRODUCT($L$1:$L$2,ABS(G#-F#*$L$1:$L$2))",
  "ABS(G#-F#)*VLOOKUP(E#,$L$1:$M$2,2)",
  "PMT(E#/100,$K$1,-ABS(G#-F#))",
  "ABS(G#-F#-AVERAGE($D$1:$D$36))",
];

it("gives the same answer after any edit as a solve afresh", async () => {
  let reuses = 0;
  for (let seed = 0; seed < 2 * LOSSES.length * RUNS; seed++) {
    const random = randomFrom(SEED + seed);
    const pick = (...options) => options[Math.floor(random() * options.length)];
    const row = () => 1 + Math.floor(36 * random());
    const datum = () =>
      pick(`D${row()}`, `E${row()}`, `F${row()}`, `F${row()}`, "K1", "K3", "L2", "M1", "C8", "C9", "B1");
    const cells = {
      ...fit(36, LOSSES[seed % LOSSES.length]),
      K2: "=K3*2",
      K3: 1.5,
      L1: 1,
      L2: 3,
      M1: 2,
      M2: 4,
    };
    for (let at = 1; at <= 36; at++) cells[`E${at}`] = 1 + (at % 3);
    Object.assign(cells, {
      A8: "=B1+B2",
      B8: "<=",
      C8: 4,
      A9: "=B2",
      B9: ">=",
      C9: -1,
      A10: "=AND(ABS(B1)<=20,B2<=9)",
    });
    const names = { Weight: "Model!$K$2" };
    const kept = new KeptModels({ leastCells: 0 });
    for (let edits = 0; edits < 8; edits++) {
      const before = withResults(cells, { names });
      const edit = pick(
        ...Array(7).fill(() => (cells[datum()] = 1 + Math.round(16 * random()) / 4)),
        () => (cells[datum()] = pick(0, 1, 2, -1, 1e200)),
        () => (cells[datum()] = pick(null, "n/a", "2", true, DIV0)),
        () => (cells[pick(datum(), `G${row()}`)] = pick("=$B$2*2", "=1+2", "=$K$3")),
        () => Object.assign(cells, pick({ B8: ">=" }, { A9: "=B1" }, { A11: "=B1>=1" })),
        () => (names.Weight = pick("Model!$K$1", "3")),
      );
      edit();
      const contents = withResults(cells, { names });
      // As if Excel had not yet recalculated one of the cells.
      for (const address of random() < 0.15 ? [pick("B5", "K2", `H${row()}`)] : [])
        contents[address] = before[address];
      const answerBy = async (options) => {
        const workbook = memoryWorkbook({ Model: contents }, { names });
        const [call] = callsIn("=CGMIN(A8:C11,B5,0.01,B1:B2)", 0);
        return { ...(await solveCall(workbook, call, options)).answer, milliseconds: 0 };
      };
      const fresh = await answerBy({});
      expect(await answerBy({ kept }), `seed ${seed}, edit ${edits}`).toEqual(fresh);
      if (fresh.status === "error") break;
    }
    reuses += kept.reuses;
  }
  expect(reuses).toBeGreaterThan(30 * RUNS);
});
