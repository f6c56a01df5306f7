import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../src/model/request/call.js";
import { Study } from "../../src/picture/study.js";
import { subjectOf } from "../../taskpane/run/subject.js";

const rows = (first, list, cellsOf) => Object.assign({}, ...list.map((item, k) => cellsOf(first + k, item)));

/**
 * A sheet with its inputs from B2 down, its objective in B10, its constraints from A13 down and its formula in H2.
 * Each constraint is [label, left, operator, right].
 */
export function sheetOf({ inputs, objective: [label, formula], limits = [], name = "CGMIN", method, more }) {
  const names = Object.entries(inputs);
  const table = limits.length ? `A13:D${12 + limits.length}` : "";
  return {
    ...rows(2, names, (row, [input, start]) => ({ [`A${row}`]: input, [`B${row}`]: start })),
    A10: label,
    B10: formula,
    ...rows(13, limits, (row, cells) => Object.fromEntries(cells.map((cell, k) => ["ABCD"[k] + row, cell]))),
    H2: `=${name}(${table},B10,,B2:B${1 + names.length}${method ? `,,"${method}"` : ""})`,
    ...more,
  };
}

const between = (label, cell, low, high) => [
  [label, `=${cell}`, ">=", low],
  [label, `=${cell}`, "<=", high],
];

/** Its best is at (4, 2), where the cost is 8 and Labour binds with a price of −4. */
export const BOWL = {
  inputs: { Tables: 1, Chairs: 1 },
  objective: ["Cost", "=(B2-6)^2+(B3-4)^2"],
  limits: [["Labour", "=B2+B3", "<=", 6], ...between("Tables", "B2", 0, 10), ["Chairs", "=B3", ">=", 0]],
};

/** Its best is at (61.5, 11996.8), in a valley that is a thousand times steeper than it is long. */
export const VALLEY = {
  inputs: { Price: 20, Advertising: 11000 },
  objective: ["Miss", "=1000*ABS(B3-3.2*B2-11800)+ABS(B2-61.5)+1"],
  limits: [...between("Price", "B2", 0, 100), ...between("Advertising", "B3", 10000, 15000)],
};

export const ORDER = {
  inputs: { "Order size": 10 },
  objective: ["Yearly cost", "=1200/B2+0.75*B2"],
  limits: between("Order size", "B2", 1, 200),
};

export const SOLID = {
  inputs: { Length: 0, Width: 0, Height: 0 },
  objective: ["Strain", "=EXP(B2-1)-B2+2*(B3-B2)^2+ABS(B4-B3-0.3)+5"],
  limits: ["Length", "Width", "Height"].flatMap((label, k) => between(label, `B${2 + k}`, -3, 4 + k)),
};

/** Three inputs that an equality holds to a plane. */
export const PORTFOLIO = {
  inputs: { Bonds: 0.2, Shares: 0.3, Property: 0.5 },
  objective: ["Risk", "=SQRT(4*B2^2+9*B3^2+6*B4^2+2*B3*B4)"],
  limits: [
    ["All invested", "=SUM(B2:B4)", "=", 1],
    ["Return", "=2*B2+8*B3+5*B4", ">=", 5],
    ...["Bonds", "Shares", "Property"].map((label, k) => [label, `=B${2 + k}`, ">=", 0]),
  ],
};

export const FIVE = {
  inputs: { North: 1, South: 1, East: 1, West: 1, Online: 1 },
  objective: ["Sales", "=3*LN(1+B2)+2*LN(1+B3)+4*LN(1+B4)+LN(1+B5+B6)+2*LN(1+B6+B2)"],
  limits: [
    ["Budget", "=SUM(B2:B6)", "<=", 20],
    ...[2, 3, 4, 5, 6].map((row) => [`Spend ${row}`, `=B${row}`, ">=", 0]),
  ],
  name: "CGMAX",
};

/** Not convex: it has a dip in every direction. */
export const RIPPLES = {
  inputs: { Phase: 2, Pitch: 2 },
  objective: ["Noise", "=SIN(2*B2)*COS(2*B3)+0.05*(B2-1)^2+0.05*B3^2"],
  limits: [...between("Phase", "B2", -4, 4), ...between("Pitch", "B3", -4, 4)],
};

/** A linear model whose best is a corner that three constraints share, so that their prices have kinks. */
export const CORNER = {
  inputs: { Doors: 0, Windows: 0 },
  objective: ["Profit", "=3*B2+5*B3"],
  limits: [
    ["Glass", "=B3", "<=", 6],
    ["Wood", "=B2", "<=", 2],
    ["Hours", "=B2+B3", "<=", 8],
  ],
  name: "CGMAX",
};

/** A budget spread over many campaigns, which splits into blocks with one multiplier. */
export function campaigns(count) {
  const last = count + 1;
  return {
    ...rows(2, Array.from({ length: count }), (row) => ({
      [`A${row}`]: `Campaign ${row - 1}`,
      [`B${row}`]: 1,
      [`C${row}`]: 5 + (row % 7),
      [`D${row}`]: `=C${row}*LN(1+B${row})`,
    })),
    ...{ F2: "Sales", G2: `=SUM(D2:D${last})` },
    ...{ F4: "Budget", G4: `=SUM(B2:B${last})`, H4: "<=", I4: 3 * count, G5: `=AND(B2:B${last}>=0)` },
    K2: `=CGMAX(F4:I5,G2,,B2:B${last},"objective")`,
  };
}

/** The cost drops by a tenth at 500 units, where the best is. */
export const DISCOUNT = {
  inputs: { Batch: 150 },
  objective: ["Yearly cost", "=60000/B2+0.9*B2+1200*IF(B2>=500,1.8,2)"],
  limits: between("Batch", "B2", 50, 900),
};

/** Not convex in any of its three inputs. */
export const LUMPS = {
  inputs: { Heat: 1, Time: 1, Salt: 1 },
  objective: ["Waste", "=SIN(2*B2)+COS(2*B3)*SIN(B4)+0.1*(B2^2+B3^2+(B4-1)^2)+3"],
  limits: ["Heat", "Time", "Salt"].flatMap((label, k) => between(label, `B${2 + k}`, -3, 3 + k)),
};

/** With fractions the best would be (2.25, 3.75). In whole numbers it is (0, 5), which earns 40. */
export const WHOLE = {
  inputs: { Stools: 2, Benches: 1 },
  objective: ["Profit", "=5*B2+8*B3"],
  limits: [
    ["Labour hours", "=B2+B3", "<=", 6],
    ["Timber", "=5*B2+9*B3", "<=", 45],
    ...["Stools", "Benches"].flatMap((label, k) => [
      [label, `=B${2 + k}`, ">=", 0],
      [label, `=B${2 + k}`, "int"],
    ]),
  ],
  name: "CGMAX",
};

/** The study of a sheet's formula. */
export function studyIn(sheet, cell = "H2") {
  const [call] = callsIn(sheet[cell], 0);
  const workbook = memoryWorkbook({ Model: { ...sheet, [cell]: null } });
  return new Study((options) => solveCall(workbook, call, options));
}

/** A sheet's problem as the pane's views take it. */
export async function subjectIn(sheet, formats = {}) {
  const study = studyIn(sheet);
  return subjectOf(await study.run(), { decision: await study.decision(), formats });
}

export const runOf = (sheet, cell) => studyIn(sheet, cell).run();

export const plainRunOf = (model) => runOf(sheetOf({ ...model, method: "centroid" }));
