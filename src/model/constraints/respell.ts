import { boundHeadingIn } from "./bound-headings.js";
import { isFixedText, namedInput } from "./compare.js";
import { amountIn } from "./limit-text.js";
import { operatorWordsIn } from "./limit-words.js";
import { REVERSED, type Comparison } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { spoken } from "./words.js";

/** Tells by their places which signs are headings, and which words are operators. */
export function respell(rows: Table): void {
  for (const table of [rows, rows.across]) {
    table.eachLine((line) => {
      for (const [place, relation] of signHeadingsOn(table, line)) {
        Object.assign(table.at(line, place)!, { kind: "text", relation });
      }
    });
  }
  for (const table of [rows, rows.across]) takeWordsForOperators(table);
}

/** The signs in a line of headings that stand over bounds, and the way that each bounds the cell. */
export function signHeadingsOn(table: Table, line: number): Map<number, Comparison> {
  const signs = new Map<number, Comparison>();
  const items = table.line(line);
  if (items.some(isValue) || !items.some(({ kind }) => kind === "operator")) return signs;
  const subject = table.at(line + 1, 0)
    ? table.line(line + 1).findIndex(({ kind }) => kind === "moving")
    : -1;
  items.forEach(({ kind, relation }, place) => {
    if (kind === "operator" && subject >= 0 && headsNumbers(table, line, place))
      signs.set(place, relation as Comparison);
  });
  const [[first, before] = [], [second, after] = []] = signs;
  if (first === undefined || first > subject) return signs;
  // Before the cell a sign may be read from either side, so it takes a second to tell.
  if (second === undefined) signs.clear();
  else if (second > subject && before === after) signs.set(first, REVERSED[before!]);
  return signs;
}

/** Unlike a sign that has its left side above it. */
function headsNumbers(table: Table, line: number, place: number): boolean {
  const [over, under] = [-1, 1].map((step) => {
    let at = line + step;
    while (table.at(at, place)?.kind === "blank") at += step;
    return [table.at(at, place), table.at(at + step, place)];
  });
  const hasLeftSide = over.some(isValue) || namedInput(over[0], table) !== null;
  return !hasLeftSide && (under[0]?.kind === "fixed" || under[0]?.kind === "text");
}

function takeWordsForOperators(table: Table): void {
  const found: Item[] = [];
  const withOperators = new Set<number>();
  table.eachLine((line) => {
    for (let place = 1; place < table.places - 1; place++) {
      const item = table.at(line, place)!;
      if (item.kind === "operator") withOperators.add(place);
      else if (standsAsOperator(table, line, place)) {
        found.push(item);
        if (!mayBeMinutes(item)) withOperators.add(place);
      }
    }
  });
  for (const item of found) {
    const [line, place] = [table.lineOf(item.cell), table.placeOf(item.cell)];
    const hasPartner = [-2, 2].some((step) => isWorded(table.at(line, place + step), table));
    if (mayBeMinutes(item) && !withOperators.has(place) && !hasPartner) continue;
    item.relation = operatorWordsIn(String(item.value));
  }
  for (const item of found) if (item.relation) item.kind = "operator";
}

const mayBeMinutes = ({ value }: Item) => spoken(String(value)) === "min";

const isWorded = (item: Item | undefined, table: Table) =>
  isFixedText(item, table) && !item.relation && operatorWordsIn(String(item.value)) !== undefined;

/** Whether words stand between a moving cell, or its first limit, and a number that no heading claims. */
function standsAsOperator(table: Table, line: number, place: number): boolean {
  const [third, second, before, item, after] = [-3, -2, -1, 0, 1].map((step) => table.at(line, place + step));
  const isSecond =
    before?.kind === "fixed" &&
    third?.kind === "moving" &&
    (second?.kind === "operator" || isWorded(second, table));
  if ((before?.kind !== "moving" && !isSecond) || !isWorded(item, table)) return false;
  // After a limit, a word that goes the same way, or has a slack after it, is only a remark on that limit.
  const [first, own] = [
    second?.relation ?? operatorWordsIn(String(second?.value)),
    operatorWordsIn(String(item!.value)),
  ];
  if (isSecond && (first === own || after?.kind === "moving")) return false;
  if (!isValue(after) && !(after?.kind === "text" && amountIn(String(after.value)))) return false;
  // Among other words that each have a number after them, it is a heading or a unit.
  const isAmongOthers = [-1, 1].some((step) => {
    const other = table.at(line + step, place);
    return other?.kind === "text" && !isWorded(other, table) && isValue(table.at(line + step, place + 1));
  });
  if (isAmongOthers) return false;
  return !mayBeMinutes(item!) || !boundHeadingIn(table.headingOver(line, place + 1) ?? "");
}
