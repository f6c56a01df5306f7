import { expect, it } from "vitest";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../src/model/request/call.js";
import { jobsIn } from "../../src/model/request/jobs.js";
import { readXlsxFile } from "../../src/xlsx/read.js";

async function stepsOf(formula, cells) {
  const { history } = await solveCall(memoryWorkbook({ Model: cells }), callsIn(formula, 0)[0], {
    record: true,
  });
  return history.steps;
}

const LINEAR = {
  B1: 0,
  B2: 0,
  B5: "=3*B1+2*B2",
  D1: "=B1>=0",
  D2: "=B2>=0",
  D3: "=B1+B2<=4",
  D4: "=B1+3*B2<=6",
};

it("cuts a linear model through its centre of gravity, at the paper's rate", async () => {
  const steps = await stepsOf('=CGMAX(D1:D4,B5,1e-4,B1:B2,,"centroid")', LINEAR);
  expect(steps.length).toBeGreaterThan(10);
  for (const { placed, volume, promisedVolume } of steps) {
    expect(placed).toBe("centre");
    expect(volume).toBeLessThanOrEqual(promisedVolume);
  }
});

it("blames a broken limit, not a kink, for a cut that takes little", async () => {
  const [job] = await jobsIn(await readXlsxFile("examples/depot.xlsx"), {});
  const { steps } = (await job.solve({ record: true })).history;
  const byLimits = steps.filter(({ constraint }) => constraint !== null);
  expect(byLimits.length).toBeGreaterThan(1);
  expect(new Set(byLimits.map(({ kind }) => kind))).toEqual(new Set(["constraint"]));
});

it("takes a start that is only rounding for 0", async () => {
  const cells = { B1: 2, B2: 1e-15, B5: "=(B1-1)^2+(B2-3)^2", D1: "=B2>=0" };
  const [first] = await stepsOf('=CGMIN(D1,B5,1e-4,B1:B2,,"centroid")', cells);
  expect(Math.max(...first.before.vertices.map(([, y]) => y))).toBeGreaterThan(1);
});
