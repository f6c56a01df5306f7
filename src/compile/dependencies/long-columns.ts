import { type Area, type Cell, contains, width } from "../../formula/workbook/address.js";
import { CellStore } from "../../formula/workbook/cell-store.js";
import { SheetNotLoaded } from "../../formula/workbook/workbook.js";
import { areaKey, SMALL_AREA } from "./areas.js";
import type { FilledRows, RowFinder } from "../vectorise/filled-rows.js";
import type { Book } from "./book.js";

interface Linker {
  read(area: Area, reader: number): void;
  /** Has the range's cells surveyed. */
  open(area: Area, reader: number): void;
}

interface Long {
  readonly area: Area;
  readonly reader: number;
  rows: FilledRows | null;
}

/** The ranges of a survey that may hold filled rows. Their cells are surveyed only for a caller that needs them. */
export class LongColumns {
  /** Only a column's first range is taken, or a column of running totals would be gone through once for each row. */
  private readonly byColumn = new CellStore<Long>();
  private readonly unexamined: Long[] = [];
  private readonly filled: Long[] = [];
  private readonly shut = new Set<Long>();

  constructor(
    private readonly book: Book,
    private readonly linker: Linker,
  ) {}

  get hasUnexamined(): boolean {
    return this.unexamined.length > 0;
  }

  takes(area: Area, reader: number): boolean {
    if (width(area) > 1 || this.byColumn.get(area.sheet, 0, area.left)) return false;
    // Filled rows are longer than this, and seldom have as long a heading.
    if (!this.book.workbook.formula(area.sheet, area.top + SMALL_AREA, area.left)) return false;
    const long = { area, reader, rows: null };
    this.byColumn.set(area.sheet, 0, area.left, long);
    this.unexamined.push(long);
    this.shut.add(long);
    return true;
  }

  rowsIn(area: Area): FilledRows | null {
    const long = this.byColumn.get(area.sheet, 0, area.left);
    return long && areaKey(long.area) === areaKey(area) ? long.rows : null;
  }

  /** The ranges whose rows hold or read this cell, though they may have no link to it. */
  *readersOf(cell: Cell): Iterable<number> {
    for (const { reader, rows } of this.filled)
      if (rows!.ownAreas.some((area) => contains(area, cell))) yield reader;
  }

  /** The cells of the filled rows whose ranges pass a test. */
  areasOf(counts: (reader: number) => boolean): Area[] {
    return this.filled.flatMap(({ reader, rows }) => (counts(reader) ? rows!.ownAreas : []));
  }

  /** It stays unexamined until this ends, so that no other caller takes the survey for finished. */
  async examineNext(findRows: RowFinder): Promise<void> {
    const long = this.unexamined.at(-1)!;
    let rows: FilledRows | null;
    try {
      rows = await findRows(long.area, this.book);
    } catch (error) {
      if (!(error instanceof SheetNotLoaded) || this.book.isLoaded(error.sheet)) throw error;
      return this.book.load([error.sheet]);
    }
    if (!this.unexamined.includes(long)) return;
    this.unexamined.splice(this.unexamined.indexOf(long), 1);
    long.rows = rows;
    if (!rows) return this.open(long);
    this.filled.push(long);
    for (const area of rows.otherAreas) this.linker.read(area, long.reader);
  }

  /** Says whether any was shut. */
  openAll(): boolean {
    const shut = [...this.shut];
    for (const long of shut) this.open(long);
    return shut.length > 0;
  }

  private open(long: Long): void {
    if (this.shut.delete(long)) this.linker.open(long.area, long.reader);
  }
}
