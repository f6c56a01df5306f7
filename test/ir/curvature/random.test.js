import { expect, it } from "vitest";
import { randomFrom } from "../../solver/convex-models.js";
import { auditRandomFormulas } from "./chords.js";

/** Set FORMULAS for a longer run. */
const COUNT = Number(process.env.FORMULAS ?? 300);

it("claims nothing of random formulas that a chord refutes", { timeout: 200 * COUNT }, () => {
  let proved = 0;
  for (let seed = 0; seed < COUNT; seed++) {
    const audit = auditRandomFormulas(randomFrom(seed));
    expect(audit.faults.map(({ claim, left, right }) => ({ seed, claim, left, right }))).toEqual([]);
    proved += audit.proved;
  }
  expect(proved).toBeGreaterThan(10 * COUNT);
});
