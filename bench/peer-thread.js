// Runs the peers' searches. It has a thread of its own since, once WebAssembly's memory has grown, the engine runs
// every typed array of that thread more slowly.
import { parentPort } from "node:worker_threads";
import { timeOf } from "./measure.js";
import { ALGORITHMS, ironCalcObjective, nloptValues } from "./peers.js";

parentPort.on("message", async ({ cells, tolerance }) => {
  const searches = [];
  for (const [solver, algorithm] of Object.entries(ALGORITHMS)) {
    const objective = ironCalcObjective(cells);
    let values;
    const time = await timeOf(() => (values = nloptValues(algorithm, objective, tolerance)));
    objective.free();
    searches.push({ solver, values, time });
  }
  parentPort.postMessage(searches);
});
