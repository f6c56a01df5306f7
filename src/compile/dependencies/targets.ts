import type { Area, Cell } from "../../formula/workbook/address.js";
import { Evaluator } from "../../formula/evaluate/evaluator.js";
import { Reference, siteOf } from "../../formula/evaluate/value.js";
import { Refusal } from "../../formula/refusal.js";
import type { Expression } from "../../formula/syntax/expression.js";
import type { Book } from "./book.js";

/** Finds where dynamic references lead at the cells' present values, as far as that can be calculated. */
export class Targets {
  private readonly evaluator: Evaluator;
  private found: Area[] = [];

  constructor({ workbook, present }: Book) {
    this.evaluator = new Evaluator(workbook, {
      value: (sheet, row, column) => present.value(sheet, row, column),
      spillArea: (cell) => present.spillArea(cell),
      observe: (area) => this.found.push(area),
    });
  }

  of(parts: readonly Expression[], tree: Expression, home: Cell): Area[] {
    this.found = [];
    const site = siteOf(home);
    const lost = parts.filter((part) => {
      const value = unlessRefused(() => this.evaluator.evaluate(part, site));
      if (value instanceof Reference) this.found.push(...value.areas);
      return !(value instanceof Reference);
    });
    // A part may make sense only in its place, as when it uses a variable of LET.
    if (lost.length > 0) unlessRefused(() => this.evaluator.contents(tree, site));
    return this.found;
  }
}

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
