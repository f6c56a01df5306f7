// The benchmark's models. Each has its inputs in B1:B3, its objective in B5, and from column D on a row for each
// observation: x, z and y in D, E and F, then its formulas. `loop` is the same objective, written by hand.

/** The same observations at each run: y is linear in x and z, with noise and a few wild values. */
export function observations(rows) {
  let state = 1965;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const column = (valueAt) =>
    Float64Array.from({ length: rows }, (_, row) => Number(valueAt(row).toFixed(4)));
  const x = column(() => 10 * random());
  const z = column(() => 5 * random());
  const y = column((row) => 4 + 1.5 * x[row] - 2 * z[row] + (random() - 0.5) * (random() < 0.1 ? 30 : 3));
  return { x, z, y };
}

const line = (row) => `=$B$1+$B$2*D${row}+$B$3*E${row}`;

const tiers = (lookupOf) => ({
  formulas: (row) => [line(row), `=G${row}*${lookupOf(row)}`],
  cells: { K1: -1000, L1: 5, K2: 2, L2: 4, K3: 6, L3: 3.5, K4: 10, L4: 3 },
  loop({ x, z, y }, a, b, c) {
    let sum = 0;
    for (let i = 0; i < y.length; i++) {
      const amount = a + b * x[i] + c * z[i];
      sum += amount * (amount >= 10 ? 3 : amount >= 6 ? 3.5 : amount >= 2 ? 4 : 5);
    }
    return sum;
  },
});

const GRADES = [7, 2, 9, 0, 4, 1, 8, 5, 3, 6].map((grade) => [grade, 5 - grade / 4]);
const RATES = new Map(GRADES);

