import { afterEach, expect, it, vi } from "vitest";
import { harmless, ProgressLine, widthOf } from "../../src/cli/terminal.js";

afterEach(() => vi.useRealTimers());

it("keeps the meaning of JSON while taking its control characters out", () => {
  const label = "a\x07\x7f\x9b\u202eb";
  const printed = harmless(JSON.stringify({ label }, null, 2));
  expect(printed).toMatch(/^[\n -~]*$/);
  expect(JSON.parse(printed)).toEqual({ label });
});

it("counts wide characters twice and accents not at all", () => {
  expect(["abc", "価格", "e\u0301"].map(widthOf)).toEqual([3, 4, 1]);
});

it("shows progress only on a terminal, and only once the work is long", () => {
  vi.useFakeTimers();
  const written = [];
  const lines = [true, false].map(
    (isTTY) => new ProgressLine({ isTTY, write: (text) => written.push(text) }),
  );
  for (const line of lines) line.text = "Solving 1 of 3";
  vi.advanceTimersByTime(400);
  expect(written).toEqual([]);
  vi.advanceTimersByTime(200);
  for (const line of lines) line.stop();
  vi.advanceTimersByTime(1000);
  expect(written).toEqual(["\r\x1b[K1 s  Solving 1 of 3", "\r\x1b[K"]);
});
