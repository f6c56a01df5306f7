import { describe, expect, it } from "vitest";
import {
  block,
  expectPlan,
  expectRefusal,
  HOURS,
  LIMITS,
  solve,
  solveRows,
  TIMBER,
  transposed,
  WORKSHOP,
} from "../workshop.js";

const _ = null;

/** Each states the workshop's two limits, and means the same with rows and columns exchanged. */
const LAYOUTS = {
  "left, operator, right": LIMITS,
  "the limit first": [
    [90, ">=", TIMBER],
    [80, "≥", HOURS],
  ],
  "both sides moving": [
    ["=3*B2", "<=", "=90-B3"],
    ["=80-B2", "=>", "=2*B3"],
  ],
  "odd spellings": [
    [TIMBER, "\u00a0< =\u200b", 90],
    [HOURS, "＜＝", 80],
    ["=B2", '">="', 0],
    ["=B3", "≧", 0],
  ],
  "titles, headings and blank lines": [
    ["Limits for May"],
    [],
    ["Resource", "Used", "<=", "Available"],
    ["Timber", TIMBER, "<", 90],
    [],
    ["Hours", HOURS, "=<", 80],
  ],
  "units on both sides": [
    ["Timber", TIMBER, "m", "<=", 90, "m"],
    ["Hours", HOURS, "h", "<=", 80, "h"],
  ],
  "spacers, as merged cells leave": [
    [TIMBER, _, "<=", _, 90],
    [HOURS, _, "<=", _, 80],
  ],
  "numbering, slacks and notes with numbers": [
    [1, TIMBER, "<=", 90, "=90-3*B2-B3", "was 85 in 2024"],
    [2, HOURS, "<=", 80, "=80-B2-2*B3", 75],
    [_, "Revised", _, 46000],
  ],
  "labels that sound like headings": [
    ["Max timber", TIMBER, "<=", 90, 5],
    ["Min", "=B2", ">=", 0, 50],
    ["Bin", HOURS, "<=", 80, 5],
  ],
  "a column of notes whose heading sounds like a bound": [
    ["Used", _, "Limit", "Max last year"],
    [TIMBER, "<=", 90, 50],
    [HOURS, "<=", 80, 40],
  ],
  "coefficients beside their total": [
    ["Timber", 3, 1, TIMBER, "<=", 90],
    ["Hours", 1, 2, HOURS, "<=", 80],
  ],
  "coefficients alone": [
    ["Timber", 3, 1, "<=", 90],
    ["Hours", "1", "=1+1", "<=", 80],
    [_, 1, _, ">=", 0],
    [_, _, 1, ">=", 0],
  ],
  "coefficients headed in another order": [
    ["No.", "Stools", "Benches"],
    [1, 1, 3, "<=", 90],
    [2, 2, 1, "<=", 80],
  ],
  "coefficients with a gap before the operator": [
    [3, 1, _, "<=", 90],
    [1, 2, _, "<=", 80],
  ],
  "side by side": [
    [TIMBER, "<=", 90, _, "=B2", ">=", 0],
    [HOURS, "<=", 80, _, "=B3", ">=", 0],
  ],
  "between limits": [
    [0, "<=", TIMBER, "<=", 90],
    [80, ">=", HOURS, ">=", 0],
    [0, "<=", "=B2", "<=", _],
  ],
  "between limits, without operators": [
    ["Timber", 0, TIMBER, 90],
    ["Hours", _, HOURS, 80],
    ["Benches", 0, "=B2", _],
  ],
  "under Min and Max": [
    ["Item", "Value", "Min", "Max"],
    ["Timber", TIMBER, _, 90],
    ["Hours", HOURS, 0, "80"],
    ["Benches", "=B2", 0, "none"],
  ],
  "under Upper and Lower": [
    ["Upper bound", "Used", "Lower bound"],
    [90, TIMBER, _],
    [80, HOURS, 0],
  ],
  "under From and To": [
    ["Item", "Value", "From", "To"],
    ["Timber", TIMBER, 0, 90],
    ["Hours", HOURS, 0, 80],
  ],
  "under one heading": [
    ["Used", "Max. (per week)"],
    [TIMBER, 90],
    [HOURS, 80],
  ],
  "under headings in other scripts": [
    ["項目", "値", "下限", "上限"],
    ["木材", TIMBER, 0, 90],
    [_, "Valor", "Mínimo", "Máximo"],
    ["Horas", HOURS, 0, 80],
  ],
  "operator and limit in one cell": [
    ["Timber", TIMBER, "<= 90"],
    ["Hours", HOURS, "≤80"],
  ],
  "TRUE and FALSE": [
    ["Timber", `${TIMBER}<=90`],
    ["Hours", "=NOT(B2+2*B3>80)"],
    [_, "=AND(B2:B3>=0)"],
  ],
  "one nested test": [["=AND(AND(3*B2+B3<=90,B2>=0),IF(80>=B2+2*B3,TRUE,FALSE),LET(x,B3,x>=0))"]],
  "a test that must be TRUE": [
    [`${TIMBER}<=90`, "=", true],
    [HOURS, "<=", 80],
  ],
  "limits as text": [
    [TIMBER, "<=", " 90,0\u00a0"],
    [HOURS, "<=", "$80.00"],
    ["=B2", "<=", "∞"],
  ],
  "all mixed": [
    [_, TIMBER, "<=", 90],
    [1, 2, "<=", 80],
    [_, "=B2>=0"],
    [],
    ["Item", "Value", "Min", "Max"],
    ["Stools", "=B3", 0, 500],
  ],
};

