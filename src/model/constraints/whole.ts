import { quoted } from "../wording.js";
import { namedInput } from "./compare.js";
import { cellSide } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";

/** Reads the marks int and bin. */
export async function readWholeMarks(table: Table): Promise<void> {
  await table.eachLine((line) => {
    for (let place = 0; place < table.places; place++) {
      const mark = table.at(line, place)!;
      if (mark.kind === "whole" && !mark.usedBy) read(table, mark);
    }
  });
}

function read(table: Table, mark: Item): void {
  const line = table.lineOf(mark.cell);
  const place = table.placeOf(mark.cell);
  const items = table.line(line);
  const over = table.at(line - 1, place);
  const along = subjectIn(table, items, place);
  const isHeading =
    !items.some(isValue) &&
    table.at(line + 1, place)?.usedBy &&
    items.filter(({ kind }) => kind === "text").length > 1;
  if (isHeading) return;
  const subject = along ?? (over?.kind === "moving" && over.usedBy !== table ? over : null);
  if (subject) {
    const { cell } = subject;
    const rule = {
      source: mark.cell,
      at: cell,
      label: null,
      left: cellSide(cell),
      relation: mark.relation!,
      right: null,
    };
    return (along ? table : table.across).add(rule, subject, mark);
  }
  const before = items[place - 1];
  // An input that isn't chosen this time keeps its value, whole or not.
  if (before?.kind === "fixed" && before.formula) return table.use(before, mark);
  if (!before || before.kind === "blank" || items.some(({ usedBy }) => usedBy)) return;
  throw table.refusal(
    mark,
    `says ${quoted(mark.value)}, but no input stands before it. Put a formula such as =B2 in the cell before it.`,
  );
}

/** The cell that a mark speaks of: the one before it, or the one that its line constrains. */
function subjectIn(table: Table, items: readonly Item[], place: number): Item | null {
  const before = items.slice(0, place).filter(({ kind }) => kind === "moving");
  const constrained = before.filter(({ usedBy }) => usedBy === table);
  if (items[place - 1]?.kind === "moving" && (!constrained.length || items[place - 1].input))
    return items[place - 1];
  if (before.length) return constrained.at(-1) ?? before.find(({ input }) => input) ?? before.at(-1)!;
  const after = items[place + 1];
  // Before a whole constraint, "Bin" is only its label.
  return after?.kind === "moving" && !after.usedBy ? after : namedInput(items[place - 1], table);
}
