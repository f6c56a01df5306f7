import {
  type Area,
  type Cell,
  cellCount,
  enclose,
  areaOf,
  height,
  intersect,
  MAX_COLUMNS,
  MAX_ROWS,
  width,
} from "../../formula/workbook/address.js";
import { CellStore } from "../../formula/workbook/cell-store.js";
import type { Cells } from "../../formula/evaluate/value.js";
import type { Scalar } from "../../formula/values/scalar.js";
import { Grid } from "../../formula/values/grid.js";
import { clipToUse, partsInUse } from "../../formula/workbook/used-areas.js";
import { SheetNotLoaded } from "../../formula/workbook/workbook.js";
import { areaKey, SMALL_AREA } from "../dependencies/areas.js";
import type { FilledRows } from "../vectorise/filled-rows.js";
import type { Book } from "../dependencies/book.js";
import type { Reach } from "../dependencies/reach.js";
import type { Entry, Source } from "../source.js";
import { circular } from "./lowering-refusals.js";
import { Moving, type Term } from "./term.js";

/** How many formulas may wait for one another on the call stack. */
const MOST_NESTING = 24;
/** How many formulas one try at the plain way may take on. It doesn't see a circular reference. */
const MOST_PLAIN_CELLS = 32;
/** Thrown to clear the call stack. What was waiting on it starts again, the innermost first. */
const UNWIND = Symbol("unwind");
const WAITING = Symbol("waiting");

/** A pass through an area's cells, which goes on from where it was after the call stack is cleared. */
interface Scan {
  readonly area: Area;
  next: number;
}

/** Stands for the term of a cell that the inputs don't reach, which is not lowered. */
export const FIXED = Symbol("fixed");

/** The ways to lower. Of the two for a cell's formula, the plain one is quicker, and gives undefined where it won't do. */
export interface Ways {
  plainly(cell: Cell): Term | undefined;
  generally(cell: Cell): Term | Grid;
  source(source: Source): LoweredEntry[][];
}

/** One value of a source, with its term. */
export interface LoweredEntry extends Entry {
  readonly term: Term;
}

/** Each cell as a term. A formula that the inputs may reach is lowered when it is first read. */
export class Terms implements Cells {
  readonly unchanging = true;
  /** Whether a call on fixed ranges may take its result from another model, and so read nothing. */
  readonly sharesFixedCalls: boolean = true;
  loweredCount = 0;
  private readonly known = new CellStore<Term | Grid | typeof WAITING | undefined>();
  private readonly inputs = new CellStore<Moving>();
  private readonly inputAreas: Area[] = [];
  private readonly movingByArea = new Map<string, readonly Moving[]>();
  /** What is under way, each waiting for the next. */
  private readonly path: (Cell | Scan)[] = [];
  private nesting = 0;
  private plainCellsLeft = 0;

  constructor(
    protected readonly book: Book,
    private readonly reach: Pick<Reach, "hasFormula" | "hasRange" | "filledRowsIn">,
    inputs: readonly Cell[],
    readonly lower: Ways,
  ) {
    inputs.forEach((cell, node) => {
      this.inputs.set(cell.sheet, cell.row, cell.column, new Moving(node, "number"));
      this.inputAreas[cell.sheet] = enclose(this.inputAreas[cell.sheet] ?? areaOf(cell), areaOf(cell));
    });
  }

  value(sheet: number, row: number, column: number): Term {
    const term = this.lowered(sheet, row, column);
    return term === FIXED ? this.book.present.value(sheet, row, column) : term;
  }

  /** As `value`, but undefined if that would take more than the plain way of lowering. */
  plainValue(sheet: number, row: number, column: number): Term | undefined {
    const term = this.plainlyLowered(sheet, row, column);
    return term === FIXED ? this.book.workbook.value(sheet, row, column) : term;
  }

  /** Excel's value of a cell, to hold against the term that it has been lowered to. */
  saved(cell: Cell, term: Term): Scalar | undefined;
  saved({ sheet, row, column }: Cell): Scalar | undefined {
    return this.book.workbook.value(sheet, row, column);
  }

  /** Told that what is being made rests on more than the three methods above have given. See docs/solving-again.md. */
  markUnrepeatable(): void {}

  /** Told that it rests on the values of these cells, which were read as whole columns. */
  markReadWhole?(areas: readonly Area[]): void;

  protected lowered(sheet: number, row: number, column: number): Term | typeof FIXED {
    const input = this.inputs.get(sheet, row, column);
    if (input) return input;
    const known = this.known.get(sheet, row, column);
    if (known instanceof Moving) return known;
    const cell = this.book.formulaCell(sheet, row, column);
    if (!cell || this.reach.hasFormula(cell) === false) return FIXED;
    const result = this.resultOf(cell);
    const down = row - cell.row;
    const across = column - cell.column;
    if (!(result instanceof Grid)) return down + across === 0 ? result : null;
    return down < result.rows && across < result.columns ? result.at(down, across) : null;
  }

  protected plainlyLowered(sheet: number, row: number, column: number): Term | typeof FIXED | undefined {
    const known = this.inputs.get(sheet, row, column) ?? this.known.get(sheet, row, column);
    if (known !== undefined) return known === WAITING || known instanceof Grid ? undefined : known;
    const cell = this.book.formulaCell(sheet, row, column);
    if (!cell || this.reach.hasFormula(cell) === false) return FIXED;
    if (this.plainCellsLeft-- <= 0 || cell.row !== row || cell.column !== column) return undefined;
    const term = this.lower.plainly(cell);
    if (term === undefined) return term;
    this.known.set(sheet, row, column, term);
    this.loweredCount++;
    return term;
  }

