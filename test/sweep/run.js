// Usage: npm run sweep [-- FIRST [LAST]]. One seed prints its model and its answer.
import { answerOf, faultsOf, hasReachedLeast } from "./judge.js";
import { randomModel } from "./random-model.js";

const seeds = process.argv.slice(2).map(Number);
if (seeds.length > 2 || !seeds.every((seed) => Number.isInteger(seed) && seed > 0) || seeds[1] < seeds[0]) {
  console.error("Give no argument for seeds 1 to 2000, one seed, or the first and the last.");
  process.exit(2);
}
const [first, last = first] = seeds.length > 0 ? seeds : [1, 2000];

const runs = [];
for (let seed = first; seed <= last; seed++) {
  const model = randomModel(seed);
  const answer = await answerOf(model);
  const faults = faultsOf(model, answer);
  runs.push({ model, answer, faults });
  if (first === last)
    console.log(model.formula, model.cells, answer, "Best:", model.sign * model.least, "at", model.offsets);
  for (const fault of faults)
    console.log(`FAULT  seed ${seed} (${model.name}; ${answer.convexity}): ${fault}`);
  if (faults.length === 0 && model.isConvex && answer.status !== "optimal")
    console.log(`short  seed ${seed} (${model.name}): convex but ${answer.status}. ${answer.message}`);
}

const summary = (group) => {
  const count = (test) => group.filter(test).length;
  const evaluations = group.map(({ answer }) => answer.evaluations).sort((a, b) => a - b);
  return {
    models: group.length,
    proved: count(({ answer }) => answer.convexity === "proved"),
    ...Object.fromEntries(
      ["optimal", "local", "stopped"].map((status) => [
        status,
        count(({ answer }) => answer.status === status),
      ]),
    ),
    "reached the least": count(({ model, answer }) => hasReachedLeast(model, answer)),
    faults: count(({ faults }) => faults.length > 0),
    "median evaluations": evaluations[evaluations.length >> 1],
  };
};
console.table({
  convex: summary(runs.filter(({ model }) => model.isConvex)),
  "not convex": summary(runs.filter(({ model }) => !model.isConvex)),
});
process.exitCode = runs.some(({ faults }) => faults.length > 0) ? 1 : 0;
