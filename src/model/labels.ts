import { cellCount, cellKey, parseAddress, type Cell } from "../formula/workbook/address.js";
import type { Workbook } from "../formula/workbook/workbook.js";
import { keyOf, perWorkbook, shownIn } from "./cells.js";
import { relationIn } from "./constraints/words.js";
import { shortened, type Viewpoint } from "./wording.js";

const MOST_CHARACTERS = 60;
/** How many cells we look across for a label. */
const REACH = 24;

const namesByCell = perWorkbook(({ names, sheets }) => {
  const found = new Map<number, string>();
  for (const { name, formula, sheet } of names) {
    if (/^(solver_|opensolver_|_xl|print_)/i.test(name) || !/\$[A-Z]+\$\d+$/i.test(formula)) continue;
    const area = parseAddress(formula, sheets, sheet ?? 0);
    if (area && cellCount(area) === 1) found.set(cellKey(area.sheet, area.top, area.left), name);
  }
  return found;
});

/** A cell's text as a label, or null if it holds anything else. */
export function asLabel(value: unknown): string | null {
  if (typeof value !== "string" || !/\p{L}|\p{So}/u.test(value) || relationIn(value)) return null;
  return shortened(value, MOST_CHARACTERS).replace(/\s*[:=]$/, "");
}

interface Sighting {
  readonly text: string;
  readonly distance: number;
}

/** The nearest text in one direction, across numbers and the one blank that a merged label leaves. */
function look(
  workbook: Workbook,
  cell: Cell,
  up: boolean,
  isInput: (cell: Cell) => boolean,
): Sighting | null {
  let pastBlank = false;
  for (let distance = 1; distance <= Math.min(REACH, up ? cell.row : cell.column); distance++) {
    const next = up ? { ...cell, row: cell.row - distance } : { ...cell, column: cell.column - distance };
    if (isInput(next)) continue;
    const value = shownIn(workbook, next);
    const text = asLabel(value);
    if (text) return { text, distance };
    if (pastBlank || (up && value === null)) break;
    pastBlank = value === null;
  }
  return null;
}

const knownHeadings = perWorkbook(() => new Map<number, string | null>());

/** The text over the run of numbers that a cell is in, however long. A filled-down list asks once for each row. */
function headingOf(workbook: Workbook, cell: Cell): string | null {
  const known = knownHeadings(workbook);
  const passed: number[] = [];
  let heading: string | null | undefined;
  for (let row = cell.row - 1; heading === undefined; row--) {
    const above = { ...cell, row };
    const value = row < 0 ? null : shownIn(workbook, above);
    heading = value === null || typeof value === "string" ? asLabel(value) : known.get(keyOf(above));
    passed.push(keyOf({ ...cell, row: row + 1 }));
  }
  for (const key of passed) known.set(key, heading);
  return heading;
}

/** A cell's defined name, else the text beside it. In a row with all the inputs, that names the row, so its heading. */
export function labelBeside(workbook: Workbook, cell: Cell, inputs: readonly Cell[] = []): string | null {
  const isRecord =
    inputs.length > 0 && inputs.every(({ sheet, row }) => sheet === cell.sheet && row === cell.row);
  const beside = look(workbook, cell, false, () => false);
  const heading = isRecord && beside?.distance !== 1 ? headingOf(workbook, cell) : null;
  return namesByCell(workbook).get(keyOf(cell)) ?? heading ?? beside?.text ?? null;
}

/** As `labelBeside`, else the text above it. */
export const labelOf = (workbook: Workbook, cell: Cell, inputs: readonly Cell[] = []): string | null =>
  labelBeside(workbook, cell, inputs) ?? headingOf(workbook, cell);

/** A row of inputs is told apart by what is above it, a column by what is beside it, and a block by both. */
function inputLabel(workbook: Workbook, cell: Cell, isInput: (cell: Cell) => boolean): string | null {
  const name = namesByCell(workbook).get(keyOf(cell));
  if (name) return name;
  const inRow = [-1, 1].some((step) => isInput({ ...cell, column: cell.column + step }));
  const inColumn = [-1, 1].some((step) => isInput({ ...cell, row: cell.row + step }));
  const beside = inRow && !inColumn ? null : look(workbook, cell, false, isInput);
  const above = inColumn && !inRow ? null : look(workbook, cell, true, isInput);
  if (beside && above && inRow) return `${beside.text}, ${above.text}`;
  // Deep inside a table, a lone input is what its column is headed.
  const heading = beside && beside.distance > 2 && !inColumn && !inRow ? headingOf(workbook, cell) : null;
  return heading ?? (beside ?? above)?.text ?? null;
}

/** A label for each input, no two alike. */
export function inputLabels(inputs: readonly Cell[], from: Viewpoint): string[] {
  const keys = new Set(inputs.map(keyOf));
  const labels: (string | null)[] = [];
  for (const cell of inputs) {
    labels.push(inputLabel(from.workbook, cell, (other) => keys.has(keyOf(other))));
  }
  const uses = new Map<string | null, number>();
  for (const label of labels) uses.set(label, (uses.get(label) ?? 0) + 1);
  return labels.map((label, at) => {
    if (label === null) return from.cell(inputs[at]);
    return uses.get(label) === 1 ? label : `${label} (${from.cell(inputs[at])})`;
  });
}

/** "Price (B2)", or "B2" where the label is no more than that. */
export function withAddress(label: string, address: string): string {
  return ` ${label} `.includes(` ${address} `) || label.includes(`(${address})`)
    ? label
    : `${label} (${address})`;
}