describe.each([
  ["rows", (rows) => rows],
  ["columns", transposed],
])("constraints in %s", (_name, turn) => {
  it.each(Object.entries(LAYOUTS))("%s", async (_title, rows) => expectPlan(await solveRows(turn(rows))));
});

describe("inputs inside the constraint range", () => {
  const plan = (formula, rows) => solve(formula, { ...block("A1", rows), A9: "Profit", B9: WORKSHOP.B5 });

  it("bounds the input, and not its cost or slack", async () => {
    const rows = [
      ["Item", "Make", "Min", "Max", "Cost", "Room"],
      ["Benches", 1, 0, 15, "=9*B2", "=D2-B2"],
      ["Stools", _, 0, 12, "=4*B3", "=D3-B3"],
    ];
    expectPlan(await plan("=CGMAX(A1:F3,B9)", rows), [15, 12]);
  });

  it("sees headings just outside the range, and inputs just beside it", async () => {
    const rows = [
      ["Item", "Make", "Min", "Max"],
      ["Benches", 1, 0, 15],
      ["Stools", 1, 0, 12],
    ];
    expectPlan(await plan("=CGMAX(A2:D3,B9)", rows), [15, 12]);
    expectPlan(await plan("=CGMAX(C1:D3,B9,,B2:B3)", rows), [15, 12]);
  });

  it("takes no bound from a total of bounds", async () => {
    const rows = [
      ["Item", "Make", "Min", "Max"],
      ["Benches", 1, 0, _],
      ["Stools", 1, 0, 12],
      ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)", "=SUM(D2:D3)"],
    ];
    expectPlan(await plan("=CGMAX(A1:D4,B9)", rows), [80, 12]);
  });

  it("reads a column that asks for whole numbers", async () => {
    const rows = [
      ["Item", "Make", "Min", "Max", "Integer?"],
      ["Benches", 1, 0, 15.5, "yes"],
      ["Stools", 1, 0, 12.5, "no"],
    ];
    expectPlan(await plan("=CGMAX(A1:E3,B9)", rows), [15, 12.5]);
  });

  it("refuses a bound that may be on either of two cells", async () => {
    const rows = [
      ["Item", "Make", "Cost", "Min", "Max"],
      ["Benches", 1, "=9*B2", 0, 15],
      ["Stools", 1, "=4*B3", 0, 12],
    ];
    expectRefusal(await plan("=CGMAX(A1:E3,B9,,B2:B3)", rows), /^D2 .*B2 or C2/);
    rows[0].splice(3, 2, "Min cost", "Max cost");
    expectPlan(await plan("=CGMAX(A1:E3,B9,,B2:B3)", rows), [15 / 9, 3]);
  });

  it("reads a whole textbook table, objective and all", async () => {
    const total = "=SUMPRODUCT($B$2:$C$2,B#:C#)";
    const rows = [
      [_, "x", "y"],
      ["Make", 0, 0],
      ["Max", 60, 50, total],
      ["Timber", 3, 1, total, "<=", 90],
      ["Hours", 1, 2, total, "<=", 80],
      ["Min", 0, 0],
    ];
    expectPlan(await solve("=CGMAX(A1:F6,D3,,B2:C2)", block("A1", rows)));
  });

  it("doesn't take a constraint's label for the heading of its coefficients", async () => {
    const total = "=SUMPRODUCT($B$1:$C$1,B#:C#)";
    const rows = [
      ["Make", 0, 0],
      ["Max timber", 3, 1, total, "<=", 90],
      ["Max hours", 1, 2, total, "<=", 80],
      ["Max profit", 60, 50],
    ];
    expectPlan(
      await solve("=CGMAX(A1:F4,H9,,B1:C1)", { ...block("A1", rows), H9: "=SUMPRODUCT(B1:C1,B4:C4)" }),
    );
  });

  it.each(["D4", "F2"])("keeps the bounds that are in line with an objective in %s", async (objective) => {
    const rows = [
      ["Item", "Make", "Min", "Max"],
      ["Benches", "=K1", 0, 15],
      ["Stools", "=K2", 0, 12],
    ];
    expectPlan(
      await solve(`=CGMAX(A1:D3,${objective})`, { ...block("A1", rows), [objective]: "=K1+K2" }),
      [15, 12],
    );
  });

  it("leaves the bounds of an input that isn't chosen on that input", async () => {
    const rows = [
      ["Item", "Make", "Min", "Max", "Together"],
      ["Benches", 1, 0, 15, "=B2"],
      ["Stools", 1, 0, 12, "=B2+B3"],
    ];
    expectPlan(await plan("=CGMAX(A1:E3,B9,,B2)", rows), [15]);
  });

  it("reads a transport table, with limits at its side and its foot", async () => {
    const rows = [
      [_, "North", "South"],
      ["Mill", 0, 0, "=SUM(B2:C2)", "<=", 30],
      ["Port", 0, 0, "=SUM(B3:C3)", "<=", 50],
      [_, "=B2+B3", "=C2+C3"],
      [_, "=", "="],
      ["Demand", 20, 40],
      ["=AND(B2:C3>=0)"],
    ];
    const cells = { ...block("A1", rows), H1: "=B2+2*C2+5*B3+3*C3" };
    const answer = await solve("=CGMIN(A1:F7,H1,,B2:C3)", cells);
    expectPlan(answer, [20, 10, 0, 30]);
    expect(answer.inputs[1].label).toBe("Mill, South");
    expectRefusal(await solve("=CGMIN(A1:F7,H1,,B2:C3)", { ...cells, C5: null }), /^C5 is blank/);
  });
});

