import { numberInText } from "../number-text.js";
import { quoted } from "../wording.js";
import { cellSide, numberSide, type Comparison } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { isOtherOperator, limitIn } from "./words.js";

/** Reads operators that share a cell with their limit, and refuses signs that are no operator of ours. True if any was read. */
export async function readSignsInText(table: Table): Promise<boolean> {
  const before = table.found.rules.length;
  await table.eachLine((line) => {
    for (let place = 0; place < table.places; place++) {
      const item = table.at(line, place)!;
      if (item.kind !== "text") continue;
      const text = String(item.value);
      const beside = table.at(line, place - 1);
      const above = table.at(line - 1, place);
      if (isOtherOperator(text) && (isValue(beside) || isValue(above))) {
        throw table.refusal(item, `holds ${quoted(text)}, which CGMIN can't keep to. Use <=, >= or =.`);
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
    const right = numberSide(numberInText(limit, item.cell, table.found.attempt), item.cell);
    const label = direction.labelBefore(line, direction.placeOf(subject.cell));
    const rule = {
      source: item.cell,
      at: subject.cell,
      label,
      left: cellSide(subject.cell),
      relation,
      right,
    };
    return direction.add(rule, subject, item);
  }
}
