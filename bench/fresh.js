// Measures one job in a process where none of CGMIN's code has run yet. The job comes as JSON on standard input.
import { json } from "node:stream/consumers";
import { liveMemory, processorTime, timeOf } from "./measure.js";
import { objectiveOf, solve, workbookOf } from "./ours.js";

async function readJob() {
  const { cells, ...job } = await json(process.stdin);
  return { ...job, workbook: workbookOf(cells) };
}

/** Weighs what is in use, each time that it is asked after a while. */
function weighing(milliseconds) {
  const scales = { peak: 0 };
  let last = processorTime();
  scales.weigh = () => {
    if (processorTime() - last < milliseconds) return;
    scales.peak = Math.max(scales.peak, liveMemory());
    last = processorTime();
  };
  return scales;
}

const JOBS = {
  async time({ workbook, formula }) {
    let answer;
    const time = await timeOf(async () => (answer = await solve(workbook, formula, { timeLimit: Infinity })));
    return { time, status: answer.status, evaluations: answer.evaluations };
  },
  async peak({ workbook, formula, every }, before) {
    const scales = weighing(every);
    // Compiling reads formulas all the way through, and the search passes its checkpoint.
    const read = workbook.formula.bind(workbook);
    workbook.formula = (...cell) => (scales.weigh(), read(...cell));
    await solve(workbook, formula, { checkpoint: scales.weigh, timeLimit: Infinity });
    return { peak: scales.peak - before };
  },
  async kept({ workbook }, before) {
    const objective = await objectiveOf(workbook);
    const kept = liveMemory() - before;
    return { kept, nodes: objective.compiled.graph.size };
  },
};

const job = await readJob();
console.log(JSON.stringify(await JOBS[job.kind](job, liveMemory())));
