// Models that aren't convex: warm solves with their proofs, against NLopt on IronCalc reaching the same value.
import { EVERYDAY } from "./everyday-models.js";
import { duration, rounded, table, timeOf } from "./measure.js";
import { solve, withResults, workbookOf } from "./ours.js";

const TURNS = 12;
const PEER_TURNS = 3;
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
const { GLOBAL_SEARCHES, ironCalcObjective, race } = await import("./peers.js");
const quickest = (races) => races.reduce((a, b) => (b.time < a.time ? b : a));
const BEST = "the best of them for each model";
for (const model of models) {
  const { objective: value, inputs } = model.answer;
  const objective = ironCalcObjective(model.cells, model.upper.length);
  const margin = WANTED * Math.abs(value);
  // At the very edge of a jump IronCalc may tip a tie the other way, since it doesn't round to 15 digits first.
  const beside = [0, -1e-12, 1e-12].map((share) =>
    objective(inputs.map((input) => input.value * (1 + share))),
  );
  if (!beside.some((other) => Math.abs(other - value) <= margin))
    throw new Error(`IronCalc doesn't bear out the answer to a model of ${model.kind}.`);
  model.races = {};
  for (const [name, search] of Object.entries(GLOBAL_SEARCHES)) {
    const raceFor = (most) => race(search, objective, model, value + margin, most);
    const races = [raceFor(MOST_RECALCULATIONS)];
    while (races[0].isReached && races.length < PEER_TURNS) races.push(raceFor(races[0].recalculations));
    model.races[name] = quickest(races);
  }
  const all = Object.values(model.races);
  model.races[BEST] = quickest(all.some((one) => one.isReached) ? all.filter((one) => one.isReached) : all);
  objective.free();
}

const SPREAD = ["least", "one in ten", "median", "nine in ten", "most"];
const spreadOf = (items, measure) => {
  const sorted = [...items].sort((a, b) => measure(a) - measure(b));
  return [0, 0.1, 0.5, 0.9, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
};
const countOf = (items, test) => `${items.filter(test).length} of ${items.length}`;

const printOurs = table("Models that aren't convex", "models", "proved", ...SPREAD);
for (const [name, group] of Object.entries(EVERYDAY)) {
  printOurs(
    name,
    countOf(group, ({ answer }) => answer.status === "optimal" && answer.certificate !== "sampling"),
    ...spreadOf(group, ({ time }) => time).map(({ time }) => duration(time)),
  );
}

const printPeers = table(
  "A peer's time over CGMIN's (> where it gave up first)",
  ...["models", "peer", "reaches it", "is quicker", ...SPREAD],
);
for (const [name, group] of Object.entries(EVERYDAY)) {
  for (const peer of [...Object.keys(GLOBAL_SEARCHES), BEST]) {
    const races = group.map(({ races, time }) => ({ ...races[peer], ratio: races[peer].time / time }));
    // A search that gave up would need longer still, which can only move up those that rank with it or above it.
    const firstDoubt = Math.min(...races.filter(({ isReached }) => !isReached).map(({ ratio }) => ratio));
    printPeers(
      name,
      peer,
      countOf(races, ({ isReached }) => isReached),
      countOf(races, ({ isReached, ratio }) => isReached && ratio < 1),
      ...spreadOf(races, ({ ratio }) => ratio).map(
        ({ ratio }) => `${ratio >= firstDoubt ? "> " : ""}${rounded(ratio)} ×`,
      ),
    );
  }
}
