import type { Expression } from "../../formula/syntax/expression.js";

const isDigit = (code: number) => code >= 48 && code <= 57;

/** Formulas down one column that have the same tree. Their texts differ only in the numbers of relative rows. */
export class Fill {
  /** The first formula's text, cut at its relative rows. Null until a second formula shows which those are. */
  private pieces: string[] | null = null;
  private readonly rowOffsets: number[] = [];

  constructor(
    readonly tree: Expression,
    private readonly text: string,
    private readonly row: number,
  ) {}

  /** Whether the formula in this row is one of the fill, which is far quicker to see than to parse it. */
  has(text: string, row: number): boolean {
    const { pieces, rowOffsets } = this;
    if (!pieces) return false;
    let at = 0;
    for (let piece = 0; text.startsWith(pieces[piece], at); piece++) {
      at += pieces[piece].length;
      if (piece === rowOffsets.length) return at === text.length;
      let number = 0;
      while (at < text.length && isDigit(text.charCodeAt(at)))
        number = 10 * number + text.charCodeAt(at++) - 48;
      if (number !== row + rowOffsets[piece]) return false;
    }
    return false;
  }

  /** Takes another row's formula, which has the same tree. */
  learn(text: string, row: number): void {
    if (this.pieces) return;
    const [ours, theirs] = [this.text.split(/(\d+)/), text.split(/(\d+)/)];
    const pieces = [""];
    const rowOffsets: number[] = [];
    for (const [at, part] of ours.entries()) {
      if (part === theirs[at]) pieces[pieces.length - 1] += part;
      else if (Number(part) - this.row !== Number(theirs[at]) - row) return;
      else rowOffsets[pieces.push("") - 2] = Number(part) - this.row;
    }
    this.pieces = pieces;
    this.rowOffsets.push(...rowOffsets);
  }
}
