import { cellCount, contains, intersect, topLeft } from "../../formula/workbook/address.js";
import { quoted } from "../wording.js";
import { cellsReadBy, repeatedBy } from "./references.js";
import { REVERSED, type Rule, type Side } from "./rule.js";
import type { Item, Table } from "./table.js";
import { Unpacking } from "./unpacking.js";
import { isComparison } from "./words.js";

/** Reads the formulas that give TRUE or FALSE. */
export async function readConditions(table: Table): Promise<void> {
  const { attempt, rules, unconstrained } = table.found;
  const seen = new Set<number>();
  for (let line = 0; line < table.lines; line++) {
    for (const item of table.line(line)) {
      if (item.kind !== "condition" || item.usedBy) continue;
      if (!item.formula) checkTyped(table, item);
      else if (checksItsLine(table, item) || checksItsLine(table.across, item)) {
        unconstrained.push(item.cell);
        table.passOver(item, "a check on its own line");
      } else {
        const spill = attempt.workbook.formula(item.cell.sheet, item.cell.row, item.cell.column)?.area;
        if (spill && cellCount(intersect(spill, table.area)!) < cellCount(spill))
          throw partOfSpill(table, item);
        const first = rules.length;
        await new Unpacking(table, item, seen).run();
        for (const rule of rules.slice(first)) noteLimit(table, item, rule);
        table.use(item);
      }
    }
  }
}

/** A test such as =B8>=0 limits the cell beside it that shows B8. */
function noteLimit(rows: Table, test: Item, { left, relation, right }: Rule): void {
  if (!right || !isComparison(relation)) return;
  const [line, place] = [rows.lineOf(test.cell), rows.placeOf(test.cell)];
  const table = rows.valueCount(line) ? rows : rows.across;
  const isOfOne = left.area !== null && cellCount(left.area) === 1;
  for (const item of table === rows ? rows.line(line) : [rows.at(line - 1, place)]) {
    if (item?.kind !== "moving" || (table !== rows && (!isOfOne || item.usedBy === rows))) continue;
    const cells = [item.cell, repeatedBy(item.cell, table.found.attempt.workbook) ?? item.cell];
    const isOn = ({ area }: Side) => area !== null && cells.some((cell) => contains(area, cell));
    if (isOn(left) || isOn(right)) table.noteLimit(item, isOn(left) ? relation : REVERSED[relation], test);
  }
}

/** TRUE or FALSE without a formula is part of a spill, a switch that we must not ignore, or a pasted value. */
function checkTyped(table: Table, item: Item): void {
  const spill = table.found.attempt.workbook
    .arrayAreas(item.cell.sheet)
    .find((area) => contains(area, item.cell));
  if (spill && contains(table.area, topLeft(spill))) return table.use(item);
  if (spill) throw partOfSpill(table, item);
  const constrained = table.line(table.lineOf(item.cell)).some(({ usedBy }) => usedBy);
  if (item.value === true && constrained) return;
  const cure = constrained
    ? `A constraint can't be switched off: leave its ${table.words.line}, or this ${table.words.track}, out of the constraints.`
    : "Put a comparison such as =B2<=100 there, or clear it.";
  throw table.refusal(item, `holds ${quoted(item.value)} and no formula. ${cure}`);
}

const partOfSpill = (table: Table, item: Item) =>
  table.refusal(item, "belongs to an array that is only partly inside the constraints. Give all of it.");

/** A flag such as "Binding?" or "OK?" reads nothing but its own line, and reads that line's limit. */
function checksItsLine(table: Table, flag: Item): boolean {
  const line = table.lineOf(flag.cell);
  const itemsReadBy = (item: Item) =>
    cellsReadBy(item.cell, table).map((cell) =>
      table.isOnLine(cell, line) ? table.at(line, table.placeOf(cell)) : undefined,
    );
  const read = itemsReadBy(flag).flatMap((item) =>
    item?.formula && !item.usedBy ? itemsReadBy(item) : [item],
  );
  const own = new Set(read.filter((item) => item?.usedBy === table && item.kind !== "condition"));
  const [first, second] = [...own].map((item) => table.placeOf(item!.cell));
  const spansOperator =
    Math.abs(first - second) === 2 && table.at(line, (first + second) / 2)!.kind === "operator";
  const readsLimit = spansOperator || [...own].some((item) => item!.kind === "fixed");
  return own.size > 1 && readsLimit && read.every((item) => item && (own.has(item) || item.kind === "fixed"));
}
