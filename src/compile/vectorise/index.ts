import { areaOf } from "../../formula/workbook/address.js";
import type { RowFinder } from "./filled-rows.js";
import { findColumns } from "./find.js";
import { foldColumns } from "./lower.js";

export const findFilledRows: RowFinder = async (area, book) => {
  const found = findColumns(area, book);
  if (!found) return null;
  const { last, columns, shared } = found;
  const areasOf = (opaque: boolean) =>
    columns.filter(({ isOpaque }) => isOpaque === opaque).map(({ area }) => area);
  const ownAreas = [area, ...areasOf(false)];
  return {
    count: last.saved.length,
    formulaCount: last.saved.length * columns.filter(({ tree }) => tree).length,
    ownAreas,
    otherAreas: [...shared.map(areaOf), ...areasOf(true)],
    fold(op, ofSquares, algebra, terms) {
      const areFixed =
        !ownAreas.some((own) => terms.mayHaveInput(own)) &&
        areasOf(true).every((opaque) => terms.isFixed(opaque));
      return areFixed ? foldColumns(op, ofSquares, last, algebra, terms) : undefined;
    },
  };
};
