import { areaOf, type Cell } from "../../formula/workbook/address.js";
import { precedents, type Precedents } from "../../compile/dependencies/precedents.js";
import { sameCell } from "../cells.js";
import { readingsOf } from "../number-text.js";
import { quoted } from "../wording.js";
import { BOTH_WAYS, ReadLine, type Clause, type Direction } from "./clauses.js";
import { inputCalled, isFixedText } from "./compare.js";
import { doubtAbout, type Reading } from "./doubts.js";
import { limitsIn, mentionsIn } from "./limit-text.js";
import { directionMentioned, limitHinted, mayBeCeiling, speaksOfPast } from "./limit-words.js";
import { feeds, isTotal, modelData, numbersBehind, roleOf } from "./plain-roles.js";
import { areRelated, inputBehind } from "./references.js";
import type { Comparison } from "./rule.js";
import { isValue, numberIn, type Findings, type Item, type Table } from "./table.js";
import { doubtStrayWords, doubtWholeness } from "./whole.js";
import { spoken } from "./words.js";

/** A cell that no reader used, in a line with a moving cell. */
interface Leftover {
  readonly item: Item;
  readonly table: Table;
  readonly read: ReadLine;
  readonly heading: string;
  /** The line is no constraint in this direction, so only words can make a limit of it. */
  readonly needsWords: boolean;
}

const KINDS: Record<Comparison, string> = { "<=": "an upper limit", ">=": "a lower limit", "=": "a limit" };
const HEADINGS: Record<Comparison, string> = { "<=": "Max", ">=": "Min", "=": "Min or Max" };

/** In words. */
const LONGEST_NAME = 6;

const waysOf = (relation: Comparison) => (relation === "=" ? BOTH_WAYS : [relation]);

/**
 * Accounts for every cell that the readers left in a line with a moving cell. Its role is plain, or it becomes a
 * doubt: a limit that the answer must keep to of its own accord. So no constraint is lost for want of a word.
 */
export async function accountFor(tables: readonly Table[], found: Findings): Promise<void> {
  const leftovers = tables.flatMap((table) => [
    ...leftoversIn(table, true),
    ...leftoversIn(table.across, false),
  ]);
  const numbers = leftovers.filter(({ item }) => item.kind === "fixed");
  if (numbers.length) accountForNumbers(numbers, await modelData(found));
  for (const leftover of leftovers) {
    const { item, table, read, heading } = leftover;
    doubtWholeness(item, heading, read, table);
    if (isFixedText(item, table)) accountForText(leftover);
  }
  await accountForMoving(leftovers.filter(({ item }) => item.kind === "moving"));
  for (const table of tables) {
    doubtStrayWords(table);
    doubtNamedLimits(table);
  }
}

function leftoversIn(table: Table, isMain: boolean): Leftover[] {
  const leftovers: Leftover[] = [];
  const headings: string[] = [];
  const noteHeadings = (items: readonly Item[]) => {
    const texts = items.filter(({ kind }) => kind === "text" || kind === "whole");
    items.forEach((item, place) => {
      if (texts.length > 1 || item.kind !== "blank")
        headings[place] = item.kind === "blank" ? "" : String(item.value);
    });
  };
  if (table.near(-1, 0) && !table.line(-1).some(isValue)) noteHeadings(table.line(-1));
  const { objective } = table.found.attempt;
  const hasMovers = Array.from({ length: isMain ? 0 : table.places }, (_, place) =>
    table.across.line(place).some(({ kind }) => kind === "moving"),
  );
  table.eachLine((line) => {
    const read = new ReadLine(table, line, table.line(line));
    const { items, movers, isRead } = read;
    if (!movers.length && !isRead) return items.some(isValue) ? undefined : noteHeadings(items);
    const isOwn = (item: Item) => item.usedBy !== table.across && !sameCell(item.cell, objective!);
    const isObjectives =
      !table.limitsOn(line).length && movers.some(({ cell }) => sameCell(cell, objective!));
    const needsWords = isObjectives || (!isRead && (!isMain || !movers.some(isOwn)));
    // Across the constraints, only what is in line with one input can be about it.
    if (!isMain && !isRead && read.inputs.length !== 1) return;
    items.forEach((item, place) => {
      if (item.usedBy || item.kind === "blank" || table.across.limitsOn(place).length) return;
      if (!isMain && !isRead && (item.kind !== "fixed" || hasMovers[place])) return;
      leftovers.push({ item, table, read, heading: headings[place] ?? "", needsWords });
    });
  });
  return leftovers;
}

/** The limit that the heading over a cell, or the words just before it, hint at. */
function hintFor({ item, table, read, heading }: Leftover): Comparison | undefined {
  const place = table.placeOf(item.cell);
  const before = read.items[place - 1];
  const words = before?.kind === "text" && !read.leads(place - 1) ? String(before.value) : "";
  return limitHinted(heading) ?? (spoken(words) === "min" ? undefined : limitHinted(words));
}

