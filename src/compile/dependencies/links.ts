import type { Area } from "../../formula/workbook/address.js";
import { CellStore } from "../../formula/workbook/cell-store.js";
import { grown } from "../../ir/grown.js";

/** Ends a list of links. */
export const NO_LINK = 0;

/** For each cell, and each range, a linked list of the readers that read it. Readers are numbered. */
export class Links {
  private readonly ofCells = new CellStore<number>();
  private readonly ofRanges = new Map<number, number>();
  /** A reader and the next link, for each link. */
  private pairs = new Int32Array(256);
  private end = 2;

  /** Says whether the cell was read before. */
  addToCell(sheet: number, row: number, column: number, reader: number): boolean {
    const first = this.firstOfCell(sheet, row, column);
    this.ofCells.set(sheet, row, column, this.add(reader, first));
    return first !== NO_LINK;
  }

  addToRange(range: number, reader: number): void {
    this.ofRanges.set(range, this.add(reader, this.firstOfRange(range)));
  }

  firstOfCell(sheet: number, row: number, column: number): number {
    return this.ofCells.get(sheet, row, column) ?? NO_LINK;
  }

  firstOfRange(range: number): number {
    return this.ofRanges.get(range) ?? NO_LINK;
  }

  /** The cells of a sheet that are read. */
  areasOn(sheet: number): Area[] {
    return this.ofCells.runs(sheet);
  }

  reader(link: number): number {
    return this.pairs[link];
  }

  next(link: number): number {
    return this.pairs[link + 1];
  }

  private add(reader: number, next: number): number {
    const link = this.end;
    this.end += 2;
    if (this.end > this.pairs.length) this.pairs = grown(this.pairs, this.end);
    this.pairs[link] = reader;
    this.pairs[link + 1] = next;
    return link;
  }
}
