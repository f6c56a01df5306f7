// Solving a model again with other data: after an edit, as the add-in's Worker does, and in a sweep.
import { isDeepStrictEqual } from "node:util";
import { KeptModels } from "../dist/lib/compile/reuse/kept-models.js";
import { callsIn, solveCall } from "../dist/lib/model/request/call.js";
import { EDITS, SWEEPS } from "./again-models.js";
import { duration, ratio, table, timeOf } from "./measure.js";
import { withResults, workbookOf } from "./ours.js";

const TRIES = 5;
const VALUES = 50;

const minimising = ({ constraints, inputs }) => `=CGMIN(${constraints},B5,,${inputs})`;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const between = (low, high, count) =>
  Array.from({ length: count }, (_, at) => Number((low + ((high - low) * at) / (count - 1)).toPrecision(6)));

/** Each solve has a workbook of its own, as each recalculation has. To make it is not timed. */
async function timed(cells, formula, options) {
  const workbook = workbookOf(cells);
  const [call] = callsIn(formula, 0);
  let run;
  const time = await timeOf(
    async () => (run = await solveCall(workbook, call, { timeLimit: Infinity, ...options })),
  );
  return { time, run, answer: { ...run.answer, milliseconds: 0 } };
}

async function edits() {
  const headings = ["status", "first solve", "again", "first over again", "edits that reused the model"];
  const print = table(
    "Solving again after one cell changes, 10,000 rows: medians",
    "model, cell",
    ...headings,
  );
  for (const [name, [make, cell, low, high]] of Object.entries(EDITS)) {
    const model = make();
    const formula = minimising(model);
    const kept = new KeptModels();
    const [firsts, agains] = [[], []];
    let status;
    for (const value of between(low, high, 2 * TRIES)) {
      const cells = withResults({ ...model.cells, [cell]: value });
      const first = await timed(cells, formula, { kept: new KeptModels() });
      const again = await timed(cells, formula, { kept });
      if (!isDeepStrictEqual(first.answer, again.answer)) throw new Error(`${name}: the answers differ.`);
      firsts.push(first.time);
      agains.push(again.time);
      status = first.answer.status;
    }
    const [first, again] = [firsts, agains].map((times) => median(times.slice(TRIES)));
    print(
      name,
      status,
      duration(first),
      duration(again),
      ratio(first, again),
      `${kept.reuses} of ${2 * TRIES - 1}`,
    );
  }
}

async function sweeps() {
  const headings = ["proved", "one solve", "the sweep", "over one solve", "recalculations, over one solve's"];
  const print = table(`A sweep of ${VALUES} values, warm, compiling included`, "model, cell", ...headings);
  const ratios = [];
  for (const [name, [make, cell, low, high]] of Object.entries(SWEEPS)) {
    const model = make();
    const values = between(low, high, VALUES);
    const samples = between(low, high, TRIES).map((value) => withResults({ ...model.cells, [cell]: value }));
    const sweeping = `=CGSWEEP(${model.constraints},B5,"min",${cell},{${values}},${model.inputs})`;
    let [one, all, solves, sweep] = [Infinity, Infinity];
    for (let tries = 0, end = performance.now() + 2000; tries < 2 || performance.now() < end; tries++) {
      sweep = await timed(samples[0], sweeping);
      solves = [];
      for (const cells of samples) solves.push(await timed(cells, minimising(model)));
      one = Math.min(one, median(solves.map(({ time }) => time)));
      all = Math.min(all, sweep.time);
    }
    const { answers } = sweep.run.sweep;
    const proved = answers.filter(({ status }) => status === "optimal").length;
    const evaluations = answers.reduce((sum, answer) => sum + answer.evaluations, 0);
    const work = ratio(evaluations, median(solves.map(({ answer }) => answer.evaluations)));
    print(name, `${proved} of ${VALUES}`, duration(one), duration(all), ratio(all, one), work);
    ratios.push(all / one);
  }
  const spread = [Math.min(...ratios), median(ratios), Math.max(...ratios)].map((each) => ratio(each, 1));
  console.log(`\nLeast, median and most: ${spread.join(", ")}`);
}

await edits();
await sweeps();
