// CGMIN as it is shipped: the built library.
import { areaOf, parseCell } from "../dist/lib/formula/workbook/address.js";
import { Calculation } from "../dist/lib/formula/evaluate/calculation.js";
import { compile } from "../dist/lib/compile/compile.js";
import { memoryWorkbook } from "../dist/lib/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../dist/lib/model/request/call.js";
import { INPUTS, OBJECTIVE } from "./models.js";

export const workbookOf = (cells) => memoryWorkbook({ Model: cells });

/** The cells with each formula's result beside it, as Excel would hand them over. */
export function withResults(cells) {
  const calculation = new Calculation(workbookOf(cells));
  const entries = Object.entries(cells).map(([address, content]) => {
    if (!/^=./.test(content)) return [address, content];
    const { row, column } = parseCell(address, 0);
    return [address, { formula: content, value: calculation.value(0, row, column) }];
  });
  return Object.fromEntries(entries);
}

/** Compiles a model, and gives its objective as a function of the inputs. */
export async function objectiveOf(workbook) {
  const inputs = INPUTS.map((address) => parseCell(address, 0));
  const { findFilledRows } = await import("../dist/lib/compile/vectorise/index.js");
  const sources = [areaOf(parseCell(OBJECTIVE, 0))];
  const compiled = await compile(workbook, inputs, sources, findFilledRows);
  const runner = compiled.runner([compiled.results[0][0][0].node]);
  const values = new Float64Array(1);
  const objective = (point) => (runner.run(point, values), values[0]);
  return Object.assign(objective, { compiled, rounding: () => runner.rounding(values) });
}

/** Gives what calculates the objective at a point, row by row, and what calculates its gradient too. */
export async function slopesOf(workbook, point, addresses = INPUTS) {
  const inputs = addresses.map((address) => parseCell(address, 0));
  const compiled = await compile(workbook, inputs, [areaOf(parseCell(OBJECTIVE, 0))]);
  const { node } = compiled.results[0][0][0];
  const { Derivatives } = await import("../dist/lib/ir/analysis/derivatives/derivatives.js");
  const [runner, derivatives] = [compiled.runner([node]), new Derivatives(compiled.graph, [node])];
  const numbers = new Float64Array(inputs.length);
  return {
    value: () => runner.run(point, numbers),
    gradient() {
      derivatives.at(point);
      if (!derivatives.gradient([{ node, weight: 1 }], numbers)) throw new Error("There is no gradient.");
    },
  };
}

export const minimising = (eps = "") => `=CGMIN(,${OBJECTIVE},${eps},${INPUTS[0]}:${INPUTS.at(-1)})`;

export async function solve(workbook, formula, options) {
  const { answer } = await solveCall(workbook, callsIn(formula, 0)[0], options);
  if (answer.objective === null) throw new Error(`${formula} gave no answer: ${answer.message}`);
  return answer;
}
