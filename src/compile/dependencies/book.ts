import { type Cell, topLeft } from "../../formula/workbook/address.js";
import { AreaIndex } from "../../formula/workbook/area-index.js";
import { CellStore } from "../../formula/workbook/cell-store.js";
import { Calculation } from "../../formula/evaluate/calculation.js";
import { treeOf } from "../../formula/evaluate/evaluator.js";
import type { References } from "../../formula/evaluate/references.js";
import type { Value } from "../../formula/evaluate/value.js";

import type { Expression } from "../../formula/syntax/expression.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { Fill } from "./fills.js";

const books = new WeakMap<Workbook, Book>();

/** What is known of a workbook whatever the inputs are. All the models of one workbook share it. */
export class Book {
  /** The cells' present values. */
  readonly present: Calculation;
  readonly references: References;
  /** The results of calls on large fixed ranges. */
  readonly fixedCalls = new Map<string, Value>();
  private readonly trees = new CellStore<Expression>();
  /** The fill that each column was last seen to hold, kept in its first row. */
  private readonly fills = new CellStore<Fill>();
  private readonly arrays: AreaIndex[] = [];
  private readonly loaded: boolean[];

  private constructor(readonly workbook: Workbook) {
    this.loaded = workbook.sheets.map(() => false);
    this.present = new Calculation(workbook);
    this.references = this.present.evaluator.references;
  }

  static of(workbook: Workbook): Book {
    let book = books.get(workbook);
    if (!book) books.set(workbook, (book = new Book(workbook)));
    return book;
  }

  isLoaded(sheet: number): boolean {
    return this.loaded[sheet];
  }

  async load(sheets: Iterable<number>): Promise<void> {
    const wanted = [...new Set(sheets)].filter((sheet) => !this.loaded[sheet]);
    if (wanted.length > 0) await this.workbook.load(wanted);
    for (const sheet of wanted) this.loaded[sheet] = true;
  }

  /** The cell whose formula gives this one its value: itself, or the corner of an array. Null for a constant. */
  formulaCell(sheet: number, row: number, column: number): Cell | null {
    if (this.workbook.formula(sheet, row, column)) return { sheet, row, column };
    const array = (this.arrays[sheet] ??= new AreaIndex(this.workbook.arrayAreas(sheet))).find(row, column);
    return array && this.workbook.formula(sheet, array.top, array.left) ? topLeft(array) : null;
  }

  /** Throws a Refusal if the cell's formula can't be read. */
  tree(cell: Cell): Expression {
    return this.knownTree(cell) ?? this.parse(cell);
  }

  /** The cell's tree, if it has been parsed, or that of the fill that it belongs to has. */
  knownTree({ sheet, row, column }: Cell): Expression | undefined {
    const known = this.trees.get(sheet, row, column);
    if (known) return known;
    const fill = this.fills.get(sheet, 0, column);
    if (!fill?.has(this.workbook.formula(sheet, row, column)!.text, row)) return undefined;
    this.trees.set(sheet, row, column, fill.tree);
    return fill.tree;
  }

  private parse(cell: Cell): Expression {
    const { sheet, row, column } = cell;
    const formula = this.workbook.formula(sheet, row, column)!;
    const fill = this.fills.get(sheet, 0, column);
    const tree = treeOf(formula, cell, this.workbook);
    if (tree === fill?.tree) fill.learn(formula.text, row);
    else this.fills.set(sheet, 0, column, new Fill(tree, formula.text, row));
    this.trees.set(sheet, row, column, tree);
    return tree;
  }
}
