import { duration, leastTime, ratio, table, timeOf } from "./measure.js";
import { cellsOf, MODELS, observations } from "./models.js";
import { objectiveOf, withResults, workbookOf } from "./ours.js";
import { ironCalcObjective } from "./peers.js";

const POINT = [3.9, 0.45, -0.7];
const CASES = [
  ...[1000, 10_000, 100_000].map((rows) => ["least absolute", rows]),
  ...Object.keys(MODELS)
    .slice(1)
    .map((name) => [name, 10_000]),
];

const print = table(
  "One recalculation",
  ...["model", "rows", "hand-written loop", "CGMIN", "over the loop", "IronCalc", "over CGMIN"],
  ...["rounding estimate", "compiling, warm"],
);

function requireSame(name, ...values) {
  if (values.some((value) => !(Math.abs(value / values[0] - 1) < 1e-10)))
    throw new Error(`${name}: ${values} differ.`);
}

for (const [name, rows] of CASES) {
  const cells = cellsOf(name, rows);
  const saved = withResults(cells);
  let objective;
  let compiling = Infinity;
  for (let done = 0; done < 3; done++) {
    const workbook = workbookOf(saved);
    const once = async () => (objective = await objectiveOf(workbook));
    compiling = Math.min(compiling, await timeOf(once));
  }
  const data = observations(rows);
  const ironCalc = ironCalcObjective(cells);
  const results = [];
  const loop = await leastTime(() => (results[0] = MODELS[name].loop(data, POINT[0], POINT[1], POINT[2])));
  const ours = await leastTime(() => (results[1] = objective(POINT)));
  const rounding = await leastTime(objective.rounding);
  const theirs = await leastTime(() => (results[2] = ironCalc(POINT)), 2);
  ironCalc.free();
  requireSame(name, ...results);
  print(
    ...[name, rows.toLocaleString("en"), duration(loop), duration(ours), ratio(ours, loop)],
    ...[duration(theirs), ratio(theirs, ours), duration(rounding), duration(compiling)],
  );
}
