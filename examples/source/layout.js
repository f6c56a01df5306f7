import { formatCell, parseCell } from "../../src/formula/workbook/address.js";

/** Cells from rows that start at `corner`. In a formula, "#" stands for its own row's number. */
export function block(corner, rows) {
  const { row: top, column: left } = parseCell(corner, 0);
  const cells = {};
  rows.forEach((contents, down) =>
    contents.forEach((content, across) => {
      const row = top + down;
      const isFormula = typeof content === "string" && content.startsWith("=");
      if (content !== null)
        cells[formatCell({ sheet: 0, row, column: left + across })] = isFormula
          ? content.replaceAll("#", row + 1)
          : content;
    }),
  );
  return cells;
}

/** A workbook of one sheet, with a title in A1 and a line about it in A2. */
export function example({ sheet, title, about, blocks, styles, widths, names }) {
  const cells = Object.assign(
    { A1: title, A2: about },
    ...Object.entries(blocks).map((entry) => block(...entry)),
  );
  return {
    sheets: { [sheet]: cells },
    names,
    looks: { [sheet]: { widths: { A: 26, ...widths }, styles: { A1: "title", A2: "note", ...styles } } },
  };
}

/** Made-up data that is the same on every build: `draw(low, high, decimals)`. */
export function drawing(seed) {
  return (low, high, decimals = 0) => {
    seed = (seed * 48271) % 2147483647;
    return Number((low + ((high - low) * seed) / 2147483647).toFixed(decimals));
  };
}