  spillArea(cell: Cell): Area | null {
    this.markUnrepeatable();
    return this.book.present.spillArea(cell);
  }

  usedAreas(sheet: number): readonly Area[] {
    const used = this.book.workbook.usedAreas(sheet);
    const inputs = this.inputAreas[sheet];
    return inputs ? [...used, inputs] : used;
  }

  /** Whether the survey alone shows that a large area doesn't move. */
  isFixed(area: Area): boolean {
    return cellCount(area) > SMALL_AREA && this.reach.hasRange(area) === false;
  }

  /** A column's values down to the last that is in use; null unless the survey alone shows that none moves. */
  fixedColumn(sheet: number, column: number): Scalar[] | null {
    this.markUnrepeatable();
    if (column < 0 || column >= MAX_COLUMNS) return null;
    const area = { sheet, top: 0, left: column, bottom: MAX_ROWS - 1, right: column };
    const last = this.clip(area)?.bottom ?? -1;
    const values: Scalar[] = [];
    for (let row = 0; row <= last; row++) {
      const cell = this.book.formulaCell(sheet, row, column);
      if (this.inputs.get(sheet, row, column) || (cell && this.reach.hasFormula(cell) !== false)) return null;
      values.push(this.book.present.value(sheet, row, column));
    }
    return values;
  }

  mayHaveInput(area: Area): boolean {
    const inputs = this.inputAreas[area.sheet];
    return !!inputs && intersect(inputs, area) !== null;
  }

  /** Null unless they may be folded as one. */
  filledRowsIn(area: Area): FilledRows | null {
    return this.isFixed(area) ? null : this.reach.filledRowsIn(area);
  }

  /** Lowers all of a large area, ahead of a formula that reads it all and would else start again and again. */
  settle(area: Area): void {
    if (cellCount(area) <= SMALL_AREA || this.isFixed(area)) return;
    for (const part of this.parts(area)) {
      this.path.push({ area: part, next: 0 });
      this.finish(this.path.length - 1);
    }
  }

  /** The moving terms of an area. */
  movingIn(area: Area): readonly Moving[] {
    if (this.isFixed(area)) return [];
    const key = cellCount(area) > SMALL_AREA ? areaKey(area) : "";
    const known = this.movingByArea.get(key);
    if (known) return known;
    const moving: Moving[] = [];
    this.forEach(area, (term) => term instanceof Moving && moving.push(term));
    if (key) this.movingByArea.set(key, moving);
    return moving;
  }

  /** Visits the terms of an area by rows, but for the blanks beyond what is in use. */
  forEach(area: Area, visit: (term: Term) => void): void {
    this.settle(area);
    for (const { sheet, top, left, bottom, right } of this.parts(area)) {
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= right; column++) visit(this.value(sheet, row, column));
      }
    }
  }

  private parts(area: Area): Area[] {
    return cellCount(area) <= SMALL_AREA ? [area] : partsInUse(area, this.usedAreas(area.sheet));
  }

  clip(area: Area): Area | null {
    return cellCount(area) <= SMALL_AREA ? area : clipToUse(area, this.usedAreas(area.sheet));
  }

  /** Does some work that reads terms. It starts again after loading a sheet, but finds its cells lowered. */
  async withSheets<Result>(work: () => Result): Promise<Result> {
    for (let misses = 0; ;) {
      try {
        this.finish(0);
        return work();
      } catch (error) {
        if (!(error instanceof SheetNotLoaded) || this.book.isLoaded(error.sheet)) throw error;
        // INDIRECT often runs through a list of sheets, which shouldn't cost a round trip each.
        await this.book.load(misses++ === 0 ? [error.sheet] : this.book.workbook.sheets.keys());
      }
    }
  }

  private resultOf(cell: Cell): Term | Grid {
    const known = this.known.get(cell.sheet, cell.row, cell.column);
    if (known === WAITING) throw circular(cell, this.path.filter(isCell), this.book.workbook);
    if (known !== undefined) return known;
    this.known.set(cell.sheet, cell.row, cell.column, WAITING);
    this.path.push(cell);
    this.finish(this.path.length - 1);
    return this.resultOf(cell);
  }

  /** Works through the path until it has this length. Only the outermost call outlives an UNWIND. */
  private finish(length: number): void {
    while (this.path.length > length) {
      if (this.nesting >= MOST_NESTING) throw UNWIND;
      this.nesting++;
      try {
        this.finishLast();
      } catch (error) {
        if (error !== UNWIND) this.abandon(length);
        if (error !== UNWIND || this.nesting > 1) throw error;
      } finally {
        this.nesting--;
      }
    }
  }

  private finishLast(): void {
    const task = this.path[this.path.length - 1];
    this.plainCellsLeft = MOST_PLAIN_CELLS;
    if (!isCell(task)) this.scan(task);
    else
      this.known.set(
        task.sheet,
        task.row,
        task.column,
        this.lower.plainly(task) ?? this.lower.generally(task),
      );
    this.path.pop();
    this.loweredCount++;
  }

  private scan(scan: Scan): void {
    const { sheet, top, left } = scan.area;
    const columns = width(scan.area);
    for (const end = columns * height(scan.area); scan.next < end; scan.next++) {
      const row = top + Math.floor(scan.next / columns);
      const column = left + (scan.next % columns);
      this.plainCellsLeft = MOST_PLAIN_CELLS;
      if (this.plainlyLowered(sheet, row, column) === undefined) this.lowered(sheet, row, column);
    }
  }

  private abandon(length: number): void {
    for (const task of this.path.splice(length)) {
      if (isCell(task)) this.known.set(task.sheet, task.row, task.column, undefined);
    }
  }
}

const isCell = (task: Cell | Scan): task is Cell => "row" in task;
