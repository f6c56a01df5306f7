import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initSync, Model } from "@ironcalc/wasm";
import { parseCell } from "../dist/lib/formula/workbook/address.js";
import { INPUTS, OBJECTIVE, START } from "./models.js";

const require = createRequire(import.meta.url);
initSync({ module: readFileSync(require.resolve("@ironcalc/wasm/wasm_bg.wasm")) });
const nlopt = require("nlopt-js");
await nlopt.ready;

/** IronCalc shows a number to 15 digits at most, but joins it to a text in full. */
const IN_FULL = "B6";

function placeOf(address) {
  const { row, column } = parseCell(address, 0);
  return [0, row + 1, column + 1];
}

/** A model's objective as IronCalc calculates it. */
export function ironCalcObjective(cells, inputCount = INPUTS.length) {
  const model = new Model("Book", "en", "UTC", "en");
  model.pauseEvaluation();
  for (const [address, content] of Object.entries({ ...cells, [IN_FULL]: `=${OBJECTIVE}&""` })) {
    model.setUserInput(...placeOf(address), String(content));
  }
  const objective = (point) => {
    INPUTS.slice(0, inputCount).forEach((address, at) =>
      model.setUserInput(...placeOf(address), String(point[at])),
    );
    model.evaluate();
    return Number(model.getFormattedCellValue(...placeOf(IN_FULL)));
  };
  return Object.assign(objective, { free: () => model.free() });
}

export const ALGORITHMS = { "Nelder–Mead": nlopt.Algorithm.LN_NELDERMEAD, COBYLA: nlopt.Algorithm.LN_COBYLA };

/** Minimises until NLopt's own test stops it, and gives each value that it saw. */
export function nloptValues(algorithm, objective, tolerance) {
  const values = [];
  const search = new nlopt.Optimize(algorithm, INPUTS.length);
  search.setMinObjective((point) => values[values.push(objective(point)) - 1], tolerance);
  search.setMaxeval(2000);
  search.optimize(START);
  nlopt.GC.flush();
  return values;
}

/** Whether DIRECT gets down to the goal. It is stopped as soon as it does. */
export function directReaches(objective, { lower, upper }, goal, mostRecalculations) {
  let isReached = false;
  const search = new nlopt.Optimize(nlopt.Algorithm.GN_DIRECT_L, lower.length);
  search.setLowerBounds(lower);
  search.setUpperBounds(upper);
  search.setMinObjective((point) => {
    const value = objective(point);
    if (value <= goal) {
      isReached = true;
      search.setMaxeval(1);
    }
    return value;
  }, 0);
  search.setMaxeval(mostRecalculations);
  search.optimize(lower.map((least, i) => (least + upper[i]) / 2));
  nlopt.GC.flush();
  return isReached;
}
