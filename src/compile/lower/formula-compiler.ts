import {
  type Area,
  areaOf,
  type Cell,
  formatCell,
  height,
  MAX_COLUMNS,
  MAX_ROWS,
  width,
} from "../../formula/workbook/address.js";
import { Calendar } from "../../formula/values/calendar.js";
import { Evaluator } from "../../formula/evaluate/evaluator.js";
import { refusingAt } from "../../formula/evaluate/refusals.js";
import { siteOf } from "../../formula/evaluate/value.js";
import { Grid } from "../../formula/values/grid.js";
import { Refusal } from "../../formula/refusal.js";
import type { Expression } from "../../formula/syntax/expression.js";
import { Unsupported } from "../../formula/unsupported.js";
import { numberOf } from "../../ir/as-number.js";
import type { GraphBuilder } from "../../ir/builder.js";
import { Op } from "../../ir/graph.js";
import { MOST_GRAPH_ITEMS, tooLarge } from "../limits.js";
import type { Book } from "../dependencies/book.js";
import { unlessRefused } from "../dependencies/targets.js";
import { Algebra } from "./algebra.js";
import { Checker } from "./checker.js";
import { InterpreterFallback } from "./interpreter-fallback.js";
import { Lowerer } from "./lowerer.js";
import { hasMovingPart } from "./moving-parts.js";
import { PlainCells } from "./plain-cells.js";
import { random } from "./lowering-refusals.js";
import { isMoving, isNumeric, Moving, type Term, UNLOWERABLE } from "./term.js";
import type { LoweredEntry, Terms, Ways } from "./terms.js";

/** Lowers the formulas of one model into its graph. */
export class FormulaCompiler {
  readonly terms: Terms;
  readonly algebra: Algebra;
  readonly fallback: InterpreterFallback;
  readonly checker: Checker;
  private readonly lowerer: Lowerer;
  private readonly evaluator: Evaluator;

  /** @param fallible is the algebra's, if the graph has nodes already. */
  constructor(
    private readonly book: Book,
    inputs: readonly Cell[],
    graph: GraphBuilder,
    makeTerms: (ways: Ways) => Terms,
    fallible?: Uint8Array<ArrayBuffer>,
  ) {
    const { workbook } = book;
    this.terms = makeTerms({
      plainly: (cell) => plainCells.lower(cell),
      generally: (cell) => this.checker.checked(cell, this.cell(cell)),
      source: (source) =>
        this.entriesOf("tree" in source ? this.treeGrid(source.tree, source.cell) : this.areaGrid(source)),
    });
    this.algebra = new Algebra(
      graph,
      Calendar.of(workbook.settings.date1904),
      () => {
        const home = this.algebra.graph.currentCell ?? inputs[0];
        throw tooLarge("more than # steps of arithmetic", MOST_GRAPH_ITEMS, home, workbook);
      },
      fallible,
    );
    this.fallback = new InterpreterFallback(book, this.terms, this.algebra);
    this.lowerer = new Lowerer(book, this.terms, this.algebra, this.fallback);
    this.evaluator = new Evaluator(workbook, this.terms);
    this.checker = new Checker(book, this.algebra, this.terms);
    const plainCells = new PlainCells(book, this.algebra, this.checker, this.terms);
  }

  /** Gives the inputs their present values, and gives those; 0 for one that holds no number. */
  startAt(inputs: readonly Cell[]): number[] {
    return inputs.map(({ sheet, row, column }, node) => {
      const value = unlessRefused(() => this.book.present.value(sheet, row, column));
      if (typeof value !== "number") this.checker.inputsDiffer = true;
      const start = numberOf(value ?? 0) || 0;
      this.algebra.present.set(node, start);
      return start;
    });
  }

  private entriesOf(grid: Grid): LoweredEntry[][] {
    const { algebra } = this;
    const entryOf = (term: Term) => ({
      node: algebra.node(term),
      moving: isMoving(term),
      value: algebra.presentValue(term),
      term,
    });
    return Array.from({ length: grid.rows === MAX_ROWS ? grid.distinctRows : grid.rows }, (_, row) =>
      Array.from({ length: grid.columns }, (_, column) => entryOf(grid.at(row, column))),
    );
  }

