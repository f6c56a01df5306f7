import type { Cell } from "../../address.js";
import { Grid } from "../../grid.js";
import type { Scalar } from "../../values.js";
import { Op } from "../graph.js";
import type { Book } from "../survey/book.js";
import { agree, leeway, roughlyAgree } from "./agreement.js";
import type { Algebra } from "./algebra.js";
import { mismatch } from "./refusals.js";
import type { Moving } from "./term.js";

/** Holds each moving cell, at the inputs' present values, against the value that Excel gave it. */
export class Checker {
  /** Whether some input holds no number. We take it as 0, where Excel's AVERAGE, say, passes over it. */
  inputsDiffer = false;

  constructor(
    private readonly book: Book,
    private readonly algebra: Algebra,
  ) {}

  /** @param home the cell whose formula fills `place`. */
  checkMoving(term: Moving, place: Cell, home: Cell): Moving {
    const { algebra } = this;
    const saved = this.book.workbook.value(place.sheet, place.row, place.column);
    const ours = algebra.presentValue(term);
    if (saved === undefined || saved === ours) return term;
    const areNumbers = typeof ours === "number" && typeof saved === "number";
    if (!agree(ours, saved) && !(areNumbers && Math.abs(ours - saved) <= leeway(term.node, home, algebra))) {
      this.checkAgain(ours, saved, place, home);
    } else if (areNumbers && algebra.graph.op(term.node) > Op.Constant) {
      // The cells downstream start from Excel's value too, so differences never build up.
      algebra.present.set(term.node, saved);
    }
    return term;
  }

  /** Refuses a difference, unless it comes only of the inputs that hold no number. */
  checkAgain(ours: Scalar, saved: Scalar, place: Cell, home: Cell): void {
    const { present, workbook } = this.book;
    if (!this.inputsDiffer) throw mismatch(place, ours, saved, workbook);
    const result = present.evaluator.formulaResult(home);
    const again =
      result instanceof Grid ? result.stretchedAt(place.row - home.row, place.column - home.column) : result;
    if (!roughlyAgree(again, saved)) throw mismatch(place, again, saved, workbook);
  }
}
