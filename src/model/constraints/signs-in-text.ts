import { numberInText } from "../number-text.js";
import { quoted } from "../wording.js";
import { isFixedText, namedInput } from "./compare.js";
import { limitsIn } from "./limit-text.js";
import { cellSide, numberSide, REVERSED, type Comparison } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { isUnit } from "./units.js";
import { isOtherOperator, limitIn } from "./words.js";

/** Reads operators that share a cell with their limit, and refuses signs that are no operator of ours. True if any was read. */
export function readSignsInText(table: Table): boolean {
  const before = table.found.rules.length;
  table.eachLine((line) => {
    for (let place = 0; place < table.places; place++) {
      const item = table.at(line, place)!;
      if (item.kind !== "text") continue;
      const text = String(item.value);
      const beside = table.at(line, place - 1);
      const above = table.at(line - 1, place);
      if (isOtherOperator(text) && (isValue(beside) || isValue(above))) {
        throw table.refusal(
          item,
          `holds ${quoted(text)}, which CGMIN can't keep to. Use <=, >= or =. For whole numbers that must differ, write a test such as =B2<>B3.`,
        );
      }
      const joined = limitIn(text);
      if (joined) readJoined(table, item, joined);
    }
  });
  return table.found.rules.length > before;
}

function readJoined(table: Table, item: Item, { relation, limit }: { relation: Comparison; limit: string }) {
  for (const direction of [table, table.across]) {
    const line = direction.lineOf(item.cell);
    const before = direction.line(line).slice(0, direction.placeOf(item.cell));
    const subject = before.reverse().find(({ kind, value }) => kind !== "blank" && !limitIn(String(value)));
    if (subject?.kind !== "moving") continue;
    return addLimit(direction, subject, relation, limit, item);
  }
}

function addLimit(table: Table, subject: Item, relation: Comparison, number: string, item: Item): void {
  const value = numberInText(number, item.cell, table.found.attempt);
  const { cell } = subject;
  const label = table.labelBefore(table.lineOf(cell), table.placeOf(cell));
  const right = numberSide(value, item.cell);
  table.add({ source: item.cell, at: cell, label, left: cellSide(cell), relation, right }, subject, item);
  table.noteLimit(subject, relation, item, value);
}

/** Reads limits such as "at most 250 kg", where it is plain what they are on. The rest are accounted for later. */
export function readLimitsInWords(table: Table): void {
  table.eachLine((line) => {
    const items = table.line(line);
    items.forEach((item, place) => {
      if (!isFixedText(item, table) || item.usedBy || !/\d/.test(String(item.value))) return;
      const limits = limitsIn(String(item.value), table.labelsOf(line));
      const subject = limits.length && subjectOfWords(table, items, place, limits[0].relation);
      if (subject)
        for (const { relation, number } of limits) addLimit(table, subject, relation, number, item);
    });
  });
}

function subjectOfWords(
  table: Table,
  items: readonly Item[],
  place: number,
  relation: Comparison,
): Item | null {
  const line = table.lineOf(items[place].cell);
  const isPassed = ({ kind, value, usedBy }: Item) =>
    kind === "blank" || (kind === "text" && (usedBy === table || isUnit(String(value))));
  let at = place - 1;
  while (at > 0 && isPassed(items[at])) at--;
  const before = items[at];
  if (!before || before.usedBy === table.across) return null;
  const last = table.limitsOn(line).at(-1);
  if (!last)
    return before.kind === "moving" ? before : table.valueCount(line) ? null : namedInput(before, table);
  if (before.kind === "moving" && !before.usedBy)
    return items[at - 1]?.kind === "text" && !isPassed(items[at - 1]) && items[at - 2]?.kind === "blank"
      ? before
      : null;
  // Beside a limit that goes the same way, it is more likely a remark.
  const isOtherSide = table
    .limitsOn(line)
    .every((limit) => limit.relation === REVERSED[relation] && relation !== "=");
  const follows = before === last.subject || (before.usedBy === table && table.hasOperator(line));
  return isOtherSide && follows ? last.subject : null;
}
