// Models that aren't convex, as analysts write them, with answers worked out by hand.
import { describe, expect, it } from "vitest";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../../src/model/request/call.js";
import { outputOf } from "../../../src/model/result/output.js";
import { calculatorOf } from "../../sweep/random-jumps.js";

/** The inputs are A1, A2…, and each limit is a formula that must be TRUE, or the name of a whole input. */
function runOf(sense, objective, limits, { size = 1, cells = {}, eps = "", output = "", options } = {}) {
  const sheet = { D1: `=${objective}` };
  for (let row = 1; row <= size; row++) sheet[`A${row}`] = 1;
  limits.forEach((limit, at) => {
    sheet[`F${at + 1}`] = `=${limit}`;
    if (/^A\d+$/.test(limit)) sheet[`G${at + 1}`] = "int";
  });
  const formula = `=${sense}(${limits.length ? `F1:G${limits.length}` : ""},D1,${eps},A1:A${size},${output})`;
  const workbook = memoryWorkbook({ Sheet1: { ...sheet, ...cells } });
  return solveCall(workbook, callsIn(formula, 0)[0], { timeLimit: 3_600_000, ...options });
}

const answerOf = async (...model) => (await runOf(...model)).answer;
const pointOf = ({ inputs }) => inputs.map(({ value }) => value);

async function expectProved(model, objective, point) {
  const answer = await answerOf(...model);
  expect(answer).toMatchObject({ status: "optimal", certificate: "branching" });
  const margin = 1e-6 * Math.abs(objective) + 1e-9;
  expect(Math.abs(answer.objective - objective)).toBeLessThanOrEqual(margin);
  expect(answer.gap).toBeLessThanOrEqual(margin);
  expect((model[0] === "CGMIN" ? 1 : -1) * (answer.bound - objective)).toBeLessThanOrEqual(
    1e-12 * Math.abs(objective),
  );
  if (point) expect(pointOf(answer)).toEqual(point);
  return answer;
}

const TIERS = { L1: 0, M1: 12, L2: 200, M2: 11, L3: 900, M3: 10.4 };

describe("jumps", () => {
  it.each([
    [
      "a set-up charge",
      ["CGMIN", "IF(A1>0,180,0)+IF(A2>0,180,0)+(A1-70)", ["A1>=70", "A2>=0", "A1+A2>=110"], { size: 2 }],
      220,
      [110, 0],
    ],
    [
      "a price break",
      ["CGMIN", "2000*VLOOKUP(A1,L1:M3,2)+90000/A1+2*A1", ["A1>=1"], { cells: TIERS }],
      22700,
      [900],
    ],
    ["trucks", ["CGMIN", "(40+300*ROUNDUP(A1/160,0))*8000/A1+2*A1", ["A1>=1"]], 16626 + 2 / 3, [480]],
    [
      "one of three",
      [
        "CGMAX",
        "4*A1+9*A2+5*A3",
        ["AND(A1:A3>=0)", "SUM(A1:A3)<=20", "A2<=10", 'COUNTIF(A1:A3,">0")<=1'],
        { size: 3 },
      ],
      100,
      [0, 0, 20],
    ],
    ["either or", ["CGMIN", "(A1-30)^2", ["OR(A1=0,A1>=75)"]], 900, [0]],
    [
      "two whole numbers that differ",
      ["CGMIN", "(A1-3.2)^2+(A2-2.9)^2", ["A1<>A2", "A1", "A2"], { size: 2 }],
      0.65,
      [4, 3],
    ],
    ["a fee for any change", ["CGMAX", "-3*(A1-52)^2-IF(A1=47.5,0,90)", []], -60.75, [47.5]],
    ["a single point that an error marks", ["CGMIN", "IFERROR(5+1/A1^2,2)", ["A1>=-3", "A1<=4"]], 2, [0]],
    [
      "two lookups in one table",
      ["CGMIN", "(A1-VLOOKUP(A1,L1:M3,1))+30*VLOOKUP(A1,L1:M3,2)", ["A1>=50", "A1<=800"], { cells: TIERS }],
      330,
      [200],
    ],
    [
      "a threshold that a limit keeps out of reach",
      ["CGMIN", "IF(A1+A2<80,0,500)+A1+2*A2", ["A1+A2>=80", "AND(A1:A2>=0)"], { size: 2 }],
      580,
      [80, 0],
    ],
    ["a threshold on a bound", ["CGMAX", "IF(0.1*A1>=0.7,40,0)-A1", ["A1>=0", "A1<=7"]], 33, [7]],
    ["the median", ["CGMAX", "MEDIAN(A1,10-A1,2*A1-9)", ["A1>=0", "A1<=6"]], 5, [5]],
  ])("proves the best with %s", (_, model, objective, point) => expectProved(model, objective, point));

  it("gives a point just inside an open side, which the sheet bears out", async () => {
    const objective = "A1*IF(A1<60,3,1)";
    const answer = await expectProved(["CGMAX", objective, ["A1>=0", "A1<=100"]], 180);
    const [x] = pointOf(answer);
    expect(x).toBeLessThan(60);
    expect(Number(x.toPrecision(15))).toBe(x);
    expect((await calculatorOf({ D1: `=${objective}` }, 1, ["D1"])).valuesAt([x])[0]).toBe(answer.objective);
    expect(answer.message).toMatch(/just below 60/);
  });

  it("lets the sheet decide a tie that rounding tips at a whole number", async () => {
    const objective = "INT(A1*0.29*100-29*A1+1)*50+A1+(A2-1)^2";
    const { valuesAt } = await calculatorOf({ D1: `=${objective}` }, 2, ["D1"]);
    const least = Math.min(...Array.from({ length: 31 }, (_, n) => valuesAt([n, 1])[0]));
    await expectProved(["CGMIN", objective, ["A1>=0", "A1<=30", "A1"], { size: 2 }], least);
  });

  it("closes to the cent where the objective moves in cents", async () => {
    const answer = await expectProved(["CGMAX", "ROUND(A1*(700-9*A1),2)", ["A1>=0", "A1<=70"]], 13611.11);
    expect(answer.gap).toBeLessThan(1e-8);
  });
});

