import { describe, expect, it } from "vitest";
import { answerOf } from "../../sweep/judge.js";

/** Equal shops, each of which earns an S-curve of what it is given in column A, less a charge for opening. */
function shops(count, limits) {
  const cells = { D1: `=SUM(B1:B${count})`, F1: `=AND(A1:A${count}>=0)`, F2: `=AND(A1:A${count}<=9)` };
  for (let row = 1; row <= count; row++) {
    cells[`A${row}`] = 1;
    cells[`B${row}`] = `=12*A${row}^3/(8+A${row}^3)-IF(A${row}>0,1,0)`;
  }
  limits.forEach((limit, at) => (cells[`F${3 + at}`] = `=SUM(A1:A${count})${limit}`));
  return answerOf({ cells, formula: `=CGMAX(F1:F${2 + limits.length},D1,,A1:A${count})` });
}

/** Those that open share the budget equally, since the curve is concave where they are. */
function bestFor(count, budget) {
  const earnings = (x) => (12 * x ** 3) / (8 + x ** 3) - 1;
  return Math.max(
    ...Array.from({ length: count }, (_, k) => (k + 1) * earnings(Math.min(9, budget / (k + 1)))),
  );
}

describe("more blocks that jump than one tree takes", () => {
  it.each([[["<=301"]], [["<=301", ">=100"]]])("get a true and narrow gap under %j", async (limits) => {
    const [answer, best] = [await shops(210, limits), bestFor(210, 301)];
    expect(answer.certificate).toBe("branching");
    expect(answer.objective).toBeLessThanOrEqual(best + 1e-6);
    expect(answer.bound).toBeGreaterThanOrEqual(best);
    expect(answer.bound).toBeLessThan(1.01 * best);
  });

  it("may have limits of their own that hold only to rounding", async () => {
    const cells = { D1: "=SUM(E1:E5)", F1: "=AND(A1:A5>=0)", F2: "=AND(A1:A5<=9)", F3: "=SUM(A1:A5)<=7.3" };
    for (let row = 1; row <= 5; row++) {
      Object.assign(cells, {
        [`A${row}`]: 1,
        [`B${row}`]: 1,
        [`F${3 + row}`]: `=0.7*A${row}-0.3*B${row}+0.1=0`,
      });
      cells[`E${row}`] = `=A${row}*B${row}`;
    }
    const answer = await answerOf({ cells, formula: "=CGMAX(F1:F8,D1,,A1:B5)" });
    expect(answer.objective).toBeCloseTo((7.3 * (0.7 * 7.3 + 0.1)) / 0.3, 5);
  });
});
