import { describe, it } from "vitest";
import { expectPlan, expectRefusal, HOURS, LIMITS, solveRows, TIMBER } from "../workshop.js";

const _ = null;

describe("a row that can't be read is refused by its cell", () => {
  const FAULTS = {
    "no operator": [[HOURS, _, 80], /^E11 is blank/],
    "words for an operator": [[HOURS, "about", 80], /^E11 holds "about"/],
    "not equal": [[HOURS, "≠", 80], /^E11 holds "≠"/],
    "a blank limit": [[HOURS, "<=", _], /^F11 is blank/],
    "a blank limit before a note": [[HOURS, "<=", _, 75], /^F11 is blank/],
    "an unknown mark": [["=B2", "even"], /^E11 holds "even"/],
    "a word for a limit": [[HOURS, "<=", "tbc"], /^F11 holds "tbc"/],
    "a limit that is not available": [[HOURS, "<=", "n/a"], /^F11 holds "n\/a"/],
    "a scale in the limit": [[HOURS, "<=", "80k"], /^F11 holds "80k"/],
    "an error for a limit": [[HOURS, "<=", "=1/0"], /^F11 gives #DIV\/0!/],
    "a limit with two meanings": [[HOURS, "<=", "1,200"], /^F11 .*1200 or 1\.2/],
    "no left side": [[_, "<=", 80], /^D11 is blank/],
    "a label for a left side": [["Hours", "<=", 80], /^D11 holds "Hours"/],
    "a pasted left side": [[3, "<=", 80], /^D11 and its limit are both typed/],
    "a limit and nothing else": [[HOURS, 80], /^D11 and E11/],
    "a formula that lost its =": [["B2+2*B3<=80"], /^D11 holds the text/],
    "a test that gives words": [['=IF(B2+2*B3<=80,"OK","Over")'], /^D11 tests the inputs/],
    "a test that gives a number": [["=(B2>=25)*(B3>=0)"], /^D11 tests the inputs/],
    "a chain of comparisons": [["=0<=B2<=5"], /^D11 chains/],
    "a pasted TRUE": [[true], /^D11 holds TRUE/],
    "a switch that is off": [[HOURS, "<=", 80, false], /^G11 holds FALSE/],
    "a whole total": [[HOURS, "int"], /^E11 .*D11 is not an input/],
    "ranges of two sizes": [["=AND(B2:B3<=K1:K3)"], /^D11 compares 2 × 1 cells with 3 × 1/],
  };

  it.each(Object.entries(FAULTS))("%s", async (_title, [row, pattern]) => {
    expectRefusal(await solveRows([LIMITS[0], row, ...LIMITS.slice(2)]), pattern);
  });

  it.each([
    ["too many coefficients", [[3, 1, 4, "<=", 90]], /^D10 begins 3 numbers/],
    [
      "coefficients without an operator",
      [
        [3, 1, "<=", 90],
        [1, 2, _, 80],
      ],
      /^F11 is blank/,
    ],
    [
      "coefficients that one heading contradicts",
      [
        ["Stools", "Bench"],
        [1, 3, "<=", 90],
      ],
      /^D11 begins 2 numbers/,
    ],
    [
      "minutes or a minimum",
      [
        ["Make", "Oven min"],
        ["=B2", 5],
        ["=B3", 4],
      ],
      /^E10 says "Oven min"/,
    ],
    [
      "a capacity beside a minimum",
      [
        ["Make", "Min", "Capacity"],
        ["=B2", 0, 5],
      ],
      /^F10 says "Capacity"/,
    ],
    [
      "a word for a bound",
      [
        ["Value", "Min", "Max"],
        ["=B2", 0, "lots"],
      ],
      /^F11 holds "lots"/,
    ],
    [
      "a dash for a lower bound",
      [
        ["Value", "Min", "Max"],
        ["=B2", "-", 5],
      ],
      /^E11 holds a dash/,
    ],
    ["bounds without headings", [["=B2", 0, 5]], /^D10 and E10/],
    [
      "numbers under other headings",
      [
        ["Cost", "Make", "Stock"],
        [4, "=B2", 50],
      ],
      /^D10 says "Cost"/,
    ],
    ["a range that stops at the operator", [[TIMBER, "<="]], /^E10 .*Widen/],
    ["left sides alone", [[TIMBER], [HOURS]], /^D10:D11 holds no constraint/],
  ])("%s", async (_title, rows, pattern) => expectRefusal(await solveRows(rows), pattern));
});

const BOUNDS = [
  ["Item", "Value", "Min", "Max"],
  ["Timber", TIMBER, 0, 90],
];

it("doesn't take the upper limit of a row under a table of bounds for its Min", async () => {
  expectRefusal(await solveRows([...BOUNDS, [0, HOURS, 80]]), /^E12 stands between two numbers/);
  expectPlan(await solveRows([...BOUNDS, [], ["Hours", 0, HOURS, 80]]));
});
