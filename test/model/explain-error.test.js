import { it } from "vitest";
import { expectRefusal, LIMITS, solveRows } from "./workshop.js";

it.each([
  ["a word in arithmetic", { B5: "=B2+J1*B3", J1: "five" }, /^B5 gives #VALUE!.* J1, which holds "five"/],
  [
    "an error in the data, at its source",
    { B5: "=SUMPRODUCT(B2:B3,J1:J2)", J1: 1, J2: "=2*K1", K1: "=MATCH(7,J1:J1,0)" },
    /^B5 gives #N\/A.* K1, which holds #N\/A/,
  ],
  [
    "no cell where the formula itself fails",
    { B5: '=IF(J1="on",LN(-1-B2^2),B3)', J1: "on" },
    /Mend that formula/,
  ],
])("a model with no value names %s", async (_, more, pattern) => {
  expectRefusal(await solveRows(LIMITS, { more }), pattern);
});
