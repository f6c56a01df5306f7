import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initSync, Model } from "@ironcalc/wasm";
import { parseCell } from "../dist/lib/formula/workbook/address.js";
import { spreadSequence } from "../dist/lib/numerics/low-discrepancy.js";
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

/** The most recalculations of one of a multistart's descents, and the tolerance that may end it sooner. */
const DESCENT = { most: 500, tolerance: 1e-8 };

function searchWithin({ lower, upper }, algorithm, objective, shares, { most, tolerance }) {
  const search = new nlopt.Optimize(algorithm, lower.length);
  search.setLowerBounds(lower);
  search.setUpperBounds(upper);
  search.setMinObjective(objective, tolerance);
  search.setMaxeval(most);
  try {
    search.optimize(lower.map((least, i) => least + shares[i] * (upper[i] - least)));
  } catch (thrown) {
    // This is how BOBYQA ends when rounding halts it: C++ throws, which arrives as a text.
    if (algorithm !== nlopt.Algorithm.LN_BOBYQA || typeof thrown !== "string") throw thrown;
  }
  nlopt.GC.flush();
}

const middleOf = ({ lower }) => lower.map(() => 0.5);

const direct = (algorithm) => (box, objective, left) =>
  searchWithin(box, algorithm, objective, middleOf(box), { most: left(), tolerance: 0 });

/** Descends from the middle, and then from evenly spread points. Unlike DIRECT, it can land on a bound. */
const multistart = (algorithm) => (box, objective, left) => {
  const next = spreadSequence(box.lower.length);
  for (let shares = middleOf(box); left() > 0; shares = next())
    searchWithin(box, algorithm, objective, shares, DESCENT);
};

export const GLOBAL_SEARCHES = {
  DIRECT: direct(nlopt.Algorithm.GN_DIRECT),
  "DIRECT-L": direct(nlopt.Algorithm.GN_DIRECT_L),
  "multistart Nelder–Mead": multistart(nlopt.Algorithm.LN_NELDERMEAD),
  "multistart BOBYQA": multistart(nlopt.Algorithm.LN_BOBYQA),
};

/** How long a search takes to get down to the goal, or else to use up its recalculations. */
export function race(search, objective, box, goal, mostRecalculations) {
  const result = { isReached: false, recalculations: 0, time: 0 };
  const left = () => (result.isReached ? 0 : mostRecalculations - result.recalculations);
  const began = performance.now();
  const timed = (point) => {
    // NLopt can't be stopped from here. So the clock is, and it runs on down a bowl, where DIRECT has few ties to split.
    if (left() === 0) return point.reduce((sum, x, i) => sum + (x - i) ** 2, 0);
    const value = objective(point);
    result.recalculations++;
    result.isReached = value <= goal;
    result.time = performance.now() - began;
    return Number.isFinite(value) ? value : Number.MAX_VALUE;
  };
  search(box, timed, left);
  return result;
}
