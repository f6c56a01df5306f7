// Large linear models: the whole route beside HiGHS alone, and how our own share grows.
import loadHighs from "highs";
import { formatCell } from "../dist/lib/formula/workbook/address.js";
import { startHighs, withSession } from "../dist/lib/solver/highs/session.js";
import { duration, leastTime, liveMemory, processorTime, ratio, rounded, table, timeOf } from "./measure.js";
import { solve, withResults, workbookOf } from "./ours.js";

const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const address = (row, column) => formatCell({ sheet: 0, row, column });
const span = (top, left, rows, columns) =>
  `${address(top, left)}:${address(top + rows - 1, left + columns - 1)}`;

function drawing() {
  let seed = 1;
  return (low, high) => low + ((seed = (seed * 48271) % 2147483647) % (high - low + 1));
}

/** Each model is a sheet, and the same program as costs and rows, with every column at least 0. */
const MODELS = {
  transport(size) {
    const draw = drawing();
    const depots = Math.round(Math.sqrt(size / 10) * 2.5);
    const shops = Math.floor(size / depots);
    const [flows, prices] = [span(0, 4, depots, shops), span(depots, 4, depots, shops)];
    const cost = upTo(depots * shops).map(() => draw(10, 999));
    const cells = { A1: `=SUMPRODUCT(${flows},${prices})`, A2: `=AND(${flows}>=0)` };
    cost.forEach((price, at) => (cells[address(depots + Math.floor(at / shops), 4 + (at % shops))] = price));
    const rows = [];
    const limit = (range, columns, operator, amount) => {
      [`=SUM(${range})`, operator, amount].forEach(
        (text, at) => (cells[address(2 + rows.length, at)] = text),
      );
      const [lower, upper] = operator === "<=" ? [-Infinity, amount] : [amount, Infinity];
      rows.push({ columns, weights: columns.map(() => 1), lower, upper });
    };
    for (const depot of upTo(depots))
      limit(
        span(depot, 4, 1, shops),
        upTo(shops).map((shop) => depot * shops + shop),
        "<=",
        draw(150, 250),
      );
    for (const shop of upTo(shops))
      limit(
        span(0, 4 + shop, depots, 1),
        upTo(depots).map((depot) => depot * shops + shop),
        ">=",
        draw(50, 150),
      );
    return { cells, formula: `=CGMIN(A2:C${2 + rows.length},A1,,${flows})`, cost, rows };
  },

  /** Ten products share a line over many weeks, and each carries its stock forward. */
  "production plan"(size) {
    const draw = drawing();
    const weeks = size / 10;
    const [made, costs, stocks, hours] = [
      [4, 10],
      [14, 10],
      [24, 10],
      [34, 1],
    ].map(([left, width]) => span(1, left, weeks, width));
    const cells = { A1: `=SUMPRODUCT(${made},${costs})+SUM(${stocks})` };
    [`${made}>=0`, `${stocks}>=0`, `${hours}<=700`].forEach(
      (test, at) => (cells[`A${at + 2}`] = `=AND(${test})`),
    );
    const cost = upTo(2 * size).map((at) => (at < size ? draw(20, 30) : 1));
    const rows = [];
    for (const week of upTo(weeks)) {
      const columns = upTo(10).map((product) => 10 * week + product);
      for (const [product, column] of columns.entries()) {
        const [row, demand] = [week + 1, draw(20, 60)];
        cells[address(row, 14 + product)] = cost[column];
        cells[address(row, 35 + product)] = demand;
        cells[address(row, 24 + product)] =
          `=${address(week, 24 + product)}+${address(row, 4 + product)}-${address(row, 35 + product)}`;
        const terms = week ? [column, size + column, size + column - 10] : [column, size + column];
        rows.push({
          columns: terms,
          weights: [1, -1, 1].slice(0, terms.length),
          lower: demand,
          upper: demand,
        });
      }
      cells[address(week + 1, 34)] = `=SUM(${span(week + 1, 4, 1, 10)})`;
      rows.push({ columns, weights: columns.map(() => 1), lower: -Infinity, upper: 700 });
    }
    return { cells, formula: `=CGMIN(A2:A4,A1,,${made})`, cost, rows };
  },
};

