import { expect, it } from "vitest";
import { latestRun, reportRun } from "../../src/excel/calls/runs.js";

const runOf = (inputs) => ({ answer: { inputs: Array(inputs), prices: [] }, history: {} });

it("keeps a formula's last run while it solves again, without what is large", () => {
  reportRun("Model!A1", false, runOf(2));
  reportRun("Model!A1", true);
  expect(latestRun("Model!A1")).toMatchObject({ solving: true, run: { history: null } });
});

it("drops the runs longest unchanged once it is full", () => {
  const cells = Array.from({ length: 100 }, (_, i) => `Model!B${i + 1}`);
  for (const cell of cells) reportRun(cell, false, runOf(2000));
  expect(cells.filter(latestRun)).toEqual(cells.slice(-49));
});
