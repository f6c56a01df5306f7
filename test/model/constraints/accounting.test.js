import { describe, expect, it } from "vitest";
import {
  block,
  expectPlan,
  expectRefusal,
  HOURS,
  LIMITS,
  run,
  solveRows,
  TIMBER,
  transposed,
  WORKSHOP,
} from "../workshop.js";

const _ = null;

/** With no other limit the best plan is 20 benches and 30 stools. With at most 10 benches it is 10 and 35. */
const withLimits = (rows) => {
  const more = block("D1", LIMITS);
  const last = `${"DEFGHIJKLMNOP"[Math.max(...rows.map((row) => row.length)) - 1]}${9 + rows.length}`;
  return run(`=CGMAX((D1:F4,D10:${last}),B5,,B2:B3)`, {
    ...WORKSHOP,
    K1: 5,
    B5: `${WORKSHOP.B5}+0*K1`,
    ...more,
    ...block("D10", rows),
  });
};
const answerTo = async (rows) => (await withLimits(rows)).answer;
const under = (headings, ...numbers) => [
  ["Item", "Value", ...headings],
  ["Benches", "=B2", ...numbers],
];

describe.each([
  ["rows", (rows) => rows],
  ["columns", transposed],
])("in %s", (_name, turn) => {
  it.each(
    Object.entries({
      "signs as headings": under(["≥", "≤"], 0, 10),
      "signs as headings round the cell": [
        ["Item", "<=", "Value", "<="],
        ["Benches", 0, "=B2", 10],
      ],
      "headings in words": under(["No less than", "Not to exceed"], 0, 10),
      "German headings": under(["Mindestens", "Höchstens"], 0, 10),
      "Polish headings": under(["Co najmniej", "Co najwyżej"], 0, 10),
      "headings that need each other": under(["Limit (min)", "Limit (max)"], 0, 10),
      "an exact amount": under(["Min", "Max", "Exactly"], _, _, 10),
      "what is used and available": [
        ["Item", "Used", "Available"],
        ["Benches", "=B2", 10],
      ],
      "a dash for no bound": under(["Min", "Max"], "–", 10),
      "a unit in a bound": under(["Min", "Max"], 0, "10 pcs"),
      "a unit in a limit": [["Benches", "=B2", "<=", "10 benches/week"]],
      "words for an operator": [["Benches", "=B2", "must not exceed", 10]],
      "a limit in words": [["Benches", "=B2", "at most 10 units"]],
      "a limit with its words after it": [["Benches", "=B2", "10 or fewer"]],
      "a range in words": [["Benches", "=B2", "between 2 and 10"]],
      "two limits in one cell": [["Benches", "=B2", ">=2, <=10"]],
      "a second limit": [["Benches", "=B2", ">=", 2, "<=", 10]],
      "a second limit in words": [["Benches", "=B2", ">=", 2, "max 10"]],
      "bounds named for one of two cells": [
        ["Item", "Units", "Revenue", "Min units", "Max units"],
        ["Benches", "=B2", "=80*B2", 0, 10],
      ],
    }),
  )("reads %s", async (_title, rows) => expectPlan(await answerTo(turn(rows)), [10, 35]));

  it.each(
    Object.entries({
      "a demand that the answer stays under": under(["Min", "Demand"], 0, 25),
      "a further number beside both bounds": under(["Min", "Max", "Last year"], 0, 50, 7),
      "last year's maximum": under(["Min", "Max", "Max last year"], 0, 50, 7),
      "data of the model": under(["Min", "Waste"], 0, "=K1"),
      "numbering and codes": [
        [1, "Benches", "=B2", ">=", 0],
        [2, "Stools", "=B3", ">=", 0],
      ],
      "labels with digits": [
        ["Line 2", "=B2", ">=", 0],
        ["CO2 in 2024", "=9*B3"],
      ],
      "notes with numbers that name things": [
        ["=B2", ">=", 0, "see note 3"],
        ["=B3", ">=", 0, "per 10 kg, agreed 2024-05-01"],
      ],
      "a label that explains its limit": [["Hours (max 8 per worker)", HOURS, "<=", 80]],
      "the ends of routes": [
        ["From", "To", "Flow", "Max"],
        [21, 40, "=B2", 50],
      ],
      "a constraint spelt out beside itself": [[HOURS, "<=", 80, "1x + 2y <= 80"]],
      "whole milk": [["Whole milk", "=B2+0.5", ">=", 0, "for the whole plant"]],
    }),
  )("passes over %s", async (_title, rows) => expectPlan(await answerTo(turn(rows))));
});

