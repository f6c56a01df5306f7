import {
  type Area,
  areaOf,
  type Cell,
  height,
  MAX_COLUMNS,
  MAX_ROWS,
  width,
} from "../formula/workbook/address.js";
import { withSheets } from "../formula/evaluate/loading.js";
import { Grid } from "../formula/values/grid.js";
import { Refusal } from "../formula/refusal.js";
import type { ErrorValue, Scalar } from "../formula/values/scalar.js";
import type { Workbook } from "../formula/workbook/workbook.js";
import { numberOf } from "../ir/as-number.js";
import type { GraphBuilder } from "../ir/builder.js";
import type { RowFinder } from "./vectorise/filled-rows.js";
import { FormulaCompiler } from "./lower/formula-compiler.js";
import { movingIn } from "./lower/moving-parts.js";
import { dependentInput } from "./lower/lowering-refusals.js";
import { isMoving, type Term } from "./lower/term.js";
import type { Program } from "../ir/program.js";
import { firstFault } from "../ir/vm/fault.js";
import { programOf } from "../ir/vm/runner.js";
import type { Source } from "./source.js";
import { Book } from "./dependencies/book.js";
import { Reach } from "./dependencies/reach.js";
import { unlessRefused } from "./dependencies/targets.js";

/** One value of a source. */
export interface Entry {
  /** Holds it as a number: 0 for a blank, and NaN for an error or a text that is no number. */
  readonly node: number;
  readonly moving: boolean;
  /** Its value at the inputs' present values. */
  readonly value: Scalar;
}

export interface Compiled extends Program {
  /** By source, row and column. Whole columns and rows stop where the sheet's contents do. */
  readonly results: readonly (readonly (readonly Entry[])[])[];
  /** The inputs' present values; 0 for one that holds no number. Input i is node i. */
  readonly start: readonly number[];
  /** Where the error starts, for the first of these outputs that has no value at this point. */
  firstError(point: ArrayLike<number>, outputs: readonly number[]): { cell: Cell; error: ErrorValue } | null;
}

/**
 * Compiles the cells between the inputs and the sources, and checks them against Excel's values.
 * Throws a Refusal that names the cell for whatever can't be recalculated as Excel would.
 * @param findRows makes one node of a sum over filled rows. It is far quicker, but hides the rows' own cells.
 */
export async function compile(
  workbook: Workbook,
  inputs: readonly Cell[],
  sources: readonly Source[],
  findRows?: RowFinder,
): Promise<Compiled> {
  const book = Book.of(workbook);
  const reach = await Reach.of(book, inputs, [...sources, ...inputs.map(areaOf)], {
    wary: true,
    findRows,
  });
  const formulas = new FormulaCompiler(book, reach, inputs);
  try {
    return await lower(formulas, book, reach, inputs, sources);
  } catch (error) {
    // The rows themselves tell better whether there is a fault, and where.
    if (error instanceof Refusal && reach.unsurveyedCount > 0) return compile(workbook, inputs, sources);
    throw error;
  }
}

async function lower(
  formulas: FormulaCompiler,
  book: Book,
  reach: Reach,
  inputs: readonly Cell[],
  sources: readonly Source[],
): Promise<Compiled> {
  const { workbook } = book;
  const { terms, algebra, fallback } = formulas;
  const start = await withSheets(workbook, () =>
    inputs.map((input, node) => startOf(input, node, book, formulas)),
  );
  for (const input of inputs) {
    if (reach.hasFormula(input)) await terms.withSheets(() => requireIndependent(input, formulas, workbook));
  }
  const results: Entry[][][] = [];
  for (const source of sources) {
    const grid = await terms.withSheets(() => gridOf(source, formulas));
    results.push(entriesOf(grid, formulas));
  }
  if (fallback.roams) await book.load(workbook.sheets.keys());
  algebra.graph.endForecast();
  algebra.graph.share();
  return compiledOf(algebra.graph, results, start);
}

/** Apart from `compile`, so that its closure doesn't keep each cell's term in memory. */
function compiledOf(graph: GraphBuilder, results: Compiled["results"], start: readonly number[]): Compiled {
  return {
    ...programOf(graph),
    results,
    start,
    firstError: (point, outputs) => firstFault(graph.asWritten, point, outputs),
  };
}

function startOf(
  { sheet, row, column }: Cell,
  node: number,
  book: Book,
  { algebra, checker }: FormulaCompiler,
): number {
  const value = unlessRefused(() => book.present.value(sheet, row, column));
  if (typeof value !== "number") checker.inputsDiffer = true;
  const start = numberOf(value ?? 0) || 0;
  algebra.present.set(node, start);
  return start;
}

function requireIndependent(input: Cell, formulas: FormulaCompiler, workbook: Workbook): void {
  if (movingIn(formulas.cell(input), formulas.terms).length > 0) throw dependentInput(input, workbook);
}

function gridOf(source: Source, formulas: FormulaCompiler): Grid {
  if (!("tree" in source)) return areaGrid(source, formulas);
  const result = formulas.tree(source.tree, source.cell);
  return result instanceof Grid ? result : Grid.single(result);
}

function areaGrid(area: Area, { terms }: FormulaCompiler): Grid {
  const used = terms.clip(area) ?? { ...area, bottom: area.top, right: area.left };
  const rows = height(area) === MAX_ROWS ? used.bottom + 1 : height(area);
  const columns = width(area) === MAX_COLUMNS ? used.right + 1 : width(area);
  terms.settle(area);
  const { sheet, top, left } = area;
  return new Grid(rows, columns, (row, column) => terms.value(sheet, top + row, left + column)).stored();
}

function entriesOf(grid: Grid, { algebra }: FormulaCompiler): Entry[][] {
  const entryOf = (term: Term) => ({
    node: algebra.node(term),
    moving: isMoving(term),
    value: algebra.presentValue(term),
  });
  return Array.from({ length: grid.rows === MAX_ROWS ? grid.distinctRows : grid.rows }, (_, row) =>
    Array.from({ length: grid.columns }, (_, column) => entryOf(grid.at(row, column))),
  );
}
