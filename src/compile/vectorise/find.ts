import { type Area, type Cell, height, intersect } from "../../formula/workbook/address.js";
import { areaKey, SMALL_AREA } from "../dependencies/areas.js";
import { placeOfLeaf, type PlainTree, plainTreeOf } from "../plain-trees.js";
import type { Book } from "../dependencies/book.js";
import { Fill } from "../dependencies/fills.js";
import { unlessRefused } from "../dependencies/targets.js";

/** One cell for each of some rows, all with numbers. */
export interface FilledColumn {
  readonly area: Area;
  /** Excel's values; NaN where none was saved. */
  readonly saved: Float64Array;
  /** The formula of all its cells; null if they are typed numbers, or `isOpaque`. */
  readonly tree: PlainTree | null;
  /** What the formula reads: the same cell in every row, or another column. */
  readonly leaves: readonly (Cell | FilledColumn)[];
  /** It has formulas that are no plain fill, so it will do only if the inputs don't reach it. */
  readonly isOpaque: boolean;
}

/** A column of one plain formula, and what it is calculated from. */
export interface Columns {
  readonly last: FilledColumn;
  readonly columns: readonly FilledColumn[];
  readonly shared: readonly Cell[];
}

const MOST_COLUMNS = 40;

export function findColumns(area: Area, book: Book): Columns | null {
  const filled = withoutMargins(area, book);
  const finder = new Finder(book);
  const last = height(filled) > SMALL_AREA ? finder.columnAt(filled) : null;
  return last?.tree ? { last, columns: [...finder.columns.values()], shared: finder.shared } : null;
}

/** Without any heading above the numbers, or blanks below. */
function withoutMargins(area: Area, book: Book): Area {
  const { sheet, left } = area;
  const isIgnored = (row: number) => {
    const value = book.workbook.value(sheet, row, left);
    return (value === null || typeof value === "string") && !book.formulaCell(sheet, row, left);
  };
  let { top, bottom } = area;
  while (top < bottom && isIgnored(top)) top++;
  while (top < bottom && isIgnored(bottom)) bottom--;
  return { sheet, top, left, bottom, right: left };
}

class Finder {
  readonly columns = new Map<string, FilledColumn>();
  readonly shared: Cell[] = [];
  /** Those whose leaves are being followed. To meet one again, in any rows, is to meet a chain down the rows. */
  private readonly open: Area[] = [];

  constructor(private readonly book: Book) {}

  columnAt(area: Area): FilledColumn | null {
    const known = this.columns.get(areaKey(area));
    if (known) return known;
    const fill = this.fillAt(area);
    const plain = fill && plainTreeOf(fill.tree);
    if (this.open.length === 0 ? !plain : this.columns.size + this.open.length >= MOST_COLUMNS) return null;
    const scan = { saved: new Float64Array(height(area)), formulas: 0, ofFill: 0, hasOthers: false };
    scanRows(this.book, area, fill, scan);
    if (scan.hasOthers) return null;
    const hasArrays = this.book.workbook.arrayAreas(area.sheet).some((array) => intersect(array, area));
    const isChain = this.open.some(({ sheet, left }) => sheet === area.sheet && left === area.left);
    const tree = scan.ofFill === height(area) && !hasArrays && !isChain ? plain : null;
    const leaves = tree ? this.leavesOf(tree, area) : [];
    if (!leaves) return null;
    const column = {
      area,
      saved: scan.saved,
      tree,
      leaves,
      isOpaque: !tree && (scan.formulas > 0 || hasArrays),
    };
    this.columns.set(areaKey(area), column);
    return column;
  }

  private fillAt({ sheet, top, left: column }: Area): Fill | null {
    const { book } = this;
    const [first, second] = [top, top + 1].map((row) => {
      const text = book.workbook.formula(sheet, row, column)?.text;
      return { text, tree: text && unlessRefused(() => book.tree({ sheet, row, column })) };
    });
    if (!first.tree || first.tree !== second.tree) return null;
    const fill = new Fill(first.tree, first.text!, top);
    fill.learn(second.text!, top + 1);
    return fill;
  }

  private leavesOf(tree: PlainTree, area: Area): (Cell | FilledColumn)[] | null {
    const leaves: (Cell | FilledColumn)[] = [];
    this.open.push(area);
    for (const { node } of tree.leaves) {
      const [first, last] = [area.top, area.bottom].map((row) =>
        placeOfLeaf(node, { sheet: area.sheet, row, column: area.left }, this.book.references),
      );
      if (!first || !last || first.sheet !== last.sheet || first.column !== last.column) return null;
      const { sheet, row, column } = first;
      if (row === last.row) this.shared.push(first);
      else if (last.row - row !== area.bottom - area.top) return null;
      const leaf =
        row === last.row
          ? first
          : this.columnAt({ sheet, top: row, left: column, bottom: last.row, right: column });
      if (!leaf) return null;
      leaves.push(leaf);
    }
    this.open.pop();
    return leaves;
  }
}

interface Scan {
  readonly saved: Float64Array;
  formulas: number;
  ofFill: number;
  /** Whether some cell holds no number. */
  hasOthers: boolean;
}

function scanRows({ workbook }: Book, { sheet, top, left }: Area, fill: Fill | null, scan: Scan): void {
  for (let at = 0; at < scan.saved.length && !scan.hasOthers; at++) {
    const value = workbook.value(sheet, top + at, left);
    if (typeof value === "number") scan.saved[at] = value;
    else if (value === undefined) scan.saved[at] = NaN;
    else scan.hasOthers = true;
    const formula = workbook.formula(sheet, top + at, left);
    if (!formula) continue;
    scan.formulas++;
    if (fill?.has(formula.text, top + at)) scan.ofFill++;
  }
}
