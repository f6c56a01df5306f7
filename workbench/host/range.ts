import {
  areaOf,
  cellCount,
  cellOfKey,
  cellsOf,
  contains,
  formatArea,
  height,
  intersect,
  topLeft,
  width,
} from "../../src/formula/workbook/address.js";
import type { Area, Cell } from "../../src/formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../../src/formula/values/scalar.js";
import { keyOf } from "./engine.js";
import { collection, HostError, type HostObject, type Session } from "./host-object.js";

const MAX_READ_CELLS = 5_000_000;
const MAX_MERGES = 512;
const TYPES: Record<string, string> = { number: "Double", string: "String", boolean: "Boolean" };

export const entryOf = (value: Scalar): number | string | boolean =>
  value instanceof ErrorValue ? value.code : (value ?? "");
export const typeOf = (value: Scalar): string =>
  value === null ? "Empty" : (TYPES[typeof value] ?? "Error");

/** True of all, of none, or null. */
const ofAll = (flags: boolean[][]) => {
  const distinct = new Set(flags.flat());
  return distinct.size > 1 ? null : distinct.has(true);
};

function format(session: Session, area: Area): HostObject {
  const set = (format: { bold?: boolean; fill?: string }) =>
    session.change(() => session.book.formats.push({ area, ...format }));
  return {
    type: "RangeFormat",
    Font: () => ({ type: "RangeFont", setBold: (bold: boolean) => set({ bold }) }),
    Fill: () => ({ type: "RangeFill", setColor: (fill: string) => set({ fill }) }),
    Protection: () => ({
      type: "FormatProtection",
      Locked: () => true,
      FormulaHidden: () => {
        const hidden = session.book.hiddenFormulas.flatMap((each) => intersect(each, area) ?? []);
        if (!hidden.length) return false;
        return hidden.some((part) => cellCount(part) === cellCount(area)) || null;
      },
    }),
    // The workbench fits every column to its contents.
    setColumnWidth: () => set({}),
    AutofitColumns: () => set({}),
  };
}

function write(session: Session, area: Area, entries: (number | string | boolean | null)[][]): void {
  const { book } = session;
  if (book.protectedSheets.has(area.sheet)) throw new HostError("AccessDenied", "The sheet is protected.");
  if (entries.length !== height(area) || entries.some((row) => row.length !== width(area))) {
    throw new HostError("InvalidArgument", "The array doesn't match the size of the range.");
  }
  for (const cell of cellsOf(area)) {
    const entry = entries[cell.row - area.top][cell.column - area.left];
    if (entry === null) continue;
    const array = book.formulaFilling(cell)?.array;
    if (array && cellCount(array) > 1)
      throw new HostError("InvalidOperation", "You can't change part of an array.");
    session.change(() => book.enter(cell, entry), area);
  }
}

export function rangeAreas(session: Session, areas: readonly Area[]): HostObject {
  return {
    type: "RangeAreas",
    AreaCount: () => areas.length,
    Areas: () =>
      collection(
        "RangeCollection",
        areas.map((area) => range(session, area)),
      ),
  };
}

export function range(session: Session, area: Area): HostObject {
  const { book } = session;
  const rangeOrNull = (other?: Area | null) => (other ? range(session, other) : null);
  const grid = <T>(read: (cell: Cell) => T) => {
    if (cellCount(area) > MAX_READ_CELLS) throw new HostError("RangeExceedsLimit", "The range is too large.");
    book.catchUp();
    session.noteRead(area);
    return book.grid(area, read);
  };
  const isInArray = (cell: Cell) => book.engine.anchors.has(keyOf(cell));
  const isSpilled = (cell: Cell) => isInArray(cell) && !book.formulaFilling(cell)?.array;
  const shown = (cell: Cell) => {
    const isHidden =
      book.protectedSheets.has(cell.sheet) && book.hiddenFormulas.some((each) => contains(each, cell));
    if (isHidden && session.options.concealsFormulas) return entryOf(book.value(cell));
    if (isSpilled(cell) && !book.formulas.has(keyOf(cell)))
      return session.options.spilledEntries ? entryOf(book.value(cell)) : "";
    return book.formulaFilling(cell)?.text ?? entryOf(book.value(cell));
  };
  return {
    type: "Range",
    Address: () => formatArea(area, book.sheets),
    Values: () => grid((cell) => entryOf(book.value(cell))),
    ValueTypes: () => grid((cell) => typeOf(book.value(cell))),
    Formulas: () => grid(shown),
    setFormulas: (entries: string[][]) => write(session, area, entries),
    NumberFormat: () => book.grid(area, (cell) => book.numberFormats.get(keyOf(cell)) ?? "General"),
    HasSpill: () => ofAll(grid(isSpilled)),
    SavedAsArray: () => ofAll(grid((cell) => isInArray(cell) || Boolean(book.formulaFilling(cell)?.array))),
    RowHidden: () => ofAll(book.grid({ ...area, right: area.left }, (cell) => book.isHidden(cell))),
    GetMergedAreasOrNullObject() {
      const merges = book.book.merges.filter((merge) => contains(area, topLeft(merge)));
      if (merges.length > MAX_MERGES)
        throw new HostError("GeneralException", "There are too many merged areas.");
      return merges.length ? rangeAreas(session, merges) : null;
    },
    Format: () => format(session, area),
    Select: () => session.select([area]),
    GetUsedRangeOrNullObject: () => rangeOrNull(book.usedWithin(area)),
    GetSpillingToRangeOrNullObject() {
      if (cellCount(area) > 1) throw new HostError("InvalidOperation", "The range must be one cell.");
      book.catchUp();
      return rangeOrNull(isSpilled(topLeft(area)) ? book.engine.filled.get(keyOf(topLeft(area))) : null);
    },
    GetSpecialCellsOrNullObject(cellType: string) {
      if (cellType !== "Formulas") throw new HostError("NotImplemented", "The stand-in finds only formulas.");
      const cells = [...book.formulas.keys()].map(cellOfKey).filter((cell) => contains(area, cell));
      return cells.length ? rangeAreas(session, cells.map(areaOf)) : null;
    },
  };
}
