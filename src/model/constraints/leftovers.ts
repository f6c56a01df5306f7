import { sameCell } from "../cells.js";
import { quoted } from "../wording.js";
import type { Tracks } from "./tracks.js";
import { isFlag, treeIn } from "./references.js";
import { isValue, type Item, type Table } from "./table.js";
import { isSpeltOutConstraint, limitIn } from "./words.js";

function noOperator(table: Table, gap: Item): Error {
  const fault = gap.kind === "blank" ? "is blank" : `holds ${quoted(gap.value)}`;
  return table.refusal(gap, `${fault} where a constraint needs its operator. Put <=, >= or = there.`);
}

const isObjective = ({ cell }: Item, table: Table) => sameCell(cell, table.found.attempt.objective!);

/** Refuses a line that has its two sides where the others do, and no operator between them. */
export function checkGaps(table: Table, tracks: Tracks): void {
  table.eachLine((line) => {
    for (const place of tracks.keys()) {
      const [before, gap, after] = [-1, 0, 1].map((step) => table.at(line, place + step));
      if (gap!.usedBy || isValue(gap)) continue;
      const hasWord = gap!.kind === "text" && before?.kind === "moving" && !before.usedBy && !before.input;
      const hasLeft =
        isValue(before) || (before?.kind === "blank" && table.at(line, place - 2)?.kind === "fixed");
      const hasLimit = isValue(after) && !isObjective(after!, table) && after!.usedBy !== table.across;
      const isRead = before?.usedBy && (after?.usedBy || before.kind === "fixed");
      if ((hasWord && !isObjective(before, table)) || (hasLeft && hasLimit && !isRead))
        throw noOperator(table, gap!);
    }
  });
}

/** Refuses a line that nothing has read if it looks like a constraint. Titles and notes pass. */
export function checkUnread(table: Table): void {
  const { unconstrained } = table.found;
  table.eachLine((line) => {
    const items = table.line(line);
    if (items.some(({ usedBy }) => usedBy)) return;
    items.forEach((item) => checkText(table, item));
    const others = items.filter((item) => !isObjective(item, table));
    const moving = others.filter(({ kind }) => kind === "moving");
    // The objective's own line holds its coefficients, and at times the inputs.
    if (!moving.length || (others.length < items.length && moving.every(({ input }) => input))) return;
    const rest = others.filter((item) => item !== moving[0] && !item.input);
    const afterFirst = ({ cell }: Item) => table.placeOf(cell) > table.placeOf(moving[0].cell);
    const limit =
      rest.find((item) => afterFirst(item) && (isValue(item) || /^\W*\d/.test(String(item.value ?? "")))) ??
      rest.find(isValue);
    if (limit) throw unpaired(table, moving[0], limit);
    if (moving[0].input) return;
    unconstrained.push(moving[0].cell);
    table.passOver(moving[0], "no limit is given for it");
  });
}

function checkText(table: Table, item: Item): void {
  const text = item.kind === "text" && !item.formula ? String(item.value) : "";
  if (isSpeltOutConstraint(text) || limitIn(text)) {
    throw table.refusal(
      item,
      `holds the text ${quoted(item.value)}, which looks like a constraint. Make it a formula such as =B2+B3<=100, or leave it out of the constraints.`,
    );
  }
  const { attempt, roles } = table.found;
  const tree = item.formula && roles.isMoving(item.cell) ? treeIn(attempt.workbook, item.cell) : null;
  if (tree && isFlag(tree)) {
    throw table.refusal(
      item,
      "tests the inputs, but gives neither TRUE nor FALSE. Use the comparison alone, as in =B2<=100, or leave it out of the constraints.",
    );
  }
}

function unpaired(table: Table, subject: Item, limit: Item): Error {
  const [first, last] = [subject, limit].map(({ cell }) => table.placeOf(cell)).sort((a, b) => a - b);
  if (last > first + 1) return noOperator(table, table.at(table.lineOf(subject.cell), first + 1)!);
  const other = table.found.attempt.cell(limit.cell);
  return table.refusal(
    subject,
    `and ${other} look like a constraint, but nothing says which way it goes. Put <=, >= or = between them, or include headings such as Min and Max.`,
  );
}
