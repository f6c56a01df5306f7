import {
  type Area,
  type Cell,
  cellCount,
  MAX_COLUMNS,
  MAX_ROWS,
  topLeft,
} from "../../formula/workbook/address.js";
import { CellStore } from "../../formula/workbook/cell-store.js";
import { type Expression, placeEdge } from "../../formula/syntax/expression.js";
import { SheetNotLoaded } from "../../formula/workbook/workbook.js";
import { areaKey, halve, peel, SMALL_AREA } from "./areas.js";
import type { RowFinder } from "../vectorise/filled-rows.js";
import { MOST_CELLS_READ, tooLarge } from "../limits.js";
import type { Source } from "../source.js";
import type { Book } from "./book.js";
import { Links } from "./links.js";
import { LongColumns } from "./long-columns.js";
import { ownCellsOf, readsOf } from "./reads.js";
import { Targets, unlessRefused } from "./targets.js";

/** Something that reads cells: a formula's cell, a range, or a source that was asked about. */
export type Reader = Cell | Source;

export const isCell = (reader: Reader): reader is Cell => "row" in reader;

/**
 * Who reads what, upstream of the sources explored so far. A large range is a reader too, of its two halves,
 * so a thousand formulas that read one range, or overlapping ones, cost little more than one.
 */
export class Survey {
  readonly readers: Reader[] = [];
  readonly links = new Links();
  /** The readers whose text doesn't tell all that they may read. They are linked to their present targets. */
  readonly dynamic: number[] = [];
  readonly long: LongColumns;
  private readonly formulas = new CellStore<number>();
  private readonly ranges = new Map<string, number>();
  /** By sheet: those that its formulas refer to. */
  private readonly sheetsRead: Set<number>[] = [];
  /** Readers before this one have been visited, or are `waiting`. */
  private visited = 0;
  private readonly waiting = new Map<number, number[]>();
  private readonly ready: number[] = [];
  private targets: Targets | null = null;
  private cellsRead = 0;

  /** @param onConstant is told once of each constant or blank cell that is read. */
  constructor(
    readonly book: Book,
    private readonly onConstant?: (cell: Cell) => void,
  ) {
    this.long = new LongColumns(book, {
      read: (area, reader) => this.read(area, reader),
      open: (area, reader) => this.readParts(area, reader),
    });
  }

  formulaReader(sheet: number, row: number, column: number): number | undefined {
    return this.formulas.get(sheet, row, column);
  }

  rangeReader(area: Area): number | undefined {
    return this.ranges.get(areaKey(area));
  }

  /** The sheets that some readers may rest on, their own included. Null if a dynamic reference may add any other. */
  sheetsUnder(readers: readonly Reader[]): number[] | null {
    const sheetOf = (reader: Reader) => ("tree" in reader ? reader.cell : reader).sheet;
    const sheets = new Set(readers.map(sheetOf));
    for (const sheet of sheets) this.sheetsRead[sheet]?.forEach((other) => sheets.add(other));
    return this.dynamic.some((reader) => sheets.has(sheetOf(this.readers[reader]))) ? null : [...sheets];
  }

  /**
   * Gives the number of readers at a moment when all were visited. Several callers may explore at once.
   * @param findRows leaves the cells of filled rows unvisited. Their range is linked to what they read.
   */
  async explore(sources: readonly Source[], findRows?: RowFinder): Promise<number> {
    for (const source of sources) this.readers.push(source);
    const { long } = this;
    for (;;) {
      this.visitAll();
      if (this.waiting.size > 0) await this.loadWaiting();
      else if (findRows && long.hasUnexamined) await long.examineNext(findRows);
      else if (findRows || !long.openAll()) return this.readers.length;
    }
  }

  private visitAll(): void {
    while (this.ready.length > 0 || this.visited < this.readers.length) {
      const reader = this.ready.pop() ?? this.visited++;
      try {
        this.visit(reader);
      } catch (error) {
        if (!(error instanceof SheetNotLoaded) || this.book.isLoaded(error.sheet)) this.fail(reader, error);
        this.wait(reader, error.sheet);
      }
    }
  }

  /** The survey stays unfinished: whoever is exploring it fails too, and later models start another. */
  private fail(reader: number, error: unknown): never {
    this.ready.push(reader);
    if (surveys.get(this.book) === this) surveys.delete(this.book);
    throw error;
  }

