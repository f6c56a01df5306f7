import type { Cell } from "../../formula/workbook/address.js";
import { quoted } from "../wording.js";
import type { ReadLine } from "./clauses.js";
import { isFixedText, namedInput } from "./compare.js";
import { doubtAbout, type Reading } from "./doubts.js";
import { inputBehind } from "./references.js";
import { cellSide, type Wholeness } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { allowsFractions, answerIn, wholeMarkIn, wholenessMentioned } from "./whole-words.js";

/** Reads the marks int and bin, and the yes and no under a heading such as "Integer". */
export function readWholeMarks(table: Table): void {
  const headed = new Map<number, Wholeness>();
  takeWordsForMarks(table);
  if (table.near(-1, 0)) {
    table.line(-1).forEach((item, place) => {
      const relation = item.kind === "text" || item.kind === "whole" ? wholeMarkIn(String(item.value)) : null;
      if (relation && !table.line(-1).some(isValue)) headed.set(place, relation);
    });
  }
  table.eachLine((line) => {
    const items = table.line(line);
    const isHeadings = !items.some(isValue) && items.filter(({ kind }) => kind === "text").length > 1;
    items.forEach((item, place) => {
      if (isHeadings && item.kind !== "blank") {
        const relation = wholeMarkIn(String(item.value));
        if (relation) headed.set(place, relation);
        else headed.delete(place);
      }
      const isMark = item.kind === "whole" && !item.usedBy;
      if (isMark && (!isHeadings || namedInput(items[place - 1], table))) readMark(table, items, place);
      else if (!isHeadings && headed.has(place)) readAnswer(table, items, place, headed.get(place)!);
    });
  });
}

/** Words such as "Int." after an input are marks, unless their track holds other words, as a market's would. */
function takeWordsForMarks(table: Table): void {
  const marks: Item[][] = [];
  const mixed = new Set<number>();
  table.eachLine((line) => {
    const items = table.line(line);
    const first = items.findIndex(({ kind }) => kind === "moving");
    items.forEach((item, place) => {
      if (first < 0 || place < first || item.kind !== "text" || item.usedBy) return;
      const text = String(item.value);
      if (!wholeMarkIn(text)) {
        if (!allowsFractions(text) && answerIn(text) !== false) mixed.add(place);
      } else if (inputBehind(subjectIn(table, items, place)!, table)) (marks[place] ??= []).push(item);
    });
  });
  marks.forEach((items, place) => {
    for (const item of mixed.has(place) ? [] : items) {
      item.kind = "whole";
      item.relation = wholeMarkIn(String(item.value))!;
    }
  });
}

function add(table: Table, subject: Item, relation: Wholeness, mark: Item): void {
  const { cell } = subject;
  table.add(
    { source: mark.cell, at: cell, label: null, left: cellSide(cell), relation, right: null },
    subject,
    mark,
  );
  if (relation === "bin") for (const side of [">=", "<="] as const) table.noteLimit(subject, side, mark, NaN);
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
  const says = allowsFractions(String(answer.value)) ? false : answerIn(answer.value);
  if (says === false || (!subject && items.some(({ usedBy }) => usedBy))) return table.use(answer);
  if (!subject) return;
  if (says) return add(table, subject, relation, answer);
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

const READINGS: Record<Wholeness, Reading[]> = {
  int: [{ relation: "multiple of", value: 1 }],
  bin: [
    { relation: "multiple of", value: 1 },
    { relation: ">=", value: 0 },
    { relation: "<=", value: 1 },
  ],
};

function doubt(
  table: Table,
  item: Item,
  words: unknown,
  relation: Wholeness,
  subjects: readonly { cell: Cell }[],
): void {
  const place = words === item.value ? "says" : "is headed";
  const fault = `${place} ${quoted(String(words))}, which may ask for ${relation === "int" ? "a whole number" : "0 or 1"}`;
  const cure = `If so, put ${relation} in the cell after the input; if not, leave it out of the constraints.`;
  for (const subject of subjects)
    for (const reading of READINGS[relation])
      table.found.doubts.push(doubtAbout(item, subject, reading, fault, cure));
}

/** For a cell that was left over in a line: its words, or its heading's, may still ask for whole numbers. */
export function doubtWholeness(item: Item, heading: string, read: ReadLine, table: Table): void {
  if (item.kind === "moving") return;
  const says = answerIn(item.value);
  const text = isFixedText(item, table) ? String(item.value) : "";
  const own = text && wholenessMentioned(text, read.leads(table.placeOf(item.cell)));
  const isAnswer =
    says !== undefined || (text.length < 6 && item.kind === "text" && !read.leads(table.placeOf(item.cell)));
  const asked =
    !isAnswer || !heading
      ? null
      : says === false
        ? allowsFractions(heading) && !wholenessMentioned(heading, false) && "int"
        : wholenessMentioned(heading, false);
  const relation = own || asked;
  if (!relation) return;
  const inputs = read.movers.filter((mover) => inputBehind(mover, table));
  const subjects = inputs.length || !(asked || wholeMarkIn(text)) ? inputs : read.movers.slice(0, 1);
  doubt(table, item, own ? item.value : heading, relation, subjects);
}

/** A title, a heading or a footnote may ask for whole numbers where no input is marked as one. */
export function doubtStrayWords(table: Table): void {
  const { attempt, rules } = table.found;
  if (rules.some(({ right }) => !right)) return;
  for (let line = 0; line < table.lines; line++) {
    const items = table.line(line);
    if (
      items.some((item) => item.kind === "condition" || (item.kind === "moving" && inputBehind(item, table)))
    )
      continue;
    const isQuestion = (item: Item) => {
      const under = table.at(line + 1, table.placeOf(item.cell));
      return (
        !items.some(isValue) &&
        items.filter(({ kind }) => kind === "text").length > 1 &&
        (!under || !isValue(under) || under.kind === "fixed")
      );
    };
    const item = items.find(
      (each) =>
        isFixedText(each, table) &&
        !each.usedBy &&
        wholenessMentioned(String(each.value), true) === "int" &&
        !isQuestion(each) &&
        !headsAnswers(each, table.across),
    );
    if (item)
      return doubt(
        table,
        item,
        item.value,
        "int",
        attempt.inputs.map((cell) => ({ cell })),
      );
  }
}

function headsAnswers({ cell }: Item, table: Table): boolean {
  return answerIn(table.at(table.lineOf(cell) + 1, table.placeOf(cell))?.value) !== undefined;
}
