import { type Area, areaOf, type Cell } from "./address.js";

/** Something for each of some cells. Columns are arrays, which is quicker and smaller than a map of keys. */
export class CellStore<T> {
  private readonly sheets: T[][][] = [];

  get(sheet: number, row: number, column: number): T | undefined {
    return this.sheets[sheet]?.[column]?.[row];
  }

  set(sheet: number, row: number, column: number, item: T): void {
    ((this.sheets[sheet] ??= [])[column] ??= [])[row] = item;
  }

  /** Visits the items of one sheet, column by column. */
  forEach(sheet: number, visit: (item: T, row: number, column: number) => void): void {
    this.sheets[sheet]?.forEach((items, column) => {
      // Unlike a count up to the length, this skips the gaps of a sparse column at no cost.
      for (const row in items) visit(items[row], Number(row), column);
    });
  }

  /** The cells of one sheet that have items, as runs down the columns. */
  runs(sheet: number): Area[] {
    const runs: { -readonly [Edge in keyof Area]: number }[] = [];
    this.forEach(sheet, (_, row, column) => {
      const run = runs.at(-1);
      if (run?.left === column && run.bottom === row - 1) run.bottom = row;
      else runs.push(areaOf({ sheet, row, column }));
    });
    return runs;
  }
}

/** A test for being one of these cells, of which there may be as many as a model has data. */
export function among(cells: readonly Cell[]): (cell: Cell) => boolean {
  const store = new CellStore<true>();
  for (const { sheet, row, column } of cells) store.set(sheet, row, column, true);
  return ({ sheet, row, column }) => store.get(sheet, row, column) === true;
}
