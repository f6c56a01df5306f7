import { areaOf, type Cell, cellsOf, height, width } from "../../formula/workbook/address.js";
import { Grid } from "../../formula/values/grid.js";
import { type Scalar, SPILL } from "../../formula/values/scalar.js";
import { isLeaf } from "../../ir/graph.js";
import type { Book } from "../dependencies/book.js";
import { agree, leeway, roughlyAgree } from "./agreement.js";
import type { Algebra } from "./algebra.js";
import { mayMove } from "./moving-parts.js";
import { mismatch, outgrows } from "./lowering-refusals.js";
import { Moving, type Term } from "./term.js";
import type { Terms } from "./terms.js";

/** Holds each lowered cell, at the inputs' present values, against the value that Excel gave it. */
export class Checker {
  /** Whether some input holds no number. We take it as 0, where Excel's AVERAGE, say, passes over it. */
  inputsDiffer = false;

  constructor(
    private readonly book: Book,
    private readonly algebra: Algebra,
    private readonly terms: Terms,
  ) {}

  /**
   * The terms of the cells that a formula fills. Where they are fixed, Excel's values stand.
   * @param result is undefined for a fixed formula that we can't calculate.
   */
  checked(home: Cell, result: Term | Grid | undefined): Term | Grid {
    const { area } = this.book.workbook.formula(home.sheet, home.row, home.column)!;
    if (!area && !(result instanceof Grid)) return this.checkedTerm(result, home, home);
    const grid = result instanceof Grid ? result : Grid.single(result ?? null);
    const filled = area ?? areaOf(home);
    if (grid.rows > height(filled) || grid.columns > width(filled)) return this.blockedSpill(home);
    const terms = Array.from(cellsOf(filled), (place) => {
      const [row, column] = [place.row - home.row, place.column - home.column];
      const term = row < grid.rows && column < grid.columns ? grid.at(row, column) : null;
      return this.checkedTerm(result === undefined ? result : term, place, home);
    });
    return Grid.of(height(filled), width(filled), terms);
  }

  /** As `checked`, for one cell, but undefined unless Excel's value agrees with no need of a closer look. */
  ifPlainlyRight(term: Term, cell: Cell): Term | undefined {
    const saved = this.terms.saved(cell, term);
    if (saved === undefined) return term;
    if (!(term instanceof Moving)) return roughlyAgree(term, saved) ? saved : undefined;
    return this.confirms(term, saved) ? term : undefined;
  }

  /** Whether Excel's value of a moving term is ours with no need of a closer look. */
  confirms(term: Moving, saved: Scalar): boolean {
    const ours = this.algebra.presentValue(term);
    if (ours === saved) return true;
    const agrees = agree(ours, saved);
    if (agrees) this.adopt(term, ours, saved);
    else this.terms.markUnrepeatable();
    return agrees;
  }

  /** A spill that has no room is an error at every point; one that was never recorded is refused. */
  private blockedSpill(home: Cell): Term {
    this.terms.markUnrepeatable();
    if (this.book.present.value(home.sheet, home.row, home.column) === SPILL) return SPILL;
    throw outgrows(home, this.book.workbook);
  }

  private checkedTerm(term: Term | undefined, place: Cell, home: Cell): Term {
    if (term === undefined) {
      this.terms.markUnrepeatable();
      return this.book.present.value(place.sheet, place.row, place.column);
    }
    const saved = this.terms.saved(place, term);
    if (saved === undefined) return term;
    if (term instanceof Moving) this.checkMoving(term, saved, place, home);
    return term instanceof Moving ? term : this.checkedFixed(term, saved, place, home);
  }

  private checkMoving(term: Moving, saved: Scalar, place: Cell, home: Cell): void {
    if (this.confirms(term, saved)) return;
    const { algebra } = this;
    const ours = algebra.presentValue(term);
    const areNumbers = typeof ours === "number" && typeof saved === "number";
    if (areNumbers && Math.abs(ours - saved) <= leeway(term.node, home, algebra)) {
      this.adopt(term, ours, saved);
    } else if (!this.comesOfInputs(saved, place, home))
      throw mismatch(place, ours, saved, this.book.workbook);
  }

  /** The cells downstream start from Excel's value too, so differences never build up. */
  private adopt({ node }: Moving, ours: Scalar, saved: Scalar): void {
    const { graph, present } = this.algebra;
    if (typeof ours === "number" && typeof saved === "number" && !isLeaf(graph.op(node)))
      present.set(node, saved);
  }

  private checkedFixed(ours: Scalar, saved: Scalar, place: Cell, home: Cell): Scalar {
    const { book } = this;
    if (roughlyAgree(ours, saved)) return saved;
    this.terms.markUnrepeatable();
    // COUNT of the inputs, say, is fixed, but at another value than it has while they are blank.
    if (this.comesOfInputs(saved, place, home)) return ours;
    // Had we picked a fixed cell where Excel picks a moving one, only this would tell.
    if (this.inputsDiffer || mayMove(book.tree(home), home, book.references, this.terms)) {
      throw mismatch(place, ours, saved, book.workbook);
    }
    return saved;
  }

  /** Whether a difference goes away once the inputs that hold no number are taken as they are. */
  private comesOfInputs(saved: Scalar, place: Cell, home: Cell): boolean {
    if (!this.inputsDiffer) return false;
    const result = this.book.present.evaluator.formulaResult(home);
    const isGrid = result instanceof Grid;
    return roughlyAgree(
      isGrid ? result.stretchedAt(place.row - home.row, place.column - home.column) : result,
      saved,
    );
  }
}
