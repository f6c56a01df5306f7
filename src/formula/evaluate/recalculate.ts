import { areaOf, cellsOf, type Cell } from "../workbook/address.js";

import { Refusal } from "../refusal.js";
import type { StoredWorkbook } from "../workbook/stored-workbook.js";
import type { Scalar } from "../values/scalar.js";
import { Calculation } from "./calculation.js";

/** A cell that holds a formula, or that a formula fills. */
export interface Recalculated {
  readonly cell: Cell;
  readonly saved: Scalar | undefined;
  readonly fresh: Scalar | Refusal;
}

const readsClock = (formula: string) => /\b(NOW|TODAY)\(/i.test(formula);

/**
 * Calculates every formula afresh. Where one can't be calculated, or reads the clock, those that depend on it
 * go on from its saved result, as they do in a solve.
 */
export function* recalculate(workbook: StoredWorkbook): Generator<Recalculated> {
  const formulas = workbook.sheets.flatMap((_, sheet) => workbook.formulaCells(sheet));
  const savedAt = ({ sheet, row, column }: Cell) => workbook.value(sheet, row, column);
  const formulaAt = ({ sheet, row, column }: Cell) => workbook.formula(sheet, row, column)!;
  const kept = new Set(
    formulas.filter((cell) => savedAt(cell) !== undefined && readsClock(formulaAt(cell).text)).map(formulaAt),
  );
  const keeps = (cell: Cell) => kept.has(formulaAt(cell));
  const calculation = new Calculation(workbook, { afresh: true, keeps: kept.size ? keeps : undefined });
  for (const source of formulas) {
    const outcome = keeps(source) ? null : calculation.outcome(source);
    for (const cell of cellsOf(formulaAt(source).area ?? areaOf(source))) {
      const fresh =
        outcome instanceof Refusal ? outcome : calculation.value(cell.sheet, cell.row, cell.column);
      yield { cell, saved: savedAt(cell), fresh };
    }
  }
}
