import { expect, it } from "vitest";
import { randomFrom } from "../../solver/convex-models.js";
import { ask, NEAREST } from "./ask.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);

// K1 is swept through 0, and each # is a random number. The answers bend, leap, run off or cease along the way.
const MODELS = [
  ["(B1-#*K1)^2+#*(B2-B1)^2+(B2-#)^4", "B1+B2<=#"],
  ["ABS(B1-K1)+#*ABS(B2-#)+K1*(B1+B2)", "AND(ABS(B1)<=9,ABS(B2)<=#)"],
  ["K1*B1+#*ABS(B1)+(B2-K1)^2", "B2>=-#"],
  ["EXP(B1)+EXP(-B2)+#*B2-B1", "B1^2+(B2-#)^2<=K1+#"],
  ["(B1-K1)^2+(B2-#*K1^3)^2", "B1<=99"],
  ["MAX(B1-K1,0)+MAX(K1-#-B1,0)+1000*(B2-B1)^2+#", "B2<=#"],
  ["(B1+B2-K1)^2+#", "B1>=K1"],
  ["#/B1+B1*(K1+2)+SQRT((B2-K1)^2+B1^2)", "B1>=0.01"],
];

it("gives on each line of a sweep what a solve by itself does", async () => {
  const values = Array.from({ length: 8 }, (_, at) => (at - 4.5) / 2);
  for (let seed = 0; seed < MODELS.length * RUNS; seed++) {
    const random = randomFrom(seed);
    const [B3, D1] = MODELS[seed % MODELS.length].map(
      (text) => `=${text.replaceAll("#", () => (0.2 + 2 * random()).toFixed(2))}`,
    );
    const cells = { B1: 1, B2: 1, B3, D1, K1: 1 };
    const inOrder = random() < 0.5 ? values : values.toReversed();
    const { sweep } = await ask(cells, `=CGSWEEP(D1,B3,"min",K1,{${inOrder}},B1:B2)`);
    for (const [at, line] of sweep.answers.entries()) {
      const { answer } = await ask({ ...cells, K1: inOrder[at] }, "=CGMIN(D1,B3,,B1:B2)");
      const where = `${B3} with ${D1} at ${inOrder[at]}`;
      expect(line.status, where).toBe(answer.status);
      if (answer.status !== "optimal") continue;
      const rounding = 1e-12 * (1 + Math.abs(answer.objective));
      expect(line.bound, where).toBeLessThanOrEqual(answer.objective + rounding);
      expect(line.objective - answer.objective, where).toBeLessThanOrEqual(1e4 * rounding);
    }
  }
});

it("takes fewer recalculations once it can tell where the next answer is", async () => {
  const cells = { ...NEAREST, B3: "=C1/B1+B1", D1: "=B1", E1: ">=", F1: 0.1 };
  const { answers } = (await ask(cells, '=CGSWEEP(D1:F1,B3,"min",C1,{40,41,42,43,44,45},B1)')).sweep;
  expect(answers[5].objective).toBeCloseTo(2 * Math.sqrt(45), 7);
  expect(answers[5].evaluations).toBeLessThan(answers[2].evaluations / 2);
});
