import type { Area } from "../../formula/workbook/address.js";
import type { Expression } from "../../formula/syntax/expression.js";
import { compare } from "./compare.js";
import { doubtAbout } from "./doubts.js";
import { areaReferredTo, cellsReadBy, inputBehind, treeIn } from "./references.js";
import type { Comparison } from "./rule.js";
import { numberIn, type Item, type Table } from "./table.js";
import { spoken } from "./words.js";

/**
 * Adds a bound, unless it is the sum of the bounds above it, which says nothing new, or something false where one
 * of them is blank.
 */
export function boundBy(table: Table, subject: Item, relation: Comparison, limit: Item): void {
  const sum = sumIn(limit, table);
  if (inputBehind(subject, table)) return compare(table, subject, relation, limit, limit.cell);
  const isTotal = isTotalLine(subject, table);
  if (sum === "function" || (sum && isTotal)) return table.use(limit);
  const isLast = table.at(table.lineOf(subject.cell) + 1, table.placeOf(subject.cell))?.kind !== "moving";
  const isDerived =
    limit.formula &&
    cellsReadBy(limit.cell, table).filter((cell) => table.across.isOnLine(cell, table.placeOf(limit.cell)))
      .length > 1;
  const mayBeTotal = (isTotal || (isDerived && isLast)) && isSumWithGap(limit, table);
  if (!mayBeTotal) return compare(table, subject, relation, limit, limit.cell);
  table.use(limit);
  if (isTotal && isDerived) return;
  const fault = "is the sum of the bounds above it, some of which are blank, so it may be only their total";
  const cure = "Clear it, or give that limit a line of its own with an operator.";
  table.found.doubts.push(doubtAbout(limit, subject, { relation, value: numberIn(limit) }, fault, cure));
}

/** How a cell adds up others of its own track, if that is all that it does. */
export function sumIn({ cell, formula }: Item, table: Table): "function" | "plus" | null {
  const { workbook } = table.found.attempt;
  const tree = formula ? treeIn(workbook, cell) : null;
  const areas: Area[] = [];
  let calls = false;
  const pending: Expression[] = tree ? [tree] : [];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const area = areaReferredTo(part, cell, workbook);
    if (area) areas.push(area);
    else if (part.kind === "unary" && part.operator === "+") pending.push(part.operand);
    else if (part.kind === "binary" && part.operator === "+") pending.push(part.left, part.right);
    else if (part.kind === "call" && /^(SUM|AVERAGE|SUBTOTAL|AGGREGATE|ROUND|N)$/.test(part.name)) {
      calls ||= !/^(ROUND|N)$/.test(part.name);
      pending.push(...part.args.filter(({ kind }) => kind !== "constant" || part.name === "SUM"));
    } else return null;
  }
  const isInTrack = (area: Area) =>
    area.sheet === cell.sheet &&
    (table.turned ? [area.top, area.bottom] : [area.left, area.right]).every(
      (edge) => edge === (table.turned ? cell.row : cell.column),
    );
  if (!areas.length || !areas.every(isInTrack)) return null;
  const isOwn = ({ top, left, bottom, right, sheet }: Area) =>
    table.lineOf({ sheet, row: bottom, column: right }) >= 0 &&
    table.lineOf({ sheet, row: top, column: left }) < table.lines;
  if (!areas.some(isOwn)) return null;
  return calls ? "function" : areas.length > 1 ? "plus" : null;
}

function isTotalLine(subject: Item, table: Table): boolean {
  const label = table.labelBefore(table.lineOf(subject.cell), table.placeOf(subject.cell)) ?? "";
  if (/^((sub|grand ?)?totals?|all|sum|summe|gesamt|totale|totaal|suma|somme)$/.test(spoken(label)))
    return true;
  return sumIn(subject, table) !== null;
}

function isSumWithGap(limit: Item, table: Table): boolean {
  const place = table.placeOf(limit.cell);
  const above: Item[] = [];
  for (let line = table.lineOf(limit.cell) - 1; table.at(line, place); line--) {
    const item = table.at(line, place)!;
    if (item.kind === "text" && !table.line(line).some(({ kind }) => kind === "moving")) break;
    if (table.line(line).some(({ usedBy }) => usedBy)) above.push(item);
  }
  const numbers = above.map(numberIn).filter(Number.isFinite);
  const sum = numbers.reduce((a, b) => a + b, 0);
  return numbers.length > 1 && numbers.length < above.length && sum !== 0 && sum === numberIn(limit);
}