describe("curves", () => {
  it.each([
    ["two valleys", ["CGMIN", "(A1^2-4)^2+(A1+2)^2/10", ["A1>=-9", "A1<=9"]], 0, [-2]],
    ["a curved equality", ["CGMAX", "3*A1+4*A2", ["A1^2+A2^2=25"], { size: 2 }], 25, [3, 4]],
    ["price times demand, with no upper bound", ["CGMAX", "(A1-10)*MAX(0,800-20*A1)", ["A1>=0"]], 4500, [25]],
    [
      "a concave cost",
      ["CGMIN", "9*SQRT(A1)+7*SQRT(A2)", ["AND(A1:A2>=0)", "A1+A2>=100", "A2<=64"], { size: 2 }],
      90,
      [100, 0],
    ],
  ])("proves the best with %s", (_, model, objective, point) => expectProved(model, objective, point));

  it("closes in on a smooth minimum in few boxes, where planes alone take twice as many", async () => {
    // At the best, each pair of walls costs half as much as the last term.
    const cost = "40*A1*A2+12*A2*A3+25*A1*A3+9000/(A1*A2*A3)";
    const model = ["CGMIN", cost, ["AND(A1:A3>=0.1)", "AND(A1:A3<=20)"], { size: 3 }];
    const answer = await expectProved(model, 5 * (40 * 12 * 25 * 4500 ** 2) ** 0.2);
    expect(answer.iterations).toBeLessThan(200);
  });

  it("keeps the user's sign where it makes no difference", () =>
    expectProved(["CGMIN", "(A1^2-9)^2+1", ["A1>=-20", "A1<=20"], { cells: { A1: -0.5 } }], 1, [-3]));

  it("holds a bound of 17 digits exactly", () =>
    expectProved(["CGMAX", "A1^2", ["A1>=0", "A1<=2/3"]], 4 / 9, [2 / 3]));

  it("takes misses in billions all the way to 0", async () => {
    const objective = "(A1*(1+A2^2)-9.1E9)^2+(A1*A2-2.3E9)^2";
    const limits = ["A1>=1E9", "A1<=2E10", "A2>=0.01", "A2<=0.9"];
    const answer = await answerOf("CGMIN", objective, limits, { size: 2, cells: { A1: 5e9, A2: 0.5 } });
    expect(answer).toMatchObject({ status: "optimal", bound: 0 });
    expect(answer.objective).toBeLessThan(1e-10);
  });

  it("stops at eps", async () => {
    const answer = await answerOf("CGMIN", "SIN(3*A1)+A1^2/10", ["A1>=-9", "A1<=9"], { eps: 0.01 });
    expect(answer.status).toBe("optimal");
    expect(answer.gap).toBeLessThanOrEqual(0.01);
    expect(answer.bound).toBeLessThan(-0.9731);
  });

  it("does not call a small value 0", async () => {
    const answer = await answerOf("CGMIN", "1E-14*((A1^2-4)^2+(A1+2)^2/10+1)", ["A1>=-9", "A1<=9"]);
    expect(pointOf(answer)).toEqual([-2]);
    expect(answer.gap).toBeLessThan(1e-20);
  });

  it("leaves alone an input that cancels out", async () => {
    const answer = await expectProved(["CGMAX", "SIN((A1+A2)-A2)", ["A1>=0", "A1<=6"], { size: 2 }], 1);
    expect(pointOf(answer)[1]).toBe(1);
  });
});

describe("whole numbers", () => {
  it("matches a total that countless fractional points match", () =>
    expectProved(
      ["CGMIN", "ABS(4.1*A1+2.9*A2+5.7*A3-234.5)", ["AND(A1:A3>=0)", "A1", "A2", "A3"], { size: 3 }],
      0,
    ));

  it("needs no bounds where the model is convex", () =>
    expectProved(["CGMIN", "A1^2+A1*A2+A2^2-1000.4*A1", ["A1", "A2"], { size: 2 }], -333599.8));

  it("says that none meet the constraints, though fractions would", async () => {
    const answer = await answerOf("CGMIN", "A1", ["2*A1-2*A2=1", "A1", "A2"], { size: 2 });
    expect(answer).toMatchObject({ status: "infeasible", certificate: "branching" });
    expect(answer.message).toMatch(/^No whole values of/);
  });
});

