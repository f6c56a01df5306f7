import { cellsOf, contains, height, intersect, topLeft, width, type Area } from "../../formula/address.js";
import { isValue, type Item, type Table } from "./table.js";

/**
 * An operator or a limit that is merged across several constraints belongs to each. One that is merged only
 * to make it wider has nothing beside its other cells, and they stay blank.
 */
export function spreadMerged(table: Table): void {
  const { area, found } = table;
  const merges = (found.attempt.workbook.mergedAreas?.(area.sheet) ?? []).filter(
    (merge) => contains(area, topLeft(merge)) && (width(merge) === 1 || height(merge) === 1),
  );
  // A limit may have only a merged operator beside it, or only the other limit.
  for (const kind of ["operator", "fixed", "fixed"]) {
    for (const merge of merges) {
      const along = width(merge) === 1 ? table : table.across;
      const first = along.at(along.lineOf(topLeft(merge)), along.placeOf(topLeft(merge)))!;
      if (first.kind === kind) spread(first, intersect(merge, area)!, along);
    }
  }
}

function spread(first: Item, merge: Area, table: Table): void {
  const place = table.placeOf(first.cell);
  const isPartOfConstraint = (line: number) =>
    [-1, 1]
      .map((step) => table.at(line, place + step))
      .some((item) => isValue(item) || item?.kind === "operator");
  for (const cell of cellsOf(merge)) {
    const line = table.lineOf(cell);
    const item = table.at(line, place)!;
    if (item !== first && isPartOfConstraint(line) && isPartOfConstraint(table.lineOf(first.cell)))
      Object.assign(item, { ...first, cell });
  }
}
