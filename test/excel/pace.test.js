import { afterEach, expect, it, vi } from "vitest";
import { pageCheckpoint, pagePace } from "../../src/excel/calls/pace.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { callsIn, solveCall } from "../../src/model/request/call.js";
import { NEAREST, NEAREST_FORMULA } from "./models.js";

afterEach(() => vi.restoreAllMocks());

it("is due 16 ms after any pace last paused", async () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(1000);
  await pagePace().pause();
  now.mockReturnValue(1015);
  expect(pagePace().due()).toBe(false);
  now.mockReturnValue(1017);
  expect(pagePace().due()).toBe(true);
});

it("stops a solve on the page at the step in which it is cancelled", async () => {
  const cancelled = new AbortController();
  const onProgress = vi.fn(() => cancelled.abort());
  const options = { checkpoint: pageCheckpoint(cancelled.signal), onProgress };
  const solving = solveCall(memoryWorkbook({ Model: NEAREST }), callsIn(NEAREST_FORMULA, 0)[0], options);
  await expect(solving).rejects.toMatchObject({ name: "AbortError" });
  expect(onProgress).toHaveBeenCalledOnce();
});
