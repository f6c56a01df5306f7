import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { prove } from "../../../src/ir/analysis/curvature/prove.js";
import { findFilledRows } from "../../../src/compile/vectorise/index.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";
import { modelOf, randomFormula } from "../models.js";

const SEED = Number(process.env.FUZZ_SEED ?? 1965);
const RUNS = Number(process.env.FUZZ_RUNS ?? 1);
const ROWS = 36;
const words = (text) => text.split(/\s+/);
const ANY =
  words(`(_+_) (_-_) (_*_) (_/_) (_^_) _^2 -_ (_)% ABS(_) SQRT(_) EXP(_) LN(_) MAX(_,_) MIN(_,_,_) SUM(_,_)
  (C#>_)*_ (D#<=_)*_ (_=D#)*_ (C#<>1)*_ IF(C#,_,_) IF(D#>=1,C#,2)*_ IF($B$2,_,_)`);
/** These are often convex or concave, and often just not. */
const CURVED =
  words(`(_+_) (_+_) (_-_) (C#*_) (_*D#) (_/D#) (D#/_) (_)^2 (_)^0.5 (_)^1.5 (_)^-1 (_)^3 ABS(_) SQRT(_) EXP(_)
  LN(_) LN(D#+EXP(_)) MAX(_,_) MIN(_,_) (_*_)`);
// # is the row. B3 moves with the inputs, and B2 doesn't.
const LEAVES = words("$A$1 $A$1 $A$2 $A$2 $B$2 $B$3 C# C# D# 0 1 2 0.5");

const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 30, maxLength: 30 });
const column = fc.array(fc.noBias(fc.constantFrom(1, 2, 0.3, 5, 1.5, 0, -1, -0.4)), {
  minLength: 1,
  maxLength: 4,
});
const sheet = fc.record({
  formulas: fc.tuple(choices, choices),
  data: fc.tuple(column, column),
  total: fc.noBias(fc.constantFrom("SUM", "SUM", "SUM", "AVERAGE", "MAX", "MIN", "SUMSQ")),
  shared: fc.noBias(fc.constantFrom("=A1+A2", "=A1^2", "=SQRT(A2)")),
});

function workbookOf({ formulas, data, total, shared }, patterns) {
  const first = randomFormula(formulas[0], patterns, LEAVES);
  const second = randomFormula(formulas[1], patterns, [...LEAVES, ...Array(8).fill("E#")]);
  const cells = { A1: 1.25, A2: 0.75, B1: `=${total}(F1:F${ROWS})`, B2: 3, B3: shared };
  for (let row = 1; row <= ROWS; row++) {
    const contents = [...data.map((numbers) => numbers[row % numbers.length]), first, second];
    contents.forEach(
      (content, at) => (cells["CDEF"[at] + row] = at < 2 ? content : content.replace(/#/g, row)),
    );
  }
  return memoryWorkbook({ Model: cells });
}

const folded = (workbook) => modelOf(workbook, "A1:A2", "B1", findFilledRows);

function roundingAt({ compiled, nodes }, point) {
  const [runner, result] = [compiled.runner(nodes), new Float64Array(1)];
  runner.run(point, result);
  runner.rounding(result);
  return result[0];
}

describe("the fold of random filled rows", () => {
  it("has the same bits as the rows one by one, and about their rounding", async () => {
    let folds = 0;
    const point = fc.array(fc.constantFrom(0, 1, -2.5, 0.1, 3.7), { minLength: 2, maxLength: 2 });
    const points = fc.array(point, { minLength: 4, maxLength: 4 });
    const property = fc.asyncProperty(sheet, points, async (sheet, points) => {
      const asOne = await folded(workbookOf(sheet, ANY));
      const byRows = await modelOf(workbookOf(sheet, ANY), "A1:A2", "B1");
      folds += asOne.compiled.graph.hasFilledFolds;
      for (const point of points) expect(asOne.at(...point)).toEqual(byRows.at(...point));
      expect(roundingAt(asOne, [1.3, 0.7])).toBeGreaterThanOrEqual(roundingAt(byRows, [1.3, 0.7]) / 4);
    });
    await fc.assert(property, { seed: SEED, numRuns: 900 * RUNS });
    expect(folds).toBeGreaterThan(100 * RUNS);
  });

  it("is proved convex or concave only if no chord says otherwise", async () => {
    let proofs = 0;
    const range = fc.noBias(fc.constantFrom([-3, 3], [0, 3], [0.2, 4]));
    const share = fc.noBias(fc.nat(1000)).map((n) => n / 1000);
    const chords = fc.array(fc.tuple(share, share, share, share), { minLength: 25, maxLength: 25 });
    const property = fc.asyncProperty(sheet, range, chords, async (sheet, [low, high], chords) => {
      const model = await folded(workbookOf(sheet, CURVED));
      const { graph } = model.compiled;
      if (!graph.hasFilledFolds) return;
      const bounds = { lower: [low, low], upper: [high, high] };
      const { verdicts } = prove(graph, [{ left: model.nodes[0] }], bounds);
      const sign = Number(verdicts[0].convex) - Number(verdicts[0].concave);
      if (sign === 0) return;
      proofs++;
      for (const shares of chords) {
        const [a, b, c, d] = shares.map((share) => low + share * (high - low));
        const points = [
          [a, b],
          [(a + c) / 2, (b + d) / 2],
          [c, d],
        ];
        const [from, middle, to] = points.map((point) => model.at(...point)[0]);
        if (!(Math.abs(from) + Math.abs(to) < 1e30)) continue;
        const noise = points.reduce((sum, point) => sum + 10 * roundingAt(model, point), 1e-11);
        expect(sign * ((from + to) / 2 - middle)).toBeGreaterThanOrEqual(-noise);
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: 1500 * RUNS });
    expect(proofs).toBeGreaterThan(100 * RUNS);
  });
});
