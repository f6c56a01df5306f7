import type { Area } from "../../formula/workbook/address.js";
import type { Algebra, Fold } from "../lower/algebra.js";
import type { Term } from "../lower/term.js";
import type { Terms } from "../lower/terms.js";
import type { Book } from "../dependencies/book.js";

/** A column of one plain formula and the columns that it is calculated from. Its cells need no survey. */
export interface FilledRows {
  readonly count: number;
  /** How many formulas all the columns hold. */
  readonly formulaCount: number;
  /** Where they have only typed numbers and their own formulas. */
  readonly ownAreas: readonly Area[];
  /** All else that they read. */
  readonly otherAreas: readonly Area[];
  /** Their fold as one node; undefined if they must be lowered one by one. */
  fold(op: Fold, ofSquares: boolean, algebra: Algebra, terms: Terms): Term | undefined;
}

/** Null unless the area, one column wide, holds filled rows. Throws SheetNotLoaded if they read such a sheet. */
export type RowFinder = (area: Area, book: Book) => Promise<FilledRows | null>;
