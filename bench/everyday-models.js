// Everyday models that aren't convex. Each has up to three bounded inputs from B1 down, and a cost to minimise in B5.

function dice(seed) {
  let state = 7919 * seed;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return (low, high) => Number((low + (high - low) * random()).toPrecision(3));
}

/** Observations in columns D and E, the curve in F, and their sum of squares. */
function fit(n, rows, curve, truth) {
  const cells = { B5: `=SUMXMY2(E1:E${rows},F1:F${rows})` };
  for (let row = 1; row <= rows; row++) {
    cells[`D${row}`] = row;
    cells[`E${row}`] = Number((truth(row) * n(0.95, 1.05)).toPrecision(4));
    cells[`F${row}`] = `=${curve.replaceAll("#", `D${row}`)}`;
  }
  return cells;
}

/** Each kind gives the cells and the inputs' upper bounds. The lower bounds are 0 unless it gives them too. */
const JUMPS = {
  "price breaks": (n) => ({
    cells: {
      D1: 0,
      E1: 10,
      D2: n(200, 400),
      E2: 9.8,
      D3: n(900, 1500),
      E3: n(9.5, 9.75),
      B5: `=${n(2000, 9000)}*(VLOOKUP(B1,D1:E3,2)+${n(20, 90)}/B1)+B1*0.12*VLOOKUP(B1,D1:E3,2)`,
    },
    lower: [1],
    upper: [5000],
  }),
  trucks: (n) => ({
    cells: {
      B5: `=${n(9000, 40000)}/B1*(${n(40, 120)}+${n(150, 400)}*ROUNDUP(B1/${n(100, 300)},0))+B1*${n(1, 3)}`,
    },
    lower: [1],
    upper: [5000],
  }),
  "whole customers": (n) => ({
    cells: { B5: `=-(B1-${n(5, 12)})*MAX(0,INT(${n(600, 900)}-${n(9, 14)}*B1))` },
    upper: [100],
  }),
  "set-up charges": (n) => {
    const plant = (x) => `IF(${x}>0,${n(200, 900)},0)+${n(8, 11)}*${x}+${n(0.002, 0.01)}*${x}^2`;
    return {
      cells: { B5: `=${["B1", "B2", "B3"].map(plant).join("+")}+25*MAX(0,${n(300, 700)}-B1-B2-B3)` },
      upper: [400, 400, 400],
    };
  },
  "overtime on all hours": (n) => ({
    cells: {
      D1: `=${n(1, 3)}*B1+${n(2, 4)}*B2`,
      B5: `=D1*IF(D1<=${n(400, 900)},18,${n(19, 23)})-${n(700, 1200)}*SQRT(B1)-${n(700, 1200)}*SQRT(B2)`,
    },
    upper: [900, 900],
  }),
  "advertising channels": (n) => {
    const channel = (x) =>
      `${x}+IF(${x}>0,${n(1500, 6000)},0)-${n(20000, 60000)}*(1-EXP(-${x}/${n(9000, 25000)}))`;
    return { cells: { B5: `=${["B1", "B2", "B3"].map(channel).join("+")}` }, upper: [60000, 60000, 60000] };
  },
  "two prices and a rebate": (n) => ({
    cells: {
      D1: `=MAX(0,${n(800, 999)}-8*B1+2*B2)`,
      D2: `=MAX(0,${n(500, 700)}+B1-5*B2)`,
      B5: `=-(B1-22)*D1-(B2-31)*D2-IF(D1+D2>=${n(720, 820)},${n(300, 900)},0)`,
    },
    upper: [150, 150],
  }),
};

const FITS = {
  decay: (n) => {
    const [size, rate] = [n(40, 90), n(0.1, 0.3)];
    return {
      cells: fit(n, 20, "$B$1*EXP(-$B$2*#)+$B$3", (t) => size * Math.exp(-rate * t) + 5),
      upper: [200, 2, 20],
    };
  },
  saturation: (n) => {
    const [top, half] = [n(50, 150), n(3, 9)];
    return { cells: fit(n, 20, "$B$1*#/($B$2+#)", (t) => (top * t) / (half + t)), upper: [500, 50] };
  },
};

function modelsOf(kinds, count) {
  return Object.entries(kinds).flatMap(([kind, make], at) =>
    Array.from({ length: count }, (_, seed) => {
      const { cells, upper, lower = upper.map(() => 0) } = make(dice(100 * at + seed + 1));
      upper.forEach((most, i) =>
        Object.assign(cells, {
          [`B${i + 1}`]: 1,
          [`H${i + 1}`]: `=AND(B${i + 1}>=${lower[i]},B${i + 1}<=${most})`,
        }),
      );
      return { kind, cells, lower, upper, formula: `=CGMIN(H1:H${upper.length},B5,,B1:B${upper.length})` };
    }),
  );
}

export const EVERYDAY = {
  "jumps, 1 to 3 inputs": modelsOf(JUMPS, 6),
  "curve fits, 20 rows": modelsOf(FITS, 4),
};