  private wait(reader: number, sheet: number): void {
    if (!this.waiting.has(sheet)) this.waiting.set(sheet, []);
    this.waiting.get(sheet)!.push(reader);
  }

  private async loadWaiting(): Promise<void> {
    const sheets = [...this.waiting.keys()];
    await this.book.load(sheets);
    for (const sheet of sheets) {
      for (const reader of this.waiting.get(sheet) ?? []) this.ready.push(reader);
      this.waiting.delete(sheet);
    }
  }

  /** Most readers are the cells of a fill, which take the shortest way. */
  private visit(reader: number): void {
    const place = this.readers[reader];
    const tree = isCell(place) && this.book.knownTree(place);
    const cells = tree && ownCellsOf(tree);
    if (!cells) return this.visitAny(place, reader);
    const { sheet, row: homeRow, column: homeColumn } = place as Cell;
    for (let at = 0; at < cells.length; at++) {
      const row = placeEdge(cells[at].top, homeRow, MAX_ROWS);
      const column = placeEdge(cells[at].left, homeColumn, MAX_COLUMNS);
      if (!this.links.addToCell(sheet, row, column, reader)) this.discover(sheet, row, column);
    }
  }

  private visitAny(place: Reader, reader: number): void {
    if (isCell(place))
      this.visitTree(
        unlessRefused(() => this.book.tree(place)),
        place,
        reader,
      );
    else if ("tree" in place) this.visitTree(place.tree, place.cell, reader);
    else if (this.book.isLoaded(place.sheet)) this.visitRange(place, reader);
    else this.wait(reader, place.sheet);
  }

  private visitTree(tree: Expression | undefined, home: Cell, reader: number): void {
    if (!tree) return void this.dynamic.push(reader);
    const reads = unlessRefused(() => readsOf(tree, home, this.book.references));
    if (!reads) return void this.dynamic.push(reader);
    const { areas, dynamic } = reads;
    for (const area of areas) {
      if (area.sheet !== home.sheet) (this.sheetsRead[home.sheet] ??= new Set()).add(area.sheet);
      this.read(area, reader);
    }
    if (dynamic.length === 0) return;
    this.dynamic.push(reader);
    for (const area of (this.targets ??= new Targets(this.book)).of(dynamic, tree, home))
      this.read(area, reader);
  }

  private visitRange(area: Area, reader: number): void {
    if (cellCount(area) <= SMALL_AREA) return this.readCells(area, reader);
    const parts = this.book.references.parts(area);
    if (parts.length !== 1 || cellCount(parts[0]) < cellCount(area))
      return parts.forEach((part) => this.read(part, reader));
    if (Math.max(cellCount(area), this.cellsRead) > MOST_CELLS_READ) {
      throw tooLarge("ranges of more than # cells", MOST_CELLS_READ, topLeft(area), this.book.workbook);
    }
    if (!this.long.takes(area, reader)) this.readParts(area, reader);
  }

  private readParts(area: Area, reader: number): void {
    const peeled = peel(area);
    for (const part of this.rangeReader(peeled[0]) === undefined ? halve(area) : peeled)
      this.read(part, reader);
  }

  private read(area: Area, reader: number): void {
    if (cellCount(area) <= SMALL_AREA && this.book.isLoaded(area.sheet)) return this.readCells(area, reader);
    const key = areaKey(area);
    let range = this.ranges.get(key);
    if (range === undefined) this.ranges.set(key, (range = this.readers.push(area) - 1));
    this.links.addToRange(range, reader);
  }

  private readCells({ sheet, top, left, bottom, right }: Area, reader: number): void {
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        if (!this.links.addToCell(sheet, row, column, reader)) this.discover(sheet, row, column);
      }
    }
  }

  private discover(sheet: number, row: number, column: number): void {
    this.cellsRead++;
    const cell = this.book.formulaCell(sheet, row, column);
    if (!cell) return this.onConstant?.({ sheet, row, column });
    if (this.formulas.get(sheet, cell.row, cell.column) !== undefined) return;
    this.formulas.set(sheet, cell.row, cell.column, this.readers.push(cell) - 1);
  }
}

const surveys = new WeakMap<Book, Survey>();

/** The survey that all the models of a workbook share. */
export function sharedSurvey(book: Book): Survey {
  let survey = surveys.get(book);
  if (!survey) surveys.set(book, (survey = new Survey(book)));
  return survey;
}
