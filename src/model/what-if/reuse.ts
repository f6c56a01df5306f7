import { compile, type Entry } from "../../compile/compile.js";
import { Book } from "../../compile/dependencies/book.js";
import { precedents } from "../../compile/dependencies/precedents.js";
import { Reach } from "../../compile/dependencies/reach.js";
import type { Source } from "../../compile/source.js";
import type { Cell } from "../../formula/workbook/address.js";
import { numberOf } from "../../ir/as-number.js";
import type { Calculator, Entries, MakeCalculator } from "../build/calculator.js";

const hasMoving = (entries: Entries) => entries.some((row) => row.some(({ moving }) => moving));

/**
 * Compiles once for all the values of a data cell, if nothing that moves with the inputs reads that cell, as when
 * it is a limit. Only the fixed sides are then calculated again. Each call must be for the same statement.
 */
export function compilingOnce(make: MakeCalculator, cell: Cell): MakeCalculator {
  /** By the number of sources, since numbers that are stored as text add some. Null where it can't serve again. */
  const kept = new Map<number, Calculator | null>();

  return async (sources, attempt) => {
    const { workbook, inputs } = attempt;
    const first = kept.get(sources.length);
    if (first) {
      const fixed = [...sources.keys()].filter((at) => !hasMoving(first.results[at]));
      const sides = fixed.map((at) => sources[at]);
      const fresh = (await compile(workbook, inputs, sides)).results;
      if (!fresh.some(hasMoving)) {
        const entryOf = (entry: Entry) => ({
          ...entry,
          node: first.compiled.constant(numberOf(entry.value)),
        });
        const results = [...first.results];
        fixed.forEach((at, k) => (results[at] = fresh[k].map((row) => row.map(entryOf))));
        return { ...first, results };
      }
    }
    const calculator = await make(sources, attempt);
    if (first !== undefined) return calculator;
    const moving: Source[] = sources.filter((_, at) => hasMoving(calculator.results[at]));
    // An OFFSET or INDIRECT may come to read any cell.
    const roams = (await Reach.of(Book.of(workbook), [], moving, { wary: true })).cellCount > 0;
    const isRead = roams || (await precedents(workbook, moving)).reaches(cell);
    kept.set(sources.length, isRead ? null : calculator);
    return calculator;
  };
}
