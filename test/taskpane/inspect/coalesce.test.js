import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { coalesce } from "../../../taskpane/inspect/coalesce.js";

let work, coalesced;
beforeEach(() => {
  vi.useFakeTimers();
  work = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 100)));
  coalesced = coalesce(work, 10);
});
afterEach(() => vi.useRealTimers());

it("serves a burst with one run, and a request during that run with one more", async () => {
  for (let i = 0; i < 1500; i++) coalesced.soon();
  await vi.advanceTimersByTimeAsync(50);
  coalesced.soon();
  coalesced.soon();
  await vi.advanceTimersByTimeAsync(50);
  expect(work).toHaveBeenCalledTimes(1);
  await vi.runAllTimersAsync();
  expect(work).toHaveBeenCalledTimes(2);
});

it("does no more once stopped", async () => {
  coalesced.now();
  await vi.advanceTimersByTimeAsync(50);
  coalesced.soon();
  coalesced.stop();
  await vi.runAllTimersAsync();
  expect(work).toHaveBeenCalledTimes(1);
});
