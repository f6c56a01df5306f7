import { Refusal } from "../formula/refusal.js";
import { MAX_UNZIPPED_BYTES, tooLarge } from "./archive.js";

const MAX_FORMULA_CELLS = 5_000_000;

/** A few bytes of a file can stand for a long shared formula or a vast array, so those have limits of their own. */
export class Allowance {
  private characters = 0;
  private cells = 0;

  take(characters: number, cells: number): void {
    if ((this.characters += characters) > MAX_UNZIPPED_BYTES) throw tooLarge();
    if ((this.cells += cells) <= MAX_FORMULA_CELLS) return;
    throw new Refusal(
      `The workbook is too large: formulas fill more than ${MAX_FORMULA_CELLS.toLocaleString("en")} cells. ` +
        "Save a copy without the sheets that the model doesn't use.",
    );
  }
}