  private areaGrid(area: Area): Grid {
    const { terms } = this;
    const used = terms.clip(area) ?? { ...area, bottom: area.top, right: area.left };
    const rows = height(area) === MAX_ROWS ? used.bottom + 1 : height(area);
    const columns = width(area) === MAX_COLUMNS ? used.right + 1 : width(area);
    terms.settle(area);
    const { sheet, top, left } = area;
    return new Grid(rows, columns, (row, column) => terms.value(sheet, top + row, left + column)).stored();
  }

  private treeGrid(tree: Expression, home: Cell): Grid {
    const result = this.tree(tree, home);
    return result instanceof Grid ? result : Grid.single(result);
  }

  /** A tree as an array formula in `home`. */
  private tree(tree: Expression, home: Cell): Term | Grid {
    const site = siteOf(home);
    const calculate = (evaluator: Evaluator) => evaluator.contents(tree, site);
    return this.within(home, () => {
      try {
        const result = this.lowerer.operand(this.lowerer.walk(tree, site), site);
        return this.withExceptions(result instanceof Grid ? result.stored() : result, tree, home, calculate);
      } catch (error) {
        if (error !== UNLOWERABLE) throw error;
        return this.fallback.formula(tree, home, calculate);
      }
    });
  }

  /** What a cell's formula puts on the sheet; undefined if we can't calculate it, but nothing in it moves. */
  cell(cell: Cell): Term | Grid | undefined {
    const formula = this.book.workbook.formula(cell.sheet, cell.row, cell.column)!;
    const tree = this.book.tree(cell);
    const site = siteOf(cell, formula.kind);
    const calculate = (evaluator: Evaluator) =>
      evaluator.asResult(evaluator.evaluate(tree, site), formula, cell);
    return this.within(cell, () => {
      try {
        const value = this.lowerer.walk(tree, site);
        const isOneTerm = value instanceof Moving && !formula.area;
        const result = this.shown(isOneTerm ? value : this.evaluator.asResult(value, formula, cell));
        return this.withExceptions(result, tree, cell, calculate);
      } catch (error) {
        if (error instanceof Unsupported) {
          if (!this.checker.inputsDiffer && !hasMovingPart(tree, cell, this.lowerer, this.terms))
            return undefined;
          throw random(cell, tree, this.book.workbook) ?? error;
        }
        if (error !== UNLOWERABLE) throw error;
        return this.fallback.formula(tree, cell, calculate, shapeOf(formula.area ?? areaOf(cell)));
      }
    });
  }

  /** A formula's lowered result, except where a rule has left it to the general evaluator. */
  private withExceptions(
    result: Term | Grid,
    tree: Expression,
    home: Cell,
    calculate: (evaluator: Evaluator) => Term | Grid,
  ): Term | Grid {
    const { algebra, lowerer } = this;
    if (lowerer.exceptions.length === 0) return result;
    if (!(result instanceof Moving) || !isNumeric(result)) throw UNLOWERABLE;
    const conditions = lowerer.exceptions.map((holds) =>
      algebra.canFail(holds) ? algebra.choose(Op.IfError, [holds, false], "logical") : holds,
    );
    const isException = algebra.fold(Op.Max, conditions) as Moving;
    const exact = this.fallback.exception(tree, home, calculate, isException, result.kind);
    return algebra.either(isException, exact, result, result.kind);
  }

  private within<Result>(home: Cell, work: () => Result): Result {
    const { graph } = this.algebra;
    const outer = graph.currentCell;
    const outerExceptions = this.lowerer.exceptions;
    graph.currentCell = home;
    this.lowerer.exceptions = [];
    try {
      return refusingAt(home, this.book.workbook, work);
    } catch (error) {
      // A defined name that can't be read has no cell of its own.
      if (!(error instanceof Refusal) || error.cell) throw error;
      throw new Refusal(`${formatCell(home, this.book.workbook.sheets)}: ${error.message}`, home, true);
    } finally {
      graph.currentCell = outer;
      this.lowerer.exceptions = outerExceptions;
    }
  }

  private shown(result: Term | Grid): Term | Grid {
    const { algebra } = this;
    return result instanceof Grid
      ? result.map((term) => algebra.withoutBlank(term)).stored()
      : algebra.withoutBlank(result);
  }
}

const shapeOf = (area: Area) => ({ rows: height(area), columns: width(area) });
