// Usage: npm run sweep [-- [KIND] [FIRST [LAST]]]. One seed prints its model and its answer.
import { answerOf, faultsOf, hasReachedLeast } from "./judge.js";
import { libraryAnswerOf } from "./library-answer.js";
import { faultsOnGrid, randomJumpModel } from "./random-jumps.js";
import { randomModel } from "./random-model.js";

const byShape = ({ isConvex }) => (isConvex ? "convex" : "not convex");
const KINDS = {
  planted: { make: randomModel, solve: answerOf, judge: faultsOf, groupOf: byShape },
  jumps: { make: randomJumpModel, solve: answerOf, judge: faultsOnGrid, groupOf: () => "jumps" },
  library: {
    make: randomModel,
    solve: libraryAnswerOf,
    judge: faultsOf,
    groupOf: (model) => `library, ${byShape(model)}`,
  },
};

const words = process.argv.slice(2);
const kinds = words[0] in KINDS ? [words.shift()] : ["planted", "jumps"];
const seeds = words.map(Number);
if (seeds.length > 2 || !seeds.every((seed) => Number.isInteger(seed) && seed > 0) || seeds[1] < seeds[0]) {
  console.error(
    `Give a kind (${Object.keys(KINDS).join(", ")}) if you like; then nothing for seeds 1 to 1000, one seed, or the first and the last.`,
  );
  process.exit(2);
}
const [first, last = first] = seeds.length > 0 ? seeds : [1, 1000];

const groups = {};
for (const kind of kinds) {
  const { make, solve, judge, groupOf } = KINDS[kind];
  for (let seed = first; seed <= last; seed++) {
    const model = await make(seed);
    const answer = await solve(model);
    const faults = await judge(model, answer);
    (groups[groupOf(model)] ??= []).push({ model, answer, faults });
    if (first === last) console.log(model.formula, model.cells, answer, "Best:", model.sign * model.least);
    const title = `${kind} ${seed} (${model.name ?? "jumps"}; ${answer.certificate})`;
    for (const fault of faults) console.log(`FAULT  ${title}: ${fault}`);
    if (faults.length === 0 && model.isConvex && answer.status !== "optimal")
      console.log(`short  ${title}: convex but ${answer.status}. ${answer.message}`);
  }
}

function summary(runs) {
  const count = (test) => runs.filter(test).length;
  const statuses = ["optimal", "infeasible", "local", "stopped", "error"];
  return {
    models: runs.length,
    ...Object.fromEntries(
      statuses.map((status) => [status, count(({ answer }) => answer.status === status)]),
    ),
    "by sampling": count(({ answer }) => answer.certificate === "sampling"),
    ...("least" in runs[0].model && {
      "reached the least": count(({ model, answer }) => hasReachedLeast(model, answer)),
    }),
    faults: count(({ faults }) => faults.length > 0),
  };
}
console.table(Object.fromEntries(Object.entries(groups).map(([name, runs]) => [name, summary(runs)])));
process.exitCode = Object.values(groups)
  .flat()
  .some(({ faults }) => faults.length > 0)
  ? 1
  : 0;
