import { quoted } from "../wording.js";
import { namedInput } from "./compare.js";
import { cellSide, type Wholeness } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { wholeHeadingIn } from "./words.js";

/** Reads the marks int and bin, and the yes and no under a heading such as "Integer". */
export async function readWholeMarks(table: Table): Promise<void> {
  const headed = new Map<number, Wholeness>();
  await table.eachLine((line) => {
    const items = table.line(line);
    const isHeadings = !items.some(isValue) && items.filter(({ kind }) => kind === "text").length > 1;
    items.forEach((item, place) => {
      if (isHeadings && item.kind !== "blank") {
        const relation = wholeHeadingIn(String(item.value));
        if (relation) headed.set(place, relation);
        else headed.delete(place);
      }
      const isMark = item.kind === "whole" && !item.usedBy;
      if (isMark && (!isHeadings || namedInput(items[place - 1], table))) readMark(table, items, place);
      else if (!isHeadings && headed.has(place)) readAnswer(table, items, place, headed.get(place)!);
    });
  });
}

function add(table: Table, subject: Item, relation: Wholeness, mark: Item): void {
  const { cell } = subject;
  table.add(
    { source: mark.cell, at: cell, label: null, left: cellSide(cell), relation, right: null },
    subject,
    mark,
  );
}

function readMark(table: Table, items: readonly Item[], place: number): void {
  const mark = items[place];
  const relation = mark.relation as Wholeness;
  const subject = subjectIn(table, items, place);
  if (subject) return add(table, subject, relation, mark);
  const over = table.at(table.lineOf(mark.cell) - 1, place);
  if (over?.kind === "moving" && over.usedBy !== table) return add(table.across, over, relation, mark);
  const before = items[place - 1];
  // An input that isn't chosen this time keeps its value, whole or not.
  if (before?.kind === "fixed" && before.formula) return table.use(before, mark);
  if (!before || before.kind === "blank" || items.some(({ usedBy }) => usedBy)) return;
  throw table.refusal(
    mark,
    `says ${quoted(mark.value)}, but no input stands before it. Put a formula such as =B2 in the cell before it.`,
  );
}

function readAnswer(table: Table, items: readonly Item[], place: number, relation: Wholeness): void {
  const answer = items[place];
  if (answer.usedBy || answer.kind === "moving" || answer.kind === "blank") return;
  const subject = subjectIn(table, items, place);
  const word = String(answer.value).trim();
  if (/^(no|n|false|0|-)$/i.test(word) || (!subject && items.some(({ usedBy }) => usedBy)))
    return table.use(answer);
  if (!subject) return;
  if (/^(yes|y|x|true|1|✓|✔)$/i.test(word)) return add(table, subject, relation, answer);
  throw table.refusal(
    answer,
    `holds ${quoted(answer.value)}. Put yes or no there, to say whether the input is a whole number.`,
  );
}

/** The cell that a mark speaks of: the one before it, or the one that its line constrains. */
function subjectIn(table: Table, items: readonly Item[], place: number): Item | null {
  const before = items.slice(0, place).filter(({ kind }) => kind === "moving");
  const constrained = before.filter(({ usedBy }) => usedBy === table).at(-1);
  const last = items[place - 1];
  if (last?.kind === "moving" && (!constrained || last.input)) return last;
  if (before.length) return constrained ?? before.find(({ input }) => input) ?? before.at(-1)!;
  const after = items[place + 1];
  // Before a whole constraint, "Bin" is only its label.
  return after?.kind === "moving" && !after.usedBy ? after : namedInput(last, table);
}
