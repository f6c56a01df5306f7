import {
  areaOf,
  contains,
  MAX_COLUMNS,
  MAX_ROWS,
  type Area,
  type Cell,
} from "../../formula/workbook/address.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { keyOf } from "../cells.js";
import { quoted } from "../wording.js";
import { isValue, type Findings, type Item, type Table } from "./table.js";

const MOST_LISTED = 200;

export interface PassedOver {
  readonly address: string;
  /** What it holds, as a message shows it. */
  readonly text: string;
  /** A few words, such as "a note". */
  readonly why: string;
}

/** What a user should know of the constraint range besides the constraints, as plain data. */
export interface RangeReport {
  /** The first of the numbers, notes and formulas beside moving cells that are no part of any constraint. */
  readonly passedOver: readonly PassedOver[];
  /** A cell just outside the range whose row, or column, looks like one more constraint. */
  readonly justOutside: string | null;
}

export async function reportOn(areas: readonly Area[], found: Findings): Promise<RangeReport> {
  const { attempt } = found;
  const passedOver = [...found.passedOver]
    .sort(([a], [b]) => keyOf(a.cell) - keyOf(b.cell))
    .slice(0, MOST_LISTED)
    .map(([{ cell, value }, why]) => ({ address: attempt.address(cell), text: quoted(value), why }));
  const outside = await justOutside(areas, found);
  return { passedOver, justOutside: outside && attempt.address(outside) };
}

async function justOutside(areas: readonly Area[], { attempt, tables }: Findings): Promise<Cell | null> {
  const likely = tables
    .flatMap((table) => [-1, -2, table.lines, table.lines + 1].flatMap((line) => subjectsOn(table, line)))
    .filter(({ cell }) => !areas.some((area) => contains(area, cell)));
  if (!likely.length) return null;
  const sources = likely.map(({ cell }) => areaOf(cell));
  const moving = await movingCells(attempt.workbook, attempt.inputs, sources);
  return likely.find(({ cell, input }) => input || moving.has(cell))?.cell ?? null;
}

/** The cells of a line outside the table that would be constrained if it were inside, and they moved. */
function subjectsOn(table: Table, line: number): Item[] {
  const first = table.near(line, 0)?.cell;
  if (!first || first.row >= MAX_ROWS || first.column >= MAX_COLUMNS) return [];
  const items = table.line(line);
  const like = table.limitsOn(line < 0 ? 0 : table.lines - 1);
  const isAlike = (place: number) =>
    like.some(
      ({ subject, place: limit }) =>
        table.placeOf(subject.cell) === place && items[limit].kind === "fixed" && !items[limit].formula,
    );
  return items.filter((item, place) => {
    if (item.kind === "condition") return item.formula;
    const hasSign = [-1, 1].some((step) => items[place + step]?.relation);
    return (
      isValue(item) &&
      (item.formula || item.input) &&
      (hasSign || (!table.hasOperator(line < 0 ? 0 : table.lines - 1) && isAlike(place)))
    );
  });
}