describe("tests beside constraints", () => {
  it("takes a flag on its own row for a note, and says so", async () => {
    const answer = await solveRows([
      [TIMBER, "<=", 90, "=D10=F10"],
      [HOURS, "<=", 80, "=D11<=F11"],
      ["=B2", ">=", 0, "=D12=F12"],
    ]);
    expectPlan(answer);
    expect(answer.message).toMatch(/G10, G11 and G12 were taken for notes/);
  });

  it("keeps a test of something else", async () => {
    expectPlan(
      await solveRows([
        [TIMBER, "<=", 90, "=B2<=10"],
        [HOURS, "<=", 80],
      ]),
      [10, 35],
    );
  });

  it("follows a test of other tests", async () => {
    expectPlan(
      await solveRows([["=AND(K1:K3)"]], { more: { K1: `${TIMBER}<=90`, K2: "Hours:", K3: `${HOURS}<=80` } }),
    );
  });

  it.each(["=IF(K1=1,B2<=10,TRUE)", "=OR(K1=0,B2<=10)"])(
    "keeps to %s only while its switch is on",
    async (test) => {
      expectPlan(await solveRows([...LIMITS, [test]], { more: { K1: 1 } }), [10, 35]);
      expectPlan(await solveRows([...LIMITS, [test]], { more: { K1: 0 } }));
    },
  );

  it("reads a test that has a name", async () => {
    const cells = { ...WORKSHOP, ...block("D1", [...LIMITS, ["=+Few"]]) };
    expectPlan(await solve("=CGMAX(D1:F5,B5)", cells, { names: { Few: "Model!$B$2<=10" } }), [10, 35]);
  });

  it("follows a test of a whole spill, or of a part", async () => {
    const more = { K1: { formula: "=B2:B3<=10", area: "K1:K2" } };
    expectPlan(await solveRows([["=AND(K1:K2)"]], { more }), [10, 10]);
    expectPlan(await solveRows([["=AND(K2)"]], { more }), [80, 10]);
  });

  it("reads a spill of tests once", async () => {
    const more = {
      K1: TIMBER,
      K2: HOURS,
      L1: 90,
      L2: 80,
      D10: { formula: "=K1:K2<=L1:L2", area: "D10:D11" },
    };
    const answer = await solveRows([[_], [_]], { more });
    expectPlan(answer);
    expect(answer.prices.map(({ address }) => address)).toEqual(["Model!K1", "Model!K2"]);
  });

  it("reads a test that gives an error at the start", async () => {
    expectPlan(await solveRows([["=LN(B2-5)>=LN(85)"], ["=B3<=7"], ["=B2>=6"]]), [90, 7]);
  });
});

