import { describe, expect, it } from "vitest";
import { block, expectPlan, expectRefusal, HOURS, LIMITS, run, solve, TIMBER, WORKSHOP } from "./workshop.js";

const chosen = ({ inputs }) => inputs.map(({ address }) => address.replace("Model!", ""));
const infer = (rows, more = {}, extras = {}) =>
  solve("=CGMAX(D1:G9,B5)", { ...WORKSHOP, ...block("D1", rows), ...more }, extras);

describe("inputs that are left out", () => {
  const withData = { K9: 3, B5: "=(77+K9)*B2+50*B3-0.5*B2^2" };
  const timber = ["=K9*B2+B3", "<=", 90];

  it("are those of a saved Solver model for the same objective", async () => {
    const names = (objective) => ({
      names: { "Model!solver_opt": objective, "Model!solver_adj": "Model!$B$3" },
    });
    expect(chosen(await infer(LIMITS, {}, names("Model!$B$5")))).toEqual(["B3"]);
    expect(chosen(await infer(LIMITS, {}, names("Model!$B$6")))).toEqual(["B2", "B3"]);
  });

  it("are the bounded candidates, and not data that lies apart", async () => {
    const answer = await infer([timber, ...LIMITS.slice(1)], withData);
    expectPlan(answer);
    expect(answer.message).toContain("taken to be B2 and B3");
  });

  it("are named in the message when a neighbour that no constraint mentions is left as it is", async () => {
    expect((await infer([["=B2", "<=", 9]])).message).toContain("taken to be B2.");
  });

  it("may be blank, and bounded through a name", async () => {
    const names = { Plan: "Model!$B$2:$B$3" };
    expectPlan(
      await infer([timber, LIMITS[1], ["=AND(Plan>=0)"]], { ...withData, B2: null, B3: null }, { names }),
    );
  });

  it("are one short column of candidates where none is bounded", async () => {
    expectPlan(await infer(LIMITS.slice(0, 2)));
    expectPlan(
      await infer([
        [3, 1, "<=", 90],
        [1, 2, "<=", 80],
      ]),
    );
  });

  it("are always named when they are a guess, with a neighbour that is left out", async () => {
    const answer = await infer([[`${TIMBER}+B4`, "<=", 90], LIMITS[1]], { B4: 0 });
    expectPlan(answer);
    expect(answer.message).toContain("taken to be B2 and B3, but not B4.");
  });

  it("are asked for when a guess takes data for an input, and so has no end", async () => {
    // B3 is the opening stock.
    const answer = await infer([["=B2+B3", ">=", 50]], { B3: 20, B5: "=9*B3-4*B2" });
    expectRefusal(answer, /taken to be B2 and B3.*fourth argument/);
  });

  it("never include a limit that the objective uses", async () => {
    expectPlan(await infer([...LIMITS, ["=B2", "<=", 70]], { B5: `${WORKSHOP.B5}+F1+F5` }));
  });

  it.each([
    ["nothing constrains them", [], {}, /B2 and B3/],
    ["an unbounded candidate touches a bounded one", LIMITS.slice(0, 3), {}, /B2 and B3/],
    ["the candidates are scattered", [timber, LIMITS[1]], withData, /B2, B3 and K9/],
    ["one candidate may be the other's limit", [["=B2", ">=", "=1.1*B3"]], {}, /B2 and B3/],
    [
      "a bounded cell feeds only the constraints",
      [[`${TIMBER}-K1`, "<=", 90], [`${HOURS}+K1`, "<=", 80], ...LIMITS.slice(2), ["=K1", ">=", 0]],
      { K1: 0 },
      /K1, B2 and B3/,
    ],
  ])("are asked for when %s", async (_title, rows, more, cells) => {
    const answer = await infer(rows, more);
    expectRefusal(answer, /fourth argument/);
    expect(answer.message).toMatch(cells);
  });

  it("are asked for when either of two numbers may be what is bounded", async () => {
    const rows = [
      ["Item", "Make", "Margin", "Min", "Max"],
      ["Benches", 1, 80, 0, 15],
      ["Stools", 1, 50, 0, 12],
    ];
    const cells = { ...block("A1", rows), B5: "=SUMPRODUCT(B2:B3,C2:C3)" };
    expectRefusal(await solve("=CGMAX(A1:E3,B5)", cells), /fourth argument/);
    expectPlan(await solve("=CGMAX(A1:E3,B5,,B2:B3)", cells), [15, 12]);
  });
});

describe("labels", () => {
  const labels = async (inputs, cells, extras) =>
    (await solve(`=CGMIN(,Z1,,${inputs})`, { ...cells, Z1: `=SUMSQ(${inputs})` }, extras)).inputs.map(
      ({ label }) => label,
    );

  it("come from a name, then the text beside, then the address", async () => {
    const cells = { A1: "Price:", A2: "ราคา", B1: 1, B2: 1, B3: 1, B4: 1, A4: "Ignored" };
    expect(await labels("B1:B4", cells, { names: { Hours: "Model!$B$4" } })).toEqual([
      "Price",
      "ราคา",
      "B3",
      "Hours",
    ]);
  });

  it("come from above for a row of inputs", async () => {
    expect(
      await labels(
        "B3:C3",
        block("A1", [
          [null, "Oak", "Ash"],
          ["Cost", 4, 5],
          ["Buy", 1, 1],
        ]),
      ),
    ).toEqual(["Oak", "Ash"]);
  });

  it.each([2, 40])("come from the headings in row %i of a list of problems", async (row) => {
    const rows = Array.from({ length: 40 }, (_, at) => [
      `Item ${at}`,
      4,
      9,
      1,
      "=(D#-B#)*(C#-D#)",
      "=C#-D#",
      "<=",
      2,
    ]);
    const cells = block("A1", [["Item", "Cost", "Reach", "Price", "Profit", "Sold"], ...rows]);
    const { objectiveLabel, answer } = await run(`=CGMAX(F${row}:H${row},E${row},,D${row})`, cells);
    expect([answer.inputs[0].label, objectiveLabel, answer.prices[0].label]).toEqual([
      "Price",
      "Profit",
      "Sold ≤ 2",
    ]);
  });

  it("are told apart when they repeat", async () => {
    expect(await labels("B1:B2", { A1: "Oak", A2: "Oak" })).toEqual(["Oak (B1)", "Oak (B2)"]);
  });
});