function clausesOf({ item, table, read, needsWords }: Leftover): Clause[] {
  const { inputs } = read;
  return read.clausesAt(table.placeOf((needsWords && inputs.length === 1 ? inputs[0] : item).cell));
}

function doubt(
  { item, table, heading }: Pick<Leftover, "item" | "table" | "heading">,
  { subject }: { subject: { cell: Cell } },
  ways: readonly Direction[],
  value: number,
): void {
  const relation = ways.length > 1 ? "=" : ways[0];
  if (!relation) return;
  const isText = item.kind === "text";
  const under = heading && !isText ? ` ${table.turned ? "beside" : "under"} ${quoted(heading)}` : "";
  const fault = `holds ${quoted(item.value)}${under}, which may be ${KINDS[relation]}`;
  const cure = isText
    ? "If it is one, write it as an operator and a number in cells of their own; if not, leave it out of the constraints."
    : `If it is one, head it ${HEADINGS[relation]} or give it an operator; if not, leave it out of the constraints.`;
  table.found.doubts.push(doubtAbout(item, subject, { relation, value }, fault, cure));
}

function accountForNumbers(numbers: readonly Leftover[], data: Precedents): void {
  const tracks = new Map<string, Leftover[]>();
  for (const leftover of numbers) {
    const { item, table, read, heading } = leftover;
    const role =
      (feeds(item, data, table) && "data that the model uses") ||
      (isTotal(item, table) && "a total") ||
      (repeatsTest(leftover) && "a number that its line's test repeats") ||
      (!limitHinted(heading) && roleOf(item, heading, read, table));
    if (role) table.passOver(item, role);
    else {
      const key = [
        table.area.top,
        table.area.left,
        table.area.sheet,
        table.turned,
        table.placeOf(item.cell),
        heading,
      ].join();
      if (!tracks.get(key)?.push(leftover)) tracks.set(key, [leftover]);
    }
  }
  for (const track of tracks.values()) accountForTrack(track);
}

function repeatsTest({ item, read, table }: Leftover): boolean {
  const tests = read.items.filter(({ kind, usedBy }) => kind === "condition" && usedBy);
  return tests.length > 0 && numbersBehind(tests, table).has(numberIn(item));
}

/** The numbers under one heading have one role, so what is plain in some lines is so in all. */
function accountForTrack(track: readonly Leftover[]): void {
  const entries = track.map((leftover) => ({ leftover, clauses: clausesOf(leftover) }));
  const isFurther = entries.some(({ clauses }) => clauses.every(({ open }) => !open.length));
  const isAbsurd =
    entries.length > 1 &&
    entries.every(({ leftover, clauses }) =>
      clauses.every((clause) => clause.open.every((way) => clause.contradicts(way, numberIn(leftover.item)))),
    );
  for (const { leftover, clauses } of entries) {
    const { item, table, needsWords } = leftover;
    const hint = hintFor(leftover);
    const before = table.found.doubts.length;
    for (const clause of clauses) {
      const isPlain = needsWords || (clause.isLimited && (isFurther || isAbsurd));
      const ways = hint
        ? waysHinted(hint, leftover.heading, clause)
        : isPlain
          ? []
          : waysUnhinted(leftover.heading, clause);
      const values = typeof item.value === "string" ? readingsOf(item.value) : [numberIn(item)];
      for (const value of values.filter(Number.isFinite)) doubt(leftover, clause, ways, value);
    }
    table.passOver(
      item,
      table.found.doubts.length > before ? "the same answer if it is a limit" : "a further number",
    );
  }
}

/** A bare "Limit" beside a lower limit is the upper one. */
function waysHinted(hint: Comparison, heading: string, { open }: Clause): readonly Direction[] {
  const isUpper = hint === "=" && open.join() === "<=" && !directionMentioned(heading);
  return isUpper ? open : waysOf(hint);
}

function waysUnhinted(heading: string, { open }: Clause): readonly Direction[] {
  return mayBeCeiling(heading) && open.length ? [...new Set<Direction>([...open, "<="])] : open;
}

