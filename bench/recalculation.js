import { duration, leastTime, ratio, table, timeOf } from "./measure.js";
import { cellsOf, MODELS, observations } from "./models.js";
import { gradientOf, objectiveOf, withResults, workbookOf } from "./ours.js";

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
  // They take turns, so that a busy spell on the machine doesn't fall on one of them alone.
  let [loop, ours] = [Infinity, Infinity];
  for (let turn = 0; turn < 3; turn++) {
    loop = Math.min(loop, await leastTime(byHand));
    ours = Math.min(ours, await leastTime(() => objective(POINT)));
  }
  requireSame(name, byHand(), objective(POINT));
  return {
    name,
    rows,
    value: byHand(),
    loop,
    ours,
    compiling,
    gradient: await leastTime(await gradientOf(workbookOf(saved), POINT)),
    rounding: await leastTime(objective.rounding),
  };
}

// IronCalc comes last: once WebAssembly's memory has grown, the engine runs every typed array more slowly.
const measured = [];
for (const [name, rows] of CASES) measured.push(await measureOurs(name, rows));
const { ironCalcObjective } = await import("./peers.js");

for (const { name, rows, value, loop, ours, compiling, gradient, rounding } of measured) {
  const ironCalc = ironCalcObjective(cellsOf(name, rows));
  const theirs = await leastTime(() => requireSame(name, value, ironCalc(POINT)), 2);
  ironCalc.free();
  print(
    ...[name, rows.toLocaleString("en"), duration(loop), duration(ours), ratio(ours, loop)],
    ...[
      duration(theirs),
      ratio(theirs, ours),
      ratio(gradient, ours),
      duration(rounding),
      duration(compiling),
    ],
  );
}
