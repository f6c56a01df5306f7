import {
  cellsOf,
  contains,
  height,
  intersect,
  topLeft,
  width,
  type Area,
} from "../../formula/workbook/address.js";
import { isValue, type Item, type Table } from "./table.js";

/**
 * An operator or a limit that is merged across several constraints belongs to each. One that is merged only
 * to make it wider has nothing beside its other cells, and they stay blank.
 */
export async function spreadMerged(table: Table): Promise<void> {
  const { area, found } = table;
  const doubtful = blankAfterLimit(table) ?? blankAfterLimit(table.across);
  if (!doubtful) return;
  if ((await found.attempt.workbook.loadMerges?.(area.sheet)) === false) {
    throw table.refusal(
      doubtful,
      'is blank, and Excel would not say whether it is merged. Unmerge it if so, and fill it in ("none" means no limit).',
    );
  }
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

function isPartOfConstraint(table: Table, line: number, place: number): boolean {
  return [-1, 1]
    .map((step) => table.at(line, place + step))
    .some((item) => isValue(item) || item?.kind === "operator");
}

/** A blank that a merge could fill. Without one, there is no need to ask for the merged areas. */
function blankAfterLimit(table: Table): Item | undefined {
  let blank: Item | undefined;
  const followsLimit: boolean[] = [];
  table.eachLine((line) => {
    for (let place = 0; place < table.places && !blank; place++) {
      const item = table.at(line, place)!;
      if (item.kind !== "blank") followsLimit[place] = item.kind === "operator" || item.kind === "fixed";
      else if (followsLimit[place] && isPartOfConstraint(table, line, place)) blank = item;
    }
  });
  return blank;
}

function spread(first: Item, merge: Area, table: Table): void {
  const place = table.placeOf(first.cell);
  if (!isPartOfConstraint(table, table.lineOf(first.cell), place)) return;
  for (const cell of cellsOf(merge)) {
    const line = table.lineOf(cell);
    const item = table.at(line, place)!;
    if (item !== first && isPartOfConstraint(table, line, place)) Object.assign(item, { ...first, cell });
  }
}
