import { type Area, areaOf, type Cell, cellsOf, height, width } from "../../address.js";
import { Calendar } from "../../calendar.js";
import { Evaluator } from "../../evaluate/evaluator.js";
import { refusingAt } from "../../evaluate/refusals.js";
import { Lambda, siteOf, type Value } from "../../evaluate/value.js";
import { findFunction } from "../../functions/index.js";
import { Grid } from "../../grid.js";
import { childrenOf, type Expression } from "../../syntax.js";
import { Unsupported } from "../../unsupported.js";
import { SPILL } from "../../values.js";
import { GraphBuilder } from "../builder.js";
import { MOST_GRAPH_ITEMS, tooLarge } from "../limits.js";
import type { Book } from "../survey/book.js";
import type { Reach } from "../survey/reach.js";
import { readsOf } from "../survey/reads.js";
import { roughlyAgree } from "./agreement.js";
import { Algebra } from "./algebra.js";
import { Checker } from "./checker.js";
import { Generals } from "./generals.js";
import { Lowerer } from "./lowerer.js";
import { outgrows, random } from "./refusals.js";
import { Moving, type Term, UNLOWERABLE } from "./term.js";
import { Terms } from "./terms.js";

/** Lowers the formulas of one model into its graph. */
export class Formulas {
  readonly terms: Terms;
  readonly algebra: Algebra;
  readonly generals: Generals;
  readonly checker: Checker;
  private readonly lowerer: Lowerer;
  private readonly evaluator: Evaluator;
  private home: Cell;

  constructor(
    private readonly book: Book,
    reach: Reach,
    inputs: readonly Cell[],
  ) {
    const { workbook } = book;
    this.home = inputs[0];
    this.algebra = new Algebra(
      new GraphBuilder(inputs.length),
      Calendar.of(workbook.settings.date1904),
      () => {
        throw tooLarge("more than # steps of arithmetic", MOST_GRAPH_ITEMS, this.home, workbook);
      },
    );
    this.terms = new Terms(book, reach, inputs, (cell) => this.checked(cell));
    this.generals = new Generals(book, this.terms, this.algebra);
    this.lowerer = new Lowerer(book, this.terms, this.algebra, this.generals);
    this.evaluator = new Evaluator(workbook, this.terms);
    this.checker = new Checker(book, this.algebra);
  }

  /** A tree as an array formula in `home`. */
  tree(tree: Expression, home: Cell): Term | Grid {
    const site = siteOf(home);
    return this.within(home, () => {
      try {
        const result = this.lowerer.operand(this.lowerer.walk(tree, site), site);
        return result instanceof Grid ? result.stored() : result;
      } catch (error) {
        if (error !== UNLOWERABLE) throw error;
        return this.generals.formula(tree, home, (evaluator) => evaluator.contents(tree, site));
      }
    });
  }

  /** What a cell's formula puts on the sheet; undefined if we can't calculate it, but nothing in it moves. */
  cell(cell: Cell): Term | Grid | undefined {
    const formula = this.book.workbook.formula(cell.sheet, cell.row, cell.column)!;
    const tree = this.book.tree(cell);
    const site = siteOf(cell, formula.kind);
    return this.within(cell, () => {
      try {
        return this.shown(this.evaluator.asResult(this.lowerer.walk(tree, site), formula, cell));
      } catch (error) {
        if (error instanceof Unsupported) {
          if (!this.moves(tree, cell)) return undefined;
          throw random(cell, tree, this.book.workbook) ?? error;
        }
        if (error !== UNLOWERABLE) throw error;
        const calculate = (evaluator: Evaluator) =>
          evaluator.asResult(evaluator.evaluate(tree, site), formula, cell);
        return this.generals.formula(tree, cell, calculate, shapeOf(formula.area ?? areaOf(cell)));
      }
    });
  }

  /** A cell's terms, held against Excel's values. Where they are fixed, Excel's values stand. */
  private checked(cell: Cell): Term | Grid {
    const result = this.cell(cell);
    const { workbook, present } = this.book;
    const { area } = workbook.formula(cell.sheet, cell.row, cell.column)!;
    const settle = (term: Term | undefined, place: Cell): Term => {
      if (term instanceof Moving) return this.checker.checkMoving(term, place, cell);
      const saved = workbook.value(place.sheet, place.row, place.column);
      if (term === undefined) return present.value(place.sheet, place.row, place.column);
      if (saved === undefined) return term;
      // Had we picked a fixed cell where Excel picks a moving one, only this would tell.
      if (!roughlyAgree(term, saved) && this.mayMove(this.book.tree(cell), cell))
        this.checker.checkAgain(term, saved, place, cell);
      return saved;
    };
    if (!area && !(result instanceof Grid)) return settle(result, cell);
    const grid = result instanceof Grid ? result : Grid.single(result ?? null);
    const filled = area ?? areaOf(cell);
    if (grid.rows > height(filled) || grid.columns > width(filled)) return this.blockedSpill(cell);
    const terms = [...cellsOf(filled)].map((place) => {
      const [row, column] = [place.row - cell.row, place.column - cell.column];
      const isInside = row < grid.rows && column < grid.columns;
      return settle(result === undefined ? result : isInside ? grid.at(row, column) : null, place);
    });
    return Grid.of(height(filled), width(filled), terms);
  }

  /** A spill that has no room is an error at every point; one that was never recorded is refused. */
  private blockedSpill(cell: Cell): Term {
    const value = this.book.present.value(cell.sheet, cell.row, cell.column);
    if (value === SPILL) return value;
    throw outgrows(cell, this.book.workbook);
  }

  private within<Result>(home: Cell, work: () => Result): Result {
    const { graph } = this.algebra;
    const outer = this.home;
    graph.currentCell = this.home = home;
    try {
      return refusingAt(home, this.book.workbook, work);
    } finally {
      graph.currentCell = this.home = outer;
    }
  }

  private shown(result: Term | Grid): Term | Grid {
    const { algebra } = this;
    return result instanceof Grid
      ? result.map((term) => algebra.withoutBlank(term)).stored()
      : algebra.withoutBlank(result);
  }

  /** Whether anything moves in a formula that has a part which we can't calculate. */
  private moves(tree: Expression, home: Cell): boolean {
    const parts = [tree];
    for (const part of parts) {
      let value: Value;
      try {
        value = this.lowerer.walk(part, siteOf(home));
      } catch (error) {
        if (error === UNLOWERABLE) return true;
        if (!(error instanceof Unsupported)) throw error;
        if (this.isSumOfParts(part, home)) parts.push(...childrenOf(part));
        else if (this.mayMove(part, home)) return true;
        continue;
      }
      if (value instanceof Lambda ? this.mayMove(part, home) : this.generals.movingIn(value).length > 0)
        return true;
    }
    return false;
  }

  /** Whether a node reads nothing but what its children give it. */
  private isSumOfParts(node: Expression, home: Cell): boolean {
    const { references } = this.book;
    if (readsOf(node, home, references).dynamic.includes(node)) return false;
    if (node.kind !== "call") return node.kind === "unary" || node.kind === "binary";
    return !!findFunction(node.name) || !references.definition({ name: node.name, sheet: null }, home);
  }

  private mayMove(tree: Expression, home: Cell): boolean {
    const { areas, dynamic } = readsOf(tree, home, this.book.references);
    return dynamic.length > 0 || areas.some((area) => this.terms.movingIn(area).length > 0);
  }
}

const shapeOf = (area: Area) => ({ rows: height(area), columns: width(area) });