export const MODELS = {
  "least absolute": {
    formulas: (row) => [line(row), `=ABS(F${row}-G${row})`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) sum += Math.abs(y[i] - (a + b * x[i] + c * z[i]));
      return sum;
    },
  },
  "least squares": {
    formulas: (row) => [line(row), `=(F${row}-G${row})^2`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const residual = y[i] - (a + b * x[i] + c * z[i]);
        sum += residual * residual;
      }
      return sum;
    },
  },
  logistic: {
    formulas: (row) => [line(row), `=LN(1+EXP(G${row}))-(F${row}>6)*G${row}`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const score = a + b * x[i] + c * z[i];
        sum += Math.log(1 + Math.exp(score)) - (y[i] > 6 ? score : 0);
      }
      return sum;
    },
  },
  depot: {
    formulas: (row) => [`=SQRT((D${row}-$B$1)^2+(E${row}-$B$2)^2+(F${row}-$B$3)^2)`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const [east, north, up] = [x[i] - a, z[i] - b, y[i] - c];
        sum += Math.sqrt(east * east + north * north + up * up);
      }
      return sum;
    },
  },
  "stock (MAX)": {
    formulas: (row) => [line(row), `=2*MAX(G${row}-F${row},0)+5*MAX(F${row}-G${row},0)`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const stock = a + b * x[i] + c * z[i];
        sum += 2 * Math.max(stock - y[i], 0) + 5 * Math.max(y[i] - stock, 0);
      }
      return sum;
    },
  },
  "penalty (IF)": {
    formulas: (row) => [line(row), `=IF(G${row}>F${row},2*(G${row}-F${row}),5*(F${row}-G${row}))`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const plan = a + b * x[i] + c * z[i];
        sum += plan > y[i] ? 2 * (plan - y[i]) : 5 * (y[i] - plan);
      }
      return sum;
    },
  },
  "smoothing (a chain)": {
    formulas: (row) => [
      row === 1 ? "=$B$1" : `=G${row - 1}+$B$2*(F${row - 1}-G${row - 1})`,
      `=(F${row}-G${row}-$B$3*D${row})^2`,
    ],
    loop({ x, y }, level, share, slope) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const miss = y[i] - level - slope * x[i];
        sum += miss * miss;
        level += share * (y[i] - level);
      }
      return sum;
    },
  },
  "tiers (VLOOKUP)": tiers((row) => `VLOOKUP(G${row},$K$1:$L$4,2)`),
  "tiers (INDEX of MATCH)": tiers((row) => `INDEX($L$1:$L$4,MATCH(G${row},$K$1:$K$4))`),
  "wave (SIN)": {
    formulas: (row) => [line(row), `=(F${row}-SIN(G${row}))^2`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const residual = y[i] - Math.sin(a + b * x[i] + c * z[i]);
        sum += residual * residual;
      }
      return sum;
    },
  },
  "grades (exact VLOOKUP)": {
    formulas: (row) => [line(row), `=G${row}*VLOOKUP(MAX(0,MIN(9,INT(G${row}))),$K$1:$L$10,2,FALSE)`],
    cells: Object.fromEntries(
      GRADES.flatMap(([grade, rate], at) => [
        [`K${at + 1}`, grade],
        [`L${at + 1}`, rate],
      ]),
    ),
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const amount = a + b * x[i] + c * z[i];
        sum += amount * RATES.get(Math.max(0, Math.min(9, Math.floor(amount))));
      }
      return sum;
    },
  },
  "middle row (MEDIAN)": {
    formulas: (row) => [line(row), `=ABS(F${row}-G${row})`],
    reduction: "MEDIAN",
    loop({ x, z, y }, a, b, c) {
      const misses = y.map((seen, i) => Math.abs(seen - (a + b * x[i] + c * z[i]))).sort();
      return (misses[(y.length - 1) >> 1] + misses[y.length >> 1]) / 2;
    },
  },
  "league (RANK)": {
    rows: 500,
    formulas: (row) => [line(row), `=F${row}*RANK(G${row},$G$1:$G$500)`],
    loop({ x, z, y }, a, b, c) {
      const scores = x.map((_, i) => a + b * x[i] + c * z[i]);
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        let rank = 1;
        for (let j = 0; j < y.length; j++) rank += +(scores[j] > scores[i]);
        sum += y[i] * rank;
      }
      return sum;
    },
  },
  "moving average (OFFSET)": {
    formulas: (row) => [`=AVERAGE(OFFSET(F${row},0,0,5*$B$1,1))`, `=(F${row}-$B$2*G${row}-$B$3)^2`],
    loop({ y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++) {
        const end = Math.min(y.length, i + Math.trunc(5 * a));
        let total = 0;
        for (let j = i; j < end; j++) total += y[j];
        const miss = y[i] - b * (total / (end - i)) - c;
        sum += miss * miss;
      }
      return sum;
    },
  },
  "clamp (MEDIAN)": {
    formulas: (row) => [line(row), `=MEDIAN(0,G${row},F${row})`],
    loop({ x, z, y }, a, b, c) {
      let sum = 0;
      for (let i = 0; i < y.length; i++)
        sum += Math.max(Math.min(0, y[i]), Math.min(Math.max(0, y[i]), a + b * x[i] + c * z[i]));
      return sum;
    },
  },
};

export const START = [1, 0.5, 0.5];
export const INPUTS = ["B1", "B2", "B3"];
export const OBJECTIVE = "B5";

/** A model's cells, by address. */
export function cellsOf(name, rows) {
  const { formulas, cells: extras, reduction = "SUM" } = MODELS[name];
  const { x, z, y } = observations(rows);
  const last = "GH"[formulas(1).length - 1];
  const cells = { ...extras, [OBJECTIVE]: `=${reduction}(${last}1:${last}${rows})` };
  INPUTS.forEach((address, at) => (cells[address] = START[at]));
  for (let row = 1; row <= rows; row++) {
    [x[row - 1], z[row - 1], y[row - 1], ...formulas(row)].forEach(
      (content, at) => (cells["DEFGH"[at] + row] = content),
    );
  }
  return cells;
}

/** One budget over many campaigns with falling returns: a block for each, and one link. */
export function campaigns(count) {
  const { x, z } = observations(count);
  const cells = { A1: `=SUM(D1:D${count})`, B1: "<=", C1: 10 * count, [OBJECTIVE]: `=SUM(G1:G${count})` };
  cells.A2 = `=AND(D1:D${count}>=0)`;
  for (let row = 1; row <= count; row++) {
    const contents = [1, 20 + 5 * x[row - 1], 2 + z[row - 1], `=E${row}*LN(1+D${row}/F${row})`];
    contents.forEach((content, at) => (cells["DEFG"[at] + row] = content));
  }
  return { cells, formula: `=CGMAX(A1:C2,${OBJECTIVE},,D1:D${count})` };
}
