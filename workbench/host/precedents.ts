import type { Token } from "@borgar/fx";
import {
  cellCount,
  cellOfKey,
  cellsOf,
  contains,
  intersect,
  topLeft,
} from "../../src/formula/workbook/address.js";
import type { Area } from "../../src/formula/workbook/address.js";
import { keyOf } from "./engine.js";
import { areaOfToken } from "./expand.js";
import type { Spreadsheet } from "./spreadsheet.js";

const VOLATILE = /^(OFFSET|INDIRECT|RAND\w*|NOW|TODAY)$/i;

/** Whether Excel would calculate a formula again after these areas changed. Values play no part in it. */
export function dependsOn(
  book: Spreadsheet,
  tokens: readonly Token[],
  sheet: number,
  changed: readonly Area[],
  volatileCounts: boolean,
): boolean {
  const seen = new Set<unknown>();
  const stack = [{ tokens, sheet }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    for (const token of next.tokens) {
      if (volatileCounts && token.type === "func" && VOLATILE.test(token.value)) return true;
      const area = areaOfToken(token, book.sheets, next.sheet);
      const id = area && `${keyOf(topLeft(area))} ${area.bottom} ${area.right}`;
      if (!area || seen.has(id)) continue;
      seen.add(id);
      if (changed.some((other) => intersect(area, other))) return true;
      const isVast = cellCount(area) > book.formulas.size + 1000;
      const cells = isVast
        ? [...book.formulas.keys()].map(cellOfKey).filter((cell) => contains(area, cell))
        : cellsOf(area);
      for (const cell of cells) {
        const formula = book.formulaFilling(cell);
        if (formula && !seen.has(formula)) stack.push({ tokens: formula.tokens, sheet: cell.sheet });
        seen.add(formula);
      }
    }
  }
  return false;
}
