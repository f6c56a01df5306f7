import { duration, leastTime, ratio, table, timeOf } from "./measure.js";
import { campaigns, cellsOf, MODELS, observations } from "./models.js";
import { objectiveOf, slopesOf, withResults, workbookOf } from "./ours.js";

const POINT = [3.9, 0.45, -0.7];
const CASES = [
  ...[1000, 10_000, 100_000].map((rows) => ["least absolute", rows]),
  ...Object.keys(MODELS)
    .slice(1)
    .map((name) => [name, MODELS[name].rows ?? 10_000]),
];

const print = table(
  "One recalculation",
  ...["model", "rows", "hand-written loop", "CGMIN", "over the loop", "IronCalc", "over CGMIN"],
  ...["gradient, in recalculations", "rounding estimate", "compiling, warm"],
);

function requireSame(name, ...values) {
  if (values.some((value) => !(Math.abs(value / values[0] - 1) < 1e-10)))
    throw new Error(`${name}: ${values} differ.`);
}

/** They take turns, so that a busy spell on the machine doesn't fall on one of them alone. */
async function leastTimes(...works) {
  const least = works.map(() => Infinity);
  for (let turn = 0; turn < 3; turn++)
    for (const [at, work] of works.entries()) least[at] = Math.min(least[at], await leastTime(work));
  return least;
}

/** A small model is too quick for the clock, so each is done several times. */
async function gradientOver({ value, gradient }, times = 1) {
  const repeated = (work) => () => {
    for (let done = 0; done < times; done++) work();
  };
  return ratio(...(await leastTimes(repeated(gradient), repeated(value))));
}

async function measureGradients() {
  const rows = [];
  for (const count of [20, 200, 2000, 20_000]) {
    const inputs = Array.from({ length: count }, (_, at) => `D${at + 1}`);
    const point = inputs.map((_, at) => 1 + (at % 7));
    const slopes = await slopesOf(workbookOf(campaigns(count).cells), point, inputs);
    rows.push(["campaigns", count, count, await gradientOver(slopes, 20_000 / count)]);
  }
  for (const name of ["least absolute", "penalty (IF)"]) {
    const small = await slopesOf(workbookOf(cellsOf(name, 60)), POINT);
    rows.push([name, 3, 60, await gradientOver(small, 300)]);
    const tied = await slopesOf(workbookOf({ ...cellsOf(name, 10_000), D1: 0, E1: 0, F1: POINT[0] }), POINT);
    rows.push([`${name}, at a tie`, 3, 10_000, await gradientOver(tied)]);
  }
  return rows;
}

async function measureOurs(name, rows) {
  const saved = withResults(cellsOf(name, rows));
  let objective;
  let compiling = Infinity;
  for (let done = 0; done < 3; done++) {
    const workbook = workbookOf(saved);
    compiling = Math.min(compiling, await timeOf(async () => (objective = await objectiveOf(workbook))));
  }

  const data = observations(rows);
  const byHand = () => MODELS[name].loop(data, POINT[0], POINT[1], POINT[2]);
  const [loop, ours] = await leastTimes(byHand, () => objective(POINT));
  requireSame(name, byHand(), objective(POINT));
  return {
    name,
    rows,
    value: byHand(),
    loop,
    ours,
    compiling,
    gradient: await gradientOver(await slopesOf(workbookOf(saved), POINT)),
    rounding: await leastTime(objective.rounding),
  };
}

// IronCalc comes last: once WebAssembly's memory has grown, the engine runs every typed array more slowly.
const measured = [];
for (const [name, rows] of CASES) measured.push(await measureOurs(name, rows));
const gradients = await measureGradients();
const { ironCalcObjective } = await import("./peers.js");

for (const { name, rows, value, loop, ours, compiling, gradient, rounding } of measured) {
  const ironCalc = ironCalcObjective(cellsOf(name, rows));
  const theirs = await leastTime(() => requireSame(name, value, ironCalc(POINT)), 2);
  ironCalc.free();
  print(
    ...[name, rows.toLocaleString("en"), duration(loop), duration(ours), ratio(ours, loop)],
    ...[duration(theirs), ratio(theirs, ours), gradient, duration(rounding), duration(compiling)],
  );
}

const printGradient = table("A gradient, with its value", "model", "inputs", "rows", "in recalculations");
for (const row of gradients) printGradient(...row.map((cell) => cell.toLocaleString("en")));
