// Repeats the paper's experiment, tests its claim against gradient methods, and draws the results.
import { writeFileSync } from "node:fs";
import { pictureOf } from "./picture.js";
import { centredSections, gradientDescent, polyakSteps, valleys } from "./trials.js";

const STRETCHES = [1, 10, 100, 1000, 10_000];
const METHODS = {
  "centred sections": centredSections,
  "gradient descent": gradientDescent,
  "Polyak's steps": polyakSteps,
};

const tally = new Map();
for (const shape of ["smooth", "kinked"]) {
  for (const valley of STRETCHES.flatMap((stretch) => valleys(shape, stretch, 100))) {
    centredSections(valley, (region) =>
      tally.set(region.faces().length, (tally.get(region.faces().length) ?? 0) + 1),
    );
  }
}
const cuts = [...tally.values()].reduce((sum, count) => sum + count);
const shares = [...tally].sort(([a], [b]) => a - b).map(([sides, count]) => [sides, count / cuts]);
console.log(`Sides after each of ${cuts} cuts`);
console.table(Object.fromEntries(shares.map(([sides, share]) => [sides, `${(100 * share).toFixed(2)}%`])));

const median = (counts) => counts.sort((a, b) => (a < b ? -1 : Number(a > b)))[counts.length >> 1];
const [smooth, kinked] = ["smooth", "kinked"].map((shape) => {
  const series = Object.entries(METHODS).map(([name, method]) => ({
    name,
    counts: STRETCHES.map((stretch) => median(valleys(shape, stretch, 21).map((valley) => method(valley)))),
  }));
  console.log(`Median gradients, ${shape}, at stretches of ${STRETCHES.join(", ")}`);
  console.table(Object.fromEntries(series.map(({ name, counts }) => [name, counts])));
  return series;
});

const picture = pictureOf({ shares, stretches: STRETCHES, smooth, kinked });
writeFileSync(new URL("../../docs/images/experiment.svg", import.meta.url), picture);
