import { expose, wrap } from "comlink";
import { expect, it, onTestFinished, vi } from "vitest";
import { KeptModels } from "../../../src/compile/reuse/kept-models.js";
import { tasksFor } from "../../../src/excel/worker/tasks.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../../src/model/request/call.js";
import { servicesOf } from "../../../src/worker/mirror.js";
import { onDemand } from "../models.js";
import { fit, withResults } from "./sheets.js";

const FORMULA = "=CGMIN(A8:C8,B5,0.5,B1:B2)";
const MODEL = { ...fit(120), A8: "=B1", B8: "<=", C8: 3 };

async function solve(cells, options, { formula = FORMULA, sheets } = {}) {
  const workbook = memoryWorkbook({ Model: cells, ...sheets });
  return { ...(await solveCall(workbook, callsIn(formula, 0)[0], options)).answer, milliseconds: 0 };
}

/** Solves one sheet and then another, which must give what it gives by itself. */
async function solveAfter(first, second) {
  const kept = new KeptModels({ leastCells: 0 });
  await solve(first, { kept });
  const answer = await solve(second, { kept });
  expect(answer).toEqual(await solve(second));
  return { ...answer, isReused: kept.reuses === 1 };
}

it.each([
  ["an observation", { F7: 9.125 }, true],
  ["a rate in every row", { K1: 3 }, true],
  ["a limit", { C8: 0 }, true],
  ["an input's present value", { B1: 2.5 }, true],
  ["a formula that the model doesn't read", { N200: "=B5*2" }, true],
  ["a factor, to 0", { D7: 0 }, false],
  ["a number, to a blank", { F7: null }, false],
  ["a moving formula", { G7: "=$B$1" }, false],
  ["a datum, to a formula that moves and has the same value", { D7: "=$B$1" }, false],
])("after an edit of %s", async (_, edit, isReused) => {
  const answer = await solveAfter(withResults(MODEL), withResults({ ...MODEL, ...edit }));
  expect(answer.isReused).toBe(isReused);
});

it("still holds each moving cell against Excel's value", async () => {
  const saved = withResults(MODEL);
  for (const edit of [{ F7: 9.125 }, { B1: 2 }, { G90: { ...saved.G90, value: 77 } }]) {
    const answer = await solveAfter(saved, { ...saved, ...edit });
    expect([answer.status, answer.message]).toEqual(["error", expect.stringMatching(/^Model![GH]\d+ /)]);
  }
});

it("takes back a proof of convexity that one row no longer bears out", async () => {
  const convex = { ...fit(12, "IF(G#>F#,2*(G#-F#),5*(E#-G#))"), A8: "=AND(ABS(B1:B2)<=5)" };
  for (let row = 1; row <= 12; row++) convex[`E${row}`] = convex[`F${row}`];
  expect((await solve(convex)).convexity).toBe("proved");
  const { convexity, isReused } = await solveAfter(convex, { ...convex, E7: 6.125 });
  expect([convexity, isReused]).toEqual(["violated", true]);
});

it("sees that a fixed cell has come to move through another sheet", async () => {
  const kept = new KeptModels();
  const cells = { ...MODEL, D7: { formula: "=Data!A1", value: 1 } };
  await solve(cells, { kept }, { sheets: { Data: { A1: 1 } } });
  const sheets = { Data: { A1: { formula: "=Model!B1", value: 1 } } };
  expect(await solve(cells, { kept }, { sheets })).toEqual(await solve(cells, {}, { sheets }));
  expect(kept.reuses).toBe(0);
});

it("reads no sheet again that only another model needed", async () => {
  const kept = new KeptModels();
  const viewOf = () =>
    onDemand(memoryWorkbook({ Model: MODEL, Other: { A1: 1, A2: "=(A1-OFFSET(B1,1,0))^2" } }));
  const [first, second] = [viewOf(), viewOf()];
  await solveCall(first, callsIn("=CGMIN(,A2,,A1)", 1)[0], { kept });
  for (const view of [first, second]) await solveCall(view, callsIn(FORMULA, 0)[0], { kept });
  expect([kept.reuses, second.loads.flat().includes("Other")]).toEqual([1, false]);
});

it("keeps no more than it may, and lets go of what was used longest ago", async () => {
  const formulas = ["=CGMIN(,B5,,B1:B2)", FORMULA];
  const reusesWithin = async (mostItems, order) => {
    const kept = new KeptModels({ mostItems });
    for (const at of order) await solve(MODEL, { kept }, { formula: formulas[at] });
    return kept.reuses;
  };
  expect(await reusesWithin(1000, [0, 0])).toBe(0);
  expect(await reusesWithin(7000, [0, 1, 1, 0])).toBe(1);
  expect(await reusesWithin(14_000, [0, 1, 1, 0])).toBe(2);
});

it("serves the Worker from one view of the workbook to the next, though the answer has spilled", async () => {
  const spy = vi.spyOn(KeptModels.prototype, "compile");
  onTestFinished(() => spy.mockRestore());
  let owner;
  const tasks = tasksFor({ owner: () => owner, options: {} });
  const answerIn = async (view, cells) => {
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    expose(servicesOf(memoryWorkbook({ Model: cells })), port1);
    owner = wrap(port2);
    return { ...(await tasks.formula(view, "Model!M1")).answer, milliseconds: 0 };
  };
  await answerIn(0, { ...withResults(MODEL), M1: FORMULA });
  const edited = withResults({ ...MODEL, F7: 9.125 });
  const spilled = { M1: { formula: FORMULA, area: "M1:N6", value: "Status" } };
  expect(await answerIn(1, { ...edited, ...spilled })).toEqual(await solve(edited));
  expect(spy.mock.contexts[0].reuses).toBe(1);
});
