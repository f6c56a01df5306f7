import { tokenize, tokenTypes } from "@borgar/fx/xlsx";
import { columnIndex, columnName, MAX_COLUMNS, MAX_ROWS, type Cell } from "../formula/workbook/address.js";

/** Text that stays as it is, or a row or column that keeps its distance from the formula's cell. */
type Piece = string | { readonly isRow: boolean; readonly offset: number };

function piecesOf(address: string, home: Cell): Piece[] {
  const start = address.lastIndexOf("!") + 1;
  const parts = address.slice(start).match(/\$?[A-Z]+|\$?\d+|./gi) ?? [];
  const pieces = parts.map((part): Piece => {
    if (/^\d/.test(part)) return { isRow: true, offset: Number(part) - 1 - home.row };
    return /^[A-Z]/i.test(part) ? { isRow: false, offset: columnIndex(part) - home.column } : part;
  });
  return [address.slice(0, start), ...pieces];
}

/** A file writes a filled formula once, in its first cell. This gives its text in any cell of the fill. */
export function sharedFormula(text: string, home: Cell): (cell: Cell) => string {
  const pieces = tokenize(text).flatMap(({ type, value }) =>
    type === tokenTypes.REF_RANGE || type === tokenTypes.REF_BEAM ? piecesOf(value, home) : value,
  );
  return ({ row, column }) =>
    pieces
      .map((piece) => {
        if (typeof piece === "string") return piece;
        if (piece.isRow) return ((row + piece.offset + MAX_ROWS) % MAX_ROWS) + 1;
        return columnName((column + piece.offset + MAX_COLUMNS) % MAX_COLUMNS);
      })
      .join("");
}
