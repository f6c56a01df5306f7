import { areaOf, type Cell } from "../formula/workbook/address.js";
import { withSheets } from "../formula/evaluate/loading.js";
import { Refusal } from "../formula/refusal.js";
import type { ErrorValue } from "../formula/values/scalar.js";
import type { Workbook } from "../formula/workbook/workbook.js";
import type { Analysis } from "../ir/analysis/curvature/prove.js";
import { GraphBuilder } from "../ir/builder.js";
import type { RowFinder } from "./vectorise/filled-rows.js";
import { MOST_GRAPH_ITEMS } from "./limits.js";
import { FormulaCompiler } from "./lower/formula-compiler.js";
import { movingIn } from "./lower/moving-parts.js";
import { dependentInput } from "./lower/lowering-refusals.js";
import { Terms, type Ways } from "./lower/terms.js";
import type { Program } from "../ir/program.js";
import { firstFault } from "../ir/vm/fault.js";
import { programOf } from "../ir/vm/runner.js";
import type { Entry, Source } from "./source.js";
import { Book } from "./dependencies/book.js";
import { Reach } from "./dependencies/reach.js";

export type { Entry };

export interface Compiled extends Program {
  /** By source, row and column. Whole columns and rows stop where the sheet's contents do. */
  readonly results: readonly (readonly (readonly Entry[])[])[];
  /** The inputs' present values; 0 for one that holds no number. Input i is node i. */
  readonly start: readonly number[];
  /** Only in a model that is kept: a place for the last analysis of it, whatever its data then were. */
  readonly proofs?: { last?: Analysis };
  /** Where the error starts, for the first of these outputs that has no value at this point. */
  firstError(point: ArrayLike<number>, outputs: readonly number[]): { cell: Cell; error: ErrorValue } | null;
}

/** Watches a compilation, so as to repeat it on other data. */
export interface Recorder {
  /** Null if it has no wish to. */
  termsFor(reach: Reach, graph: GraphBuilder, ways: Ways): Terms | null;
  finish(formulas: FormulaCompiler): void;
}

const MOST_EXPECTED_PER_CELL = 24;

/** How many nodes to expect of all the cells, from how many some of them have made. At first it is a modest guess. */
function forecast(size: number, lowered: number, cells: number): number {
  if (size === 0) return 10 * Math.min(cells, 150) + 16;
  return Math.min(
    Math.ceil(1.05 * Math.min(size / (lowered + 1), MOST_EXPECTED_PER_CELL) * cells),
    MOST_GRAPH_ITEMS / 2,
  );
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
  recorder?: Recorder,
): Promise<Compiled> {
  const book = Book.of(workbook);
  const reach = await Reach.of(book, inputs, [...sources, ...inputs.map(areaOf)], {
    wary: true,
    findRows,
  });
  const cells = reach.cellCount + reach.unsurveyedCount;
  const graph: GraphBuilder = new GraphBuilder(
    inputs.length,
    (size) => inputs.length + forecast(size, size && formulas.terms.loweredCount, cells),
  );
  const formulas = new FormulaCompiler(
    book,
    inputs,
    graph,
    (ways) => recorder?.termsFor(reach, graph, ways) ?? new Terms(book, reach, inputs, ways),
  );
  try {
    const compiled = await lower(formulas, book, reach, inputs, sources);
    recorder?.finish(formulas);
    return compiled;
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
  const start = await withSheets(workbook, () => formulas.startAt(inputs));
  for (const input of inputs) {
    if (reach.hasFormula(input)) await terms.withSheets(() => requireIndependent(input, formulas, workbook));
  }
  const results: Entry[][][] = [];
  for (const source of sources) results.push(await terms.withSheets(() => terms.lower.source(source)));
  if (fallback.roams) await book.load(workbook.sheets.keys());
  algebra.graph.endForecast();
  algebra.graph.share();
  return compiledOf(programOf(algebra.graph), results, start);
}

/** Apart from `compile`, so that its closure doesn't keep each cell's term in memory. */
export function compiledOf(
  program: Program,
  results: Compiled["results"],
  start: readonly number[],
): Compiled {
  const { asWritten } = program.graph;
  return {
    ...program,
    results,
    start,
    firstError: (point, outputs) => firstFault(asWritten, point, outputs),
  };
}

function requireIndependent(input: Cell, formulas: FormulaCompiler, workbook: Workbook): void {
  if (movingIn(formulas.cell(input), formulas.terms).length > 0) throw dependentInput(input, workbook);
}