function accountForText(leftover: Leftover): void {
  const { item, table, read, needsWords } = leftover;
  const text = String(item.value);
  const isLabel = read.leads(table.placeOf(item.cell));
  if (!isLabel && /\d|\p{L} \p{L}/u.test(text)) table.passOver(item, "a note");
  if (speaksOfPast(text)) return;
  const isNonNegative = !isLabel && /\b(non ?negative|nicht ?negativ|no negativ[oa])\b/.test(spoken(text));
  const mentions = mentionsIn(isNonNegative ? `${text} 0` : text);
  if (!mentions.length) return;
  const direction = isNonNegative ? ">=" : directionMentioned(text);
  const hint = direction ?? limitHinted(text) ?? (isLabel ? undefined : limitHinted(leftover.heading));
  for (const clause of clausesOf(leftover)) {
    const own = numbersBehind([clause.subject], table);
    for (const { value, isRate, isYear, isStep } of mentions) {
      if (isStep && inputBehind(clause.subject, table))
        doubtStep(leftover, clause, { relation: "multiple of", value });
      if (isStep || (isYear && !direction) || (own.has(value) && clause.isLimited) || (needsWords && !hint))
        continue;
      if (isLabel && !labelMayLimit(text, hint, clause, read)) continue;
      // A label, a rate or a share beside a limit that goes the same way only explains that limit.
      const isSecond = direction && !isLabel && !isRate;
      const ways = isSecond
        ? waysOf(direction)
        : clause.open.filter((way) => !hint || waysOf(hint).includes(way));
      const likely = isSecond ? ways : ways.filter((way) => !clause.contradicts(way, value));
      doubt(leftover, clause, likely, value);
    }
  }
}

/** A digit in a label is part of a name, unless words of limit go with it, or its line would else say nothing. */
function labelMayLimit(text: string, hint: Comparison | undefined, clause: Clause, read: ReadLine): boolean {
  if (clause.isLimited) return hint !== undefined && !/[<>≤≥].*\p{L}|[+*].*[<>≤≥]/u.test(text);
  return hint !== undefined || (!read.isRead && !clause.subject.input && /[(:,].*\d/.test(text));
}

function doubtStep({ item, table }: Leftover, { subject }: Clause, reading: Reading): void {
  const fault = `says ${quoted(item.value)}, which may ask for a multiple of ${reading.value}`;
  const cure = "If so, make their number the input and mark it int; if not, leave it out of the constraints.";
  if (reading.value) table.found.doubts.push(doubtAbout(item, subject, reading, fault, cure));
}

/** A note on a line of its own, such as "Desks: at least 8", that names an input and a limit. */
function doubtNamedLimits(table: Table): void {
  table.eachLine((line) => {
    const items = table.line(line);
    for (const item of items.some(isValue) ? [] : items) {
      if (!isFixedText(item, table) || item.usedBy || !directionMentioned(String(item.value))) continue;
      const words = String(item.value).split(/[\s:()]+/);
      for (let at = 1; at < Math.min(words.length, LONGEST_NAME); at++) {
        const cell = table.found.attempt.inputs[inputCalled(words.slice(0, at).join(" "), table)];
        for (const { relation, number } of cell ? limitsIn(words.slice(at).join(" ")) : [])
          doubt({ item, table, heading: "" }, { subject: { cell } }, waysOf(relation), readingsOf(number)[0]);
      }
    }
  });
}

/** A moving cell may be a limit too, as a demand that falls with the price is, unless it follows from the subject. */
async function accountForMoving(leftovers: readonly Leftover[]): Promise<void> {
  const apart = new Map<string, boolean>();
  for (const leftover of leftovers) {
    const { item, table, read, needsWords } = leftover;
    const clause = read.clauseBeside(item);
    if (!clause?.isLimited || needsWords || item.input) continue;
    const hint = hintFor(leftover);
    const isMissingBound =
      !table.hasOperator(table.lineOf(item.cell)) && !read.leads(table.placeOf(item.cell) - 1);
    const ways = hint && hint !== "=" ? [hint] : hint || isMissingBound ? clause.open : [];
    const key = [
      table.area.top,
      table.area.left,
      table.turned,
      table.placeOf(item.cell),
      leftover.heading,
    ].join();
    if (ways.length && leftover.heading && !apart.has(key))
      apart.set(key, await areApart(item, clause.subject, table));
    if (ways.length && apart.get(key)) {
      const fault = `is headed ${quoted(leftover.heading)}, and may be ${KINDS[ways[0]]}`;
      const cure = `If it is one, head it ${HEADINGS[ways[0]]}; if not, leave it out of the constraints.`;
      table.found.doubts.push(
        doubtAbout(item, clause.subject, { relation: ways[0], value: item.cell }, fault, cure),
      );
    }
    table.passOver(item, "worked out from the inputs");
  }
}

/** Whether no input moves both cells. */
async function areApart(a: Item, b: Item, table: Table): Promise<boolean> {
  if (areRelated(a, b, table)) return false;
  const { workbook, inputs } = table.found.attempt;
  const first = await precedents(workbook, [areaOf(a.cell)]);
  const second = await precedents(workbook, [areaOf(b.cell)]);
  return !inputs.some((input) => first.reaches(input) && second.reaches(input));
}
