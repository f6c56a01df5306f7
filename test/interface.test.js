// Workbooks and programs depend on all of this. It may grow, but nothing here may change or go.
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { memoryWorkbook } from "../src/formula/workbook/memory-workbook.js";
import * as library from "../src/index.js";
import { callsIn, solveCall } from "../src/model/request/call.js";
import { answersOf } from "../src/model/result/answer.js";
import { outputOf } from "../src/model/result/output.js";
import { METHODS } from "../src/solver/problem.js";
import { cgmin } from "./cli/cgmin.js";
import { built } from "./support/builds.js";

const keysOf = (object) => Object.keys(object).sort().join(" ");

describe("the worksheet functions", () => {
  it("have these names and arguments in functions.json", async () => {
    const { functions } = JSON.parse(
      readFileSync(path.join(await built("add-in"), "functions.json"), "utf8"),
    );
    const signature = ({ id, name, parameters }) =>
      `${id} ${name}(${parameters.map(({ name, optional }) => (optional ? `[${name}]` : name)).join(", ")})`;
    expect(functions.map(signature)).toEqual([
      "CGMIN CGMIN(constraints, objective, [eps], [inputs], [output], [method])",
      "CGMAX CGMAX(constraints, objective, [eps], [inputs], [output], [method])",
      "CGSEEK CGSEEK(constraints, cell, target, [inputs], [output])",
      "CGSWEEP CGSWEEP(constraints, objective, goal, cell, values, [inputs], [eps])",
      "CGWHATIF CGWHATIF(cells, inputs, values)",
    ]);
    for (const { options, parameters } of functions) {
      expect(options).toEqual({ cancelable: true, requiresAddress: true, requiresParameterAddresses: true });
      for (const parameter of parameters) {
        expect(parameter).toMatchObject({
          type: "any",
          dimensionality: "matrix",
          description: expect.any(String),
        });
      }
    }
  });

  it("have these methods", () => {
    expect(METHODS).toEqual(["auto", "centroid", "vertices", "helly", "simplex"]);
  });

  const sheet = {
    A1: "Length",
    B1: 0,
    A2: "Width",
    B2: 0,
    B3: "=(B1-3)^2+(B2-4)^2",
    D1: "=B1+B2",
    E1: "<=",
    F1: 5,
  };
  const spillOf = async (output) => {
    const [call] = callsIn(`=CGMIN(D1:F1,B3,,B1:B2,"${output}")`, 0);
    return outputOf(await solveCall(memoryWorkbook({ Model: sheet }), call));
  };
  const gap = expect.closeTo(0, 8);

  it("spill these answers", async () => {
    expect(await spillOf("table")).toEqual([
      ["Length", 2],
      ["Width", 3],
      ["Objective", 2],
      ["Gap", gap],
      ["Status", "optimal"],
    ]);
    expect(await spillOf("row")).toEqual([[2, 3, 2, gap, "optimal"]]);
    expect(await spillOf("inputs")).toEqual([[2], [3]]);
    expect(await spillOf("objective")).toEqual([[2]]);
  });

  it.each([
    ["log", ["Step", "Length", "Width", "Value", "Best", "Bound", "Gap", "Volume", "Faces", "Cut"]],
    ["region", ["Length", "Width"]],
    ["prices", ["Constraint", "Slack", "Binds", "Shadow price", "If lowered"]],
    ["ranges", ["Input", "Now", "Best", "Lowest", "Highest"]],
  ])("spill the %s under these headings", async (output, headings) => {
    expect((await spillOf(output))[0]).toEqual(headings);
  });

  const runOf = (formula) => solveCall(memoryWorkbook({ Model: sheet }), callsIn(formula, 0)[0]);

  it("spill a sweep so", async () => {
    expect(outputOf(await runOf('=CGSWEEP(D1:F1,B3,"min",F1,{5},B1:B2)'))).toEqual([
      [expect.any(String), "Length", "Width", "Objective", "Gap", "Status"],
      [5, 2, 3, 2, gap, "optimal"],
    ]);
  });

  it("add these JSON fields", async () => {
    const first = async (formula) => answersOf(await runOf(formula))[0];
    const { inputs } = await first('=CGMIN(D1:F1,B3,,B1:B2,"ranges")');
    expect(keysOf(inputs[0])).toBe("address highest label lowest now value");
    const { sweep } = await first('=CGSWEEP(D1:F1,B3,"min",F1,{5},B1:B2)');
    expect(sweep).toEqual({ address: "Model!F1", value: 5 });
    const { cells } = await first("=CGWHATIF(B3,B1:B2,{3;6})");
    expect(cells).toEqual([{ address: "Model!B3", value: 4 }]);
  });
});

describe("the command line", () => {
  it.each([
    ["solve", "--formula --help --json --report --sheet --time-limit"],
    ["recalc", "--help --json"],
  ])("has these flags for %s", async (command, flags) => {
    const { out } = await cgmin(command, "--help");
    expect(
      out
        .match(/(?<=^ +(-\w, )?)--[a-z-]+/gm)
        .sort()
        .join(" "),
    ).toBe(flags);
  });

  it("prints these JSON fields", async () => {
    const [answer] = JSON.parse((await cgmin("solve", "examples/pricing.xlsx", "--json")).out);
    expect(keysOf(answer)).toBe(
      "bound certificate convexity evaluations gap inputs iterations message milliseconds objective objectiveCell prices status",
    );
    expect(keysOf(answer.inputs[0])).toBe("address label value");
    expect(keysOf(answer.prices[0])).toBe("address binds label price priceDown slack");
  });
});

describe("the package", () => {
  it("exports these names", () => {
    expect(keysOf(library)).toBe("maximize maximizeBlocks minimize minimizeBlocks solveWorkbook");
  });

  it("gives these fields from minimize", () => {
    const result = library.minimize(([x]) => x * x, {
      start: [1],
      constraints: [{ left: [1], operator: ">=", right: 2 }],
    });
    expect(keysOf(result)).toBe(
      "bound certificate convexity evaluations gap inputs iterations log message milliseconds objective prices status",
    );
    expect(keysOf(result.prices[0])).toBe("binds price priceDown slack");
  });
});
