import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { duration, ratio, table, timeOf } from "./measure.js";
import { cellsOf } from "./models.js";
import { minimising, solve, withResults, workbookOf } from "./ours.js";

const ROWS = 60;
const WANTED = 1e-6;
const CONVEX = ["least absolute", "least squares", "logistic", "depot", "stock (MAX)"];
/** All models and solvers take turns, so that a busy spell on the machine doesn't fall on one of them alone. */
const TURNS = 10;
const SOLVES_PER_TURN = 60;

async function contestOf(name) {
  const cells = cellsOf(name, ROWS);
  const saved = withResults(cells);
  const { objective: best } = await solve(workbookOf(saved), minimising(1e-11));
  return { name, cells, saved, best, ours: Infinity, peers: [] };
}

async function takeTurn(contest, peerThread) {
  const formula = minimising((WANTED * contest.best).toFixed(12));
  for (let done = 0; done < SOLVES_PER_TURN; done++) {
    // Each solve has a workbook of its own, so that it reads and compiles the model afresh.
    const workbook = workbookOf(contest.saved);
    const time = await timeOf(async () => (contest.answer = await solve(workbook, formula)));
    contest.ours = Math.min(contest.ours, time);
  }
  peerThread.postMessage({ cells: contest.cells, tolerance: WANTED });
  const [searches] = await once(peerThread, "message");
  contest.peers = searches.map((search, at) =>
    contest.peers[at]?.time < search.time ? contest.peers[at] : search,
  );
}

const contests = [];
for (const name of CONVEX) contests.push(await contestOf(name));
const peerThread = new Worker(new URL("peer-thread.js", import.meta.url));
for (let turn = 0; turn < TURNS; turn++) for (const contest of contests) await takeTurn(contest, peerThread);
await peerThread.terminate();

const print = table(
  `Whole solves: 3 inputs, ${ROWS} rows, six digits wanted`,
  ...["model", "solver", "digits", "recalculations", "to six digits", "time", "over CGMIN's"],
);
for (const { name, best, answer, ours, peers } of contests) {
  const digits = (value) => Math.min(12, -Math.log10(Math.abs(value / best - 1))).toFixed(1);
  print(
    name,
    `CGMIN (${answer.status})`,
    digits(answer.objective),
    answer.evaluations,
    "",
    duration(ours),
    "",
  );
  for (const { solver, values, time } of peers) {
    const firstGood = values.findIndex((value) => value - best <= WANTED * best) + 1 || "never";
    const figures = [
      digits(Math.min(...values)),
      values.length,
      firstGood,
      duration(time),
      ratio(time, ours),
    ];
    print("", `${solver} on IronCalc`, ...figures);
  }
}