const highs = await loadHighs();

function alone({ cost, rows }) {
  const [numCols, numRows, starts] = [cost.length, rows.length, [0]];
  for (const { columns } of rows) starts.push(starts.at(-1) + columns.length);
  const [indices, values] = [rows.flatMap((row) => row.columns), rows.flatMap((row) => row.weights)];
  const program = {
    numCols,
    numRows,
    colCost: cost,
    colLower: cost.map(() => 0),
    colUpper: cost.map(() => Infinity),
    rowLower: rows.map((row) => row.lower),
    rowUpper: rows.map((row) => row.upper),
    matrix: { format: "csr", numRows, numCols, starts, indices, values },
  };
  const solveIt = () =>
    highs.withModel(program, (model) => {
      model.options.set({ output_flag: false });
      model.run();
      return model.getObjectiveValue();
    });
  return { solveIt, nonzeros: values.length };
}

/** Wraps the calls in which CGMIN's copy of HiGHS does its work, to time them and to weigh what we hold meanwhile. */
async function watchHighs() {
  await startHighs();
  const watch = { time: 0, peak: 0, weighs: false };
  const calls = withSession({ cost: [0], lower: [0], upper: [0], rows: [] }, ({ model }) =>
    Object.getPrototypeOf(model),
  );
  for (const name of ["passModel", "run", "getRanging"]) {
    const call = calls[name];
    calls[name] = function (...args) {
      if (watch.weighs && name !== "run") watch.peak = Math.max(watch.peak, liveMemory());
      const began = processorTime();
      const result = call.apply(this, args);
      watch.time += processorTime() - began;
      return result;
    };
  }
  return watch;
}

const watch = await watchHighs();
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1000, 10_000, 100_000];
for (const [name, modelOf] of Object.entries(MODELS)) {
  const headings = [
    "inputs",
    "nonzeros",
    "status",
    "time",
    "HiGHS alone",
    "ratio",
    "our share",
    "growth",
    "our memory",
    "growth",
  ];
  const print = table(`A linear ${name}, warm, compiling and prices included`, ...headings);
  let before;
  for (const size of sizes) {
    const model = modelOf(size);
    const { solveIt, nonzeros } = alone(model);
    const cells = withResults(model.cells);
    const times = size > 10_000 ? 1 : 3;
    let [answer, best, time, share] = [null, NaN, Infinity, Infinity];
    const bare = await leastTime(() => (best = solveIt()), times);
    for (let done = 0; done <= times; done++) {
      const workbook = workbookOf(cells);
      const [began, inHighs] = [processorTime(), watch.time];
      time = Math.min(
        time,
        await timeOf(async () => (answer = await solve(workbook, model.formula, { timeLimit: Infinity }))),
      );
      share = Math.min(share, time, processorTime() - began - (watch.time - inHighs));
    }
    if (Math.abs(answer.objective - best) > 1e-9 * best)
      throw new Error(`${name}: ${answer.objective}, not ${best}`);
    const workbook = workbookOf(cells);
    const idle = liveMemory();
    Object.assign(watch, { peak: 0, weighs: true });
    await solve(workbook, model.formula, { timeLimit: Infinity });
    watch.weighs = false;
    const memory = watch.peak - idle;
    const growth = before ? [ratio(share, before.share), ratio(memory, before.memory)] : ["", ""];
    const counts = [answer.inputs.length, nonzeros].map((count) => count.toLocaleString("en"));
    print(
      ...counts,
      answer.status,
      duration(time),
      duration(bare),
      ratio(time, bare),
      duration(share),
      growth[0],
      `${rounded(memory)} MB`,
      growth[1],
    );
    before = { share, memory };
  }
}
