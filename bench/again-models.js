// Models for again.js. Each has a formula to solve, and a cell of data to edit or to sweep between two values.
import { EVERYDAY } from "./everyday-models.js";
import { cellsOf, observations } from "./models.js";

const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);

/** A model of models.js, with other formulas in its last column if they are given. */
function rowsOf(name, rows, last, extras = {}) {
  const cells = { ...cellsOf(name, rows), ...extras };
  if (last) for (const row of upTo(rows)) cells[`H${row}`] = last(row);
  return { cells, constraints: "", inputs: "B1:B3" };
}

/** The same, with a limit in K1 on the first input. */
const limited = (model) => ({
  ...model,
  cells: { ...model.cells, A8: "=B1", B8: "<=", C8: "=K1", K1: 3 },
  constraints: "A8:C8",
});

const penalty = (rows) =>
  rowsOf("penalty (IF)", rows, (row) => `=IF(G${row}>F${row},$K$2*(G${row}-F${row}),5*(F${row}-G${row}))`, {
    K2: 2,
  });

const huber = (rows) =>
  rowsOf(
    "least squares",
    rows,
    (row) => `=IF(ABS(F${row}-G${row})<=$K$2,(F${row}-G${row})^2/2,$K$2*(ABS(F${row}-G${row})-$K$2/2))`,
    { K2: 2 },
  );

/** Each row's miss carries on into the next, so the column is a chain. */
const carried = (rows) =>
  rowsOf("least absolute", rows, (row) => `=${row === 1 ? "" : `H${row - 1}+`}ABS(F${row}-G${row})`, {
    B5: `=H${rows}`,
  });

const probit = (rows) =>
  rowsOf("logistic", rows, (row) => `=-LN(NORM.S.DIST(IF(F${row}>6,1,-1)*G${row}/10,TRUE))`);

function portfolio() {
  const cells = { B5: "=SUMPRODUCT(MMULT(D1:G4,B1:B4),B1:B4)", A8: "=SUM(B1:B4)", B8: "=", C8: 1 };
  Object.assign(cells, { A9: "=SUMPRODUCT(B1:B4,H1:H4)", B9: ">=", C9: 0.06, A10: "=AND(B1:B4>=0)" });
  const risks = [0.05, 0.1, 0.17, 0.25];
  risks.forEach((risk, row) => {
    Object.assign(cells, { [`B${row + 1}`]: 0.25, [`H${row + 1}`]: 0.02 + 0.35 * risk });
    risks.forEach((other, at) => (cells["DEFG"[at] + (row + 1)] = risk * other * (at === row ? 1 : 0.3)));
  });
  return { cells, constraints: "A8:C10", inputs: "B1:B4" };
}

const orderSize = () => ({
  cells: { B1: 100, K1: 40, B5: "=9000/B1*K1+1.5*B1/2", A8: "=B1>=1" },
  constraints: "A8",
  inputs: "B1",
});

/** Products that share three machines. The cost is the profit's negative. */
function productMix(count) {
  const { x, z, y } = observations(3 * count);
  const inputs = `D1:D${count}`;
  const cells = { B5: `=-SUMPRODUCT(${inputs},E1:E${count})`, A11: `=AND(${inputs}>=0,${inputs}<=20)` };
  for (const row of upTo(count)) {
    const contents = [0, 20 + Math.abs(y[row]), 1 + x[row], 1 + z[row], 1 + x[count + row]];
    contents.forEach((content, at) => (cells["DEFGH"[at] + row] = content));
  }
  [..."FGH"].forEach((column, at) => {
    const contents = [`=SUMPRODUCT(${inputs},${column}1:${column}${count})`, "<=", 40 * count];
    contents.forEach((content, place) => (cells["ABC"[place] + (8 + at)] = content));
  });
  return { cells, constraints: "A8:C11", inputs };
}

/** An everyday model with jumps, whose first input has a running cost in K1. */
function withJumps(kind) {
  const { cells, upper } = Object.values(EVERYDAY)
    .flat()
    .find((model) => model.kind === kind);
  const costed = { ...cells, K1: 0.5, B5: `${cells.B5}+K1*B1` };
  return { cells: costed, constraints: `H1:H${upper.length}`, inputs: `B1:B${upper.length}` };
}

/** By name: what makes the model, the cell, and two values for it. */
export const EDITS = {
  "penalty (IF), an observation": [() => rowsOf("penalty (IF)", 10_000), "F5000", 3.1, 17.4],
  "penalty (IF), a limit": [() => limited(penalty(10_000)), "K1", 2, 3],
  "penalty (IF), a rate in every row": [() => penalty(10_000), "K2", 1.5, 3],
  "Huber's loss, an observation": [() => huber(10_000), "F5000", 3.1, 17.4],
  "running total, an observation": [() => carried(10_000), "D5000", 1.2, 8.7],
  "probit, an observation": [() => probit(10_000), "D5000", 1.2, 8.7],
  "least absolute as whole columns, an observation": [
    () => rowsOf("least absolute", 10_000),
    "F5000",
    3.1,
    17.4,
  ],
};

export const SWEEPS = {
  "order size, a cost": [orderSize, "K1", 20, 80],
  "portfolio, the return": [portfolio, "C9", 0.045, 0.1],
  "depot, 60 rows, a limit": [() => limited(rowsOf("depot", 60)), "K1", 1, 4],
  "least squares, 60 rows, an observation": [() => rowsOf("least squares", 60), "F30", 0, 25],
  "penalty (IF), 60 rows, a rate": [() => penalty(60), "K2", 1, 6],
  "price breaks, a cost": [() => withJumps("price breaks"), "K1", 0.1, 2],
  "set-up charges, a cost": [() => withJumps("set-up charges"), "K1", 0.1, 4],
  "linear, 4 inputs, a limit": [() => productMix(4), "C8", 80, 240],
  "linear, 300 inputs, a limit": [() => productMix(300), "C8", 6000, 16_000],
  "least squares, 10,000 rows, a limit": [() => limited(rowsOf("least squares", 10_000)), "K1", 1, 4],
  "penalty (IF), 10,000 rows, a limit": [() => limited(penalty(10_000)), "K1", 1, 4],
  "penalty (IF), 10,000 rows, a rate": [() => penalty(10_000), "K2", 1, 6],
};
