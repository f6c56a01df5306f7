import { areaOf } from "../../formula/workbook/address.js";
import { precedents, type Precedents } from "../../compile/dependencies/precedents.js";
import { shownIn } from "../cells.js";
import type { ReadLine } from "./clauses.js";
import { cellsReadBy, constantsIn, repeatedBy } from "./references.js";
import { sidesOf } from "./rule.js";
import { numberIn, type Findings, type Item, type Table } from "./table.js";
import { sumIn } from "./totals.js";
import { wordsOf } from "./words.js";

const BOOKKEEPING =
  /^((.+ )?(no|nr|id|code|sku|ref|date)|index|year|updated|revised|rank|priority|active|slack|(shadow|dual) (price|value)|(starting|initial) value)$/;

/** All that the objective and the constraints read. */
export function modelData({ attempt, rules }: Findings): Promise<Precedents> {
  const sides = rules.flatMap(sidesOf).map(({ expression }) => expression);
  return precedents(attempt.workbook, [areaOf(attempt.objective!), ...sides]);
}

export function feeds({ cell, formula }: Item, data: Precedents, { found }: Table): boolean {
  const source = formula && repeatedBy(cell, found.attempt.workbook);
  return data.reaches(cell) || (!!source && data.reaches(source));
}

/** What a number is there for, if its place or its heading makes that plain. */
export function roleOf(item: Item, heading: string, read: ReadLine, table: Table): string | null {
  const place = table.placeOf(item.cell);
  const words = wordsOf(heading).join(" ");
  if (heading.trim() === "#" || BOOKKEEPING.test(words)) return "no limit, by its heading";
  const otherEnd = words === "from" ? place + 1 : words === "to" ? place - 1 : -1;
  const isRoute = read.leads(place) && read.items[otherEnd]?.kind === "fixed" && !read.items[otherEnd].usedBy;
  if (isRoute || isNumbering(item, read, table)) return "numbering";
  if (isCoefficient(place, read, table)) return "a coefficient";
  return null;
}

export const isTotal = (item: Item, table: Table): boolean =>
  sumIn(item, table) !== null || sumIn(item, table.across) !== null;

/** It stands before the label, or counts up from line to line. */
function isNumbering(item: Item, read: ReadLine, table: Table): boolean {
  const { items } = read;
  // As text, (2) is more likely an equation's number than an accountant's -2.
  const numberOf = (each: Item) =>
    typeof each.value === "string" ? Math.abs(numberIn(each)) : numberIn(each);
  const [line, place, value] = [table.lineOf(item.cell), table.placeOf(item.cell), numberOf(item)];
  const isFirst = read.leads(place) && items.findIndex(({ kind }) => kind !== "blank") === place;
  if (isFirst && (items[place + 1]?.kind === "text" || value === 1)) return true;
  const countsUp = [-1, 1].some((step) => {
    const other = table.at(line + step, place);
    return other !== undefined && numberOf(other) === value + step;
  });
  const start = table.at(line - value + 1, place);
  return Number.isInteger(value) && countsUp && (isFirst || (start !== undefined && numberOf(start) === 1));
}

/** One of as many numbers as there are inputs, set out before the left side that they make up. */
function isCoefficient(place: number, { items, movers }: ReadLine, table: Table): boolean {
  const count = table.found.attempt.inputs.length;
  if (count < 2 || !movers.length || movers[0].input || !table.hasOperator(table.lineOf(movers[0].cell)))
    return false;
  let end = table.placeOf(movers[0].cell);
  while (end > count && items[end - 1].kind === "blank" && isSpacer(table, end - 1)) end--;
  return end >= count && place >= end - count && place < end && items[end - count].kind !== "text";
}

const spacers = new WeakMap<Table, Map<number, boolean>>();

function isSpacer(table: Table, place: number): boolean {
  if (!spacers.has(table)) spacers.set(table, new Map());
  const known = spacers.get(table)!;
  if (!known.has(place))
    known.set(
      place,
      table.across.line(place).every(({ kind }) => kind === "blank"),
    );
  return known.get(place)!;
}

/** The numbers that some cells' formulas spell out or refer to, which the rest of their line may only repeat. */
export function numbersBehind(items: readonly Item[], table: Table): Set<unknown> {
  const { workbook } = table.found.attempt;
  const numbers = new Set<unknown>();
  for (const { cell } of items) {
    for (const each of [cell, repeatedBy(cell, workbook) ?? []].flat())
      for (const value of constantsIn(each, table)) numbers.add(value);
    for (const read of cellsReadBy(cell, table))
      if (!table.found.roles.isInput(read) && !table.found.roles.isMoving(read))
        numbers.add(shownIn(workbook, read));
  }
  return numbers;
}