describe("whole numbers", () => {
  const loose = [[TIMBER, "<=", 92], [HOURS, "<=", 80.5], ["=AND(B2:B3>=0)"]];

  it.each([
    [
      "after the cell",
      [
        ["=B2", "int"],
        ["=B3", " Integer "],
      ],
    ],
    [
      "as Solver's dialog shows them",
      [
        ["=B2", "=", "integer"],
        ["=B3", "int", "integer"],
      ],
    ],
    [
      "after a bound",
      [
        ["=B2", "<=", 99, "int"],
        ["=B3", "<=", 99, "int"],
      ],
    ],
    [
      "under a heading",
      [
        ["Cell", "Sign", "Limit", "Integer"],
        ["=B2", "<=", 99, "yes"],
        ["=B3", "<=", 99, true],
      ],
    ],
    [
      "by label",
      [
        ["Benches", "int"],
        ["Stools", "int"],
      ],
    ],
  ])("%s", async (_title, rows) => {
    expectPlan(await solveRows([...loose, ...rows]), [21, 29]);
    expectPlan(await solveRows(transposed([...loose, ...rows])), [21, 29]);
  });

  it("keeps a binary input to 0 or 1", async () =>
    expectPlan(await solveRows([...LIMITS, ["=B2", "bin"]]), [1, 39.5]));
});

describe("rows that no input changes", () => {
  it("is infeasible if one is false", async () => {
    const answer = await solveRows([...LIMITS, ["=K1", "<=", 5]], { more: { K1: 7 } });
    expect(answer).toMatchObject({ status: "infeasible", message: expect.stringContaining("D14") });
  });

  it("mentions one that is true, and gives it no price", async () => {
    const answer = await solveRows([...LIMITS, ["=K1", "<=", 5]], { more: { K1: 3 } });
    expectPlan(answer);
    expect(answer.message).toContain("D14 holds whatever the inputs are");
    expect(answer.prices[4]).toMatchObject({ slack: 2, price: 0 });
  });

  it("doesn't take its limit for the coefficient of a lone input", async () => {
    const rows = [
      [10, "<=", "=B2", "<=", 70],
      [10, "<=", "=K1", "<=", 70],
    ];
    expectPlan(await solveRows(rows, { inputs: "B2", more: { K1: 20 } }), [70]);
  });

  it("lets the bounds of an input that isn't chosen stand", async () => {
    const cells = {
      ...WORKSHOP,
      ...block("C1", [
        ["Min", "Max"],
        [0, 15],
        [0, 12],
      ]),
    };
    expectPlan(await solve("=CGMAX(A1:D3,B5,,B2)", cells), [15]);
  });
});
