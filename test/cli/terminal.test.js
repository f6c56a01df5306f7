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

it("shows progress only on a terminal, and only once the work is long", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const written = [];
  const [terminal, pipe] = [true, false].map(
    (isTTY) => new ProgressLine({ isTTY, write: (text) => written.push(text) }),
  );
  expect(terminal.due()).toBe(false);
  vi.advanceTimersByTime(2000);
  expect([terminal.due(), pipe.due()]).toEqual([true, false]);
  terminal.text = "Solving 1 of 3";
  await terminal.pause();
  terminal.clear();
  expect(written).toEqual(["\r\x1b[K2 s  Solving 1 of 3", "\r\x1b[K"]);
});
