// Models that aren't convex: warm solves with their proofs, against DIRECT on IronCalc reaching the same value.
import { EVERYDAY } from "./everyday-models.js";
import { duration, rounded, table, timeOf } from "./measure.js";
import { solve, withResults, workbookOf } from "./ours.js";

const TURNS = 8;
const WANTED = 1e-6;
const MOST_RECALCULATIONS = 10_000;

const models = Object.values(EVERYDAY).flat();
for (const model of models) Object.assign(model, { saved: withResults(model.cells), time: Infinity });
for (let turn = 0; turn < TURNS; turn++) {
  for (const model of models) {
    const workbook = workbookOf(model.saved);
    model.time = Math.min(
      model.time,
      await timeOf(async () => (model.answer = await solve(workbook, model.formula))),
    );
  }
}

// Only now, since WebAssembly's memory slows the typed arrays of its thread.
const { directReaches, ironCalcObjective } = await import("./peers.js");
for (const model of models) {
  const objective = ironCalcObjective(model.cells, model.upper.length);
  const goal = model.answer.objective + WANTED * Math.abs(model.answer.objective);
  model.peerTime = await timeOf(
    () => (model.isReached = directReaches(objective, model, goal, MOST_RECALCULATIONS)),
  );
  objective.free();
}

const quantiles = (values) => {
  const sorted = [...values].sort((a, b) => a - b);
  return [0, 0.5, 0.9, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
};
const print = table(
  "Models that aren't convex",
  ...[
    "models",
    "proved",
    "least",
    "median",
    "nine in ten",
    "most",
    "DIRECT reaches it",
    "its time over CGMIN's: least, median, most",
  ],
);
for (const [name, group] of Object.entries(EVERYDAY)) {
  const count = (test) => `${group.filter(test).length} of ${group.length}`;
  const [least, median, , most] = quantiles(
    group.filter((model) => model.isReached).map(({ peerTime, time }) => peerTime / time),
  );
  print(
    name,
    count(({ answer }) => answer.status === "optimal" && answer.certificate !== "sampling"),
    ...quantiles(group.map(({ time }) => time)).map(duration),
    count((model) => model.isReached),
    least === undefined ? "" : `${[least, median, most].map(rounded).join(", ")} ×`,
  );
}