it.each(
  Object.entries({
    "a demand that the answer passes": [
      under(["Min", "Demand"], 0, 10),
      /^G11 holds 10 under "Demand".*E11 would be 20/,
    ],
    "an unknown word for a minimum": [under(["Vähim", "Max"], 25, 50), /^F11 .*a lower limit/],
    "an upper end with no lower": [under(["Min", "To"], 0, 10), /^G11 /],
    "a share in a note": [[["=B2/100", ">=", 0, "min 25%"]], /^G10 /],
    "last year's figure above the answer": [under(["Max", "Last year"], 50, 25), /^G11 .*leave it out/],
    "a heading that names a limit": [under(["Min", "Max", "Capacity"], 0, 50, 10), /^H11 /],
    "a demand that moves": [
      [
        ["Value", "Min", "Demand"],
        ["=B2", 0, "=40-B3"],
      ],
      /^F11 is headed "Demand"/,
    ],
    "a limit in unknown words": [[["=B2", ">=", 0, "gehienez 10"]], /^G10 holds "gehienez 10"/],
    "a tighter limit in a note": [[["=B2", "<=", 50, "but never more than 10"]], /^G10 /],
    "a limit in a label": [
      [
        ["=B3", ">=", 0],
        ["Benches (max 10)", "=B2"],
      ],
      /^D11 /,
    ],
    "a limit in a footnote": [[["=B3", ">=", 0], ["Benches: at most 10"]], /^D11 /],
    "a second constraint with no operator": [[["=B3", ">=", 0, _, "Benches", "=B2", 10]], /^J10 /],
    "a multiple": [[["=B2", ">=", 0, "in packs of 12"]], /^G10 .*multiple of 12/],
    "another unit than the label's": [[["Timber, kg", TIMBER, "<=", "0.05 t"]], /^G10 holds "0.05 t"/],
    "a bound on either of two cells": [
      [
        ["Units", "Revenue", "Min", "Max"],
        ["=B2", "=80*B2", 0, 10],
      ],
      /D11 or E11/,
    ],
    "coefficients nearly headed in another order": [
      [
        ["Stool", "Bench"],
        [1, 3, "<=", 90],
      ],
      /^D11 is headed "Stool"/,
    ],
  }),
)("refuses %s", async (_title, [rows, pattern]) => expectRefusal(await answerTo(rows), pattern));

it("blames an unread number for an objective with no end", async () => {
  const rows = [
    ["Value", "Min", "Demand"],
    ["=B2", 0, 10],
    ["=B3", 0, 10],
  ];
  expectRefusal(await solveRows(rows), /^F11 .*no end/);
});

it.each(["=G10-D10", "=60-D10", "=MAX(0,G10-D10)"])(
  "limits what is used, and not the slack %s",
  async (slack) => expectPlan(await answerTo([["=6*B2", slack, "<=", 60]]), [10, 35]),
);

it.each(["=+SUM(F11:F12)", "=F11+F12", "=SUBTOTAL(9,F11:F12)"])(
  "takes no bound from the total %s",
  async (total) => {
    const rows = [
      ["Item", "Value", "Max"],
      ["Benches", "=B2", 10],
      ["Stools", "=B3", _],
      ["Total", "=E11+E12", total],
    ];
    expectPlan(await answerTo(rows), [10, 35]);
  },
);

describe("whole numbers", () => {
  const few = (...rest) => [["Benches", "=B2", "<=", 10.5, ...rest]];

  it.each(["Int.", "must be integer", "whole units", "discrete", "ganzzahlig", "entero", "nombre entier"])(
    "are read from %s",
    async (words) => {
      expectPlan(await answerTo(few(words)), [10, 35]);
      expectPlan(await answerTo(under(["Max", `${words}?`], 10.5, "ja")), [10, 35]);
    },
  );

  it.each(["we sell whole benches", "non-negative integer", "nur ganze Bänke"])(
    "are asked about after %s, unless the answer is whole",
    async (words) => {
      expectRefusal(await answerTo(few(words)), /^H10 says .*whole number/);
      expectPlan(await answerTo([["=B2", "<=", 10, words]]), [10, 35]);
    },
  );

  it("are asked about after a title", async () => {
    expectRefusal(await answerTo([["All amounts are whole numbers"], ...few()]), /^D10 says/);
  });

  it("aren't read into a denial", async () =>
    expectPlan(await answerTo(few("need not be integer")), [10.5, 34.75]));
});

describe("the report on the range", () => {
  it("lists what was passed over", async () => {
    const { range } = await withLimits(
      under(["Min", "Max", "Last year", "Note"], 0, 50, 7, "ask the foreman"),
    );
    expect(range).toEqual({
      passedOver: [
        { address: "Model!H11", text: "7", why: "a further number" },
        { address: "Model!I11", text: '"ask the foreman"', why: "a note" },
      ],
      justOutside: null,
    });
  });

  it("names a constraint just outside, but not another model's", async () => {
    const outside = async (left) =>
      (await run("=CGMAX(D1:F4,B5)", { ...WORKSHOP, K1: 1, ...block("D1", [...LIMITS, [left, "<=", 9]]) }))
        .range.justOutside;
    expect([await outside("=B2"), await outside("=K1")]).toEqual(["Model!D5", null]);
  });
});
