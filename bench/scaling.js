import { duration, inFreshProcess, leastTime, ratio, rounded, table } from "./measure.js";
import { campaigns, cellsOf, MODELS, observations } from "./models.js";
import { minimising, withResults } from "./ours.js";

const megabytes = (size) => `${rounded(size)} MB`;

/** Solves a model at sizes that grow tenfold. `extras` gives a row's last cells. */
async function grow(title, sizes, modelOf, extraHeadings = [], extras = () => []) {
  const headings = ["size", "status", "recalculations", "time", "growth", "peak memory", "growth"];
  const print = table(title, ...headings, ...extraHeadings);
  let before;
  for (const size of sizes) {
    const model = modelOf(size);
    const job = { cells: withResults(model.cells), formula: model.formula };
    const { time, status, evaluations } = inFreshProcess({ ...job, kind: "time" });
    const { peak } = inFreshProcess({ ...job, kind: "peak", every: time / 15 }, 1);
    const growth = before ? [ratio(time, before.time), ratio(peak, before.peak)] : ["", ""];
    const figures = [duration(time), growth[0], megabytes(peak), growth[1]];
    print(size.toLocaleString("en"), status, evaluations, ...figures, ...(await extras(job, size, time)));
    before = { time, peak };
  }
}

for (const name of ["least absolute", "penalty (IF)"]) {
  await grow(
    `The model "${name}" to nine digits, cold, compiling included`,
    [1000, 10_000, 100_000],
    (rows) => ({ cells: cellsOf(name, rows), formula: minimising() }),
    ["time over one hand-written pass", "the compiled model"],
    async (job, rows, time) => {
      const data = observations(rows);
      const pass = await leastTime(() => MODELS[name].loop(data, 3.9, 1.4, -2));
      return [ratio(time, pass), megabytes(inFreshProcess({ ...job, kind: "kept" }, 1).kept)];
    },
  );
}

await grow("One budget over many campaigns, cold", [200, 2000, 20_000], campaigns);
