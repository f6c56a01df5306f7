import { duration, leastTime, ratio, table, timeOf } from "./measure.js";
import { cellsOf } from "./models.js";
import { minimising, solve, withResults, workbookOf } from "./ours.js";
import { ALGORITHMS, ironCalcObjective, nloptValues } from "./peers.js";

const ROWS = 60;
const WANTED = 1e-6;
const CONVEX = ["least absolute", "least squares", "logistic", "depot", "stock (MAX)"];

const print = table(
  `Whole solves: 3 inputs, ${ROWS} rows, six digits wanted`,
  ...["model", "solver", "digits", "recalculations", "to six digits", "time", "over CGMIN's"],
);

for (const name of CONVEX) {
  const cells = cellsOf(name, ROWS);
  const saved = withResults(cells);
  const { objective: best } = await solve(workbookOf(saved), minimising(1e-11));
  const digits = (value) => Math.min(12, -Math.log10(Math.abs(value / best - 1))).toFixed(1);

  // Each solve has a workbook of its own, so that it reads and compiles the model afresh.
  const formula = minimising((WANTED * best).toFixed(12));
  let answer;
  let ours = Infinity;
  for (let done = 0; done < 200; done++) {
    const workbook = workbookOf(saved);
    const once = async () => (answer = await solve(workbook, formula));
    ours = Math.min(ours, await timeOf(once));
  }
  print(
    name,
    `CGMIN (${answer.status})`,
    digits(answer.objective),
    answer.evaluations,
    "",
    duration(ours),
    "",
  );

  const objective = ironCalcObjective(cells);
  for (const [solver, algorithm] of Object.entries(ALGORITHMS)) {
    let values;
    const time = await leastTime(() => (values = nloptValues(algorithm, objective, WANTED)));
    const firstGood = values.findIndex((value) => value - best <= WANTED * best) + 1 || "never";
    print(
      "",
      `${solver} on IronCalc`,
      digits(Math.min(...values)),
      values.length,
      firstGood,
      duration(time),
      ratio(time, ours),
    );
  }
  objective.free();
}