describe("without a proof of the best", () => {
  it("proves that there is no point, and names only the constraints at fault", async () => {
    const limits = ["A1>=0", "A1*A2>=30", "A2<=50", "A1+A2<=10", "A2>=0"];
    const answer = await answerOf("CGMIN", "A1", limits, { size: 2 });
    expect(answer).toMatchObject({ status: "infeasible", certificate: "branching" });
    expect(answer.message).toMatch(/can't all hold.*F2.*F4/);
    expect(answer.message).not.toMatch(/F3/);
  });

  it("takes constraints that miss by a rounding to meet", () =>
    expectProved(["CGMAX", "IF(A1>0.2,A1,0)", ["3*A1>=1", "A1<=0.333333333333"]], 1 / 3));

  it("names the input that runs away past a jump", async () => {
    const answer = await answerOf("CGMAX", "IF(A1>1E6,A1,5-A1)", ["A1>=0"]);
    expect(answer.status).toBe("unbounded");
    expect(answer.message).toMatch(/A1.* grows without limit/);
  });

  it("gives a true gap, and names the inputs that need bounds", async () => {
    const misses = [1, 2, 3, 4].map((t) => `(A1*EXP(-A2*${t})-${[5, 3.1, 1.7, 1.1][t - 1]})^2`).join("+");
    const answer = await answerOf("CGMIN", `${misses}+SIN(A1*A2)/100`, [], { size: 2 });
    expect(answer).toMatchObject({ status: "local", certificate: "branching" });
    expect(answer.gap).toBeGreaterThan(0);
    expect(answer.message).toMatch(/give .*A2 a lower and an upper bound/);
  });

  it("names a cell that it can't see into", async () => {
    const cells = { B1: '=LEN(TEXT(A1,"0"))' };
    const answer = await answerOf("CGMIN", "(A1-104)^2+30*B1", ["A1>=0", "A1<=500"], { cells });
    expect(answer).toMatchObject({ status: "local", bound: null });
    expect(answer.message).toMatch(/can't see into the formula in B1/);
  });

  it("ends on its budget where an opaque constraint never holds", async () => {
    const limits = ["AND(A1:A2>=0)", "AND(A1:A2<=200)", 'VALUE(TEXT(A1,"0.000"))+A2>=500'];
    const answer = await answerOf("CGMIN", "A1+A2", limits, { size: 2 });
    expect(answer).toMatchObject({ status: "infeasible", certificate: null });
    expect(answer.message).toMatch(/^No point was found/);
  });

  it("names the cell that has no value anywhere", async () => {
    const answer = await answerOf("CGMIN", "IF(A1>2,1,2)+LN(-1-A1^2)", []);
    expect(answer.status).toBe("error");
    expect(answer.message).toMatch(/D1/);
  });
});

describe("the record", () => {
  const model = ["CGMIN", "SIN(3*A1)*COS(2*A2)+(A1^2+A2^2)/20", ["AND(A1:A2>=-4)", "AND(A1:A2<=4)"]];

  it("never changes the answer", async () => {
    const [plain, recorded] = [
      await answerOf(...model, { size: 2 }),
      await answerOf(...model, { size: 2, options: { record: true } }),
    ];
    expect({ ...recorded, milliseconds: 0 }).toEqual({ ...plain, milliseconds: 0 });
  });

  it("has a line for each split, in which the volume falls and the bound rises", async () => {
    const run = await runOf(...model, { size: 2, output: '"log"' });
    const { steps, boxes } = run.history;
    expect(steps).toHaveLength(run.answer.iterations);
    expect(outputOf(run)).toHaveLength(steps.length + 1);
    steps.slice(1).forEach((step, k) => {
      expect(step.volume).toBeLessThanOrEqual(steps[k].volume);
      expect(step.bound).toBeGreaterThanOrEqual(steps[k].bound);
    });
    const left = boxes.filter(({ born, gone }) => born <= 3 && (gone ?? Infinity) > 3);
    const area = left.reduce(
      (sum, { lower, upper }) => sum + (upper[0] - lower[0]) * (upper[1] - lower[1]),
      0,
    );
    expect(steps[3].volume).toBeCloseTo(area, 9);
    expect(boxes.some(({ fate }) => fate === "open")).toBe(false);
  });
});

describe("a limit with a pole", () => {
  it.each(["(A1/(A2-0.5))^3>=1", "A1/(A2-0.5)>=1", "A1/(A2-0.5)>=0"])(
    "is met on the right side of it: %s",
    async (limit) => {
      const limits = [limit, "A1>=0.5", "A1<=1", "A2>=-2", "A2<=1"];
      const answer = await answerOf("CGMIN", "IF(A1<1,0,1)-A1+0.3*A2", limits, { size: 2 });
      expect(answer.objective).toBeCloseTo(-0.85, 6);
      expect(pointOf(answer)[1]).toBeGreaterThan(0.5);
    },
  );
});
