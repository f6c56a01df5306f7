import { either, quoted } from "../wording.js";
import { middleOf } from "./between.js";
import { suggestsBound } from "./bound-headings.js";
import { takeAsLimit } from "./compare.js";
import { doubtAbout } from "./doubts.js";
import { findSections, type Bound, type BoundGroup, type Section } from "./headings.js";
import type { Tracks } from "./tracks.js";
import { Subjects } from "./subjects.js";
import { isValue, type Item, type Table } from "./table.js";
import { boundBy } from "./totals.js";
import { meansNoLimit } from "./words.js";

/** Reads the bounds under headings such as Min and Max. True if there are any. */
export function readBounds(table: Table, tracks: Tracks): boolean {
  const { rules } = table.found;
  const before = rules.length;
  for (const section of findSections(table)) {
    for (const group of section.groups) {
      const reader = new GroupReader(table, section, group, tracks);
      for (const line of reader.boundedLines()) {
        reader.read(line);
      }
    }
  }
  return rules.length > before;
}

class GroupReader {
  private readonly subjects: Subjects;
  /** Its headings can be nothing but those of bounds, unlike "Max budget" or "From". */
  private readonly isPlain: boolean;
  /** The lines under the headings that have a layout of their own. */
  private readonly strays = new Set<number>();

  constructor(
    private readonly table: Table,
    private readonly section: Section,
    private readonly group: BoundGroup,
    private readonly tracks: Tracks,
  ) {
    this.subjects = new Subjects(table, section, group);
    this.isPlain = group.bounds.some(({ topic, strength }) => !topic.length && strength === "sure");
  }

  /** The lines to read. There are none if the heading turns out to be a title, or the label of one number. */
  boundedLines(): readonly number[] {
    const { section, group, subjects } = this;
    const lines = section.lines.filter((line) => this.speaksOf(line));
    for (const line of lines) {
      for (const { item, bound } of this.unread(line)) takeAsLimit(this.table, item, bound.relation);
    }
    const filled = lines.filter((line) => this.unread(line).some(({ item }) => isValue(item)));
    const bounded = this.isPlain ? filled : filled.filter((line) => subjects.candidates(line).length);
    if (!this.isPlain && !bounded.length) return [];
    const [first, second] = group.bounds;
    if (bounded.length && !second && first.strength === "sure") this.checkLone(first, bounded);
    return lines;
  }

  /** One heading without its partner must leave no doubt. */
  private checkLone({ item, place, relation, minutes }: Bound, lines: readonly number[]): void {
    const { table, section, subjects } = this;
    const isNamed = subjects.candidates(lines[0]).some((candidate) => subjects.isTopic(candidate));
    const partner = [place - 1, place + 1]
      .map((beside) => table.near(section.heading, beside))
      .find(
        (other) =>
          other?.kind === "text" && suggestsBound(String(other.value), relation === "<=" ? ">=" : "<="),
      );
    const doubtful = partner ?? (minutes || (!this.isPlain && !isNamed && lines.length === 1) ? item : null);
    if (!doubtful) return;
    throw table.refusal(
      doubtful,
      `says ${quoted(doubtful.value)}, and it isn't clear whether it heads bounds. Change it to Min or Max, or leave it out of the constraints.`,
    );
  }

  /** A line with an operator of its own has bounds too only under plain headings, apart from that operator. */
  private speaksOf(line: number): boolean {
    const { table, section, group } = this;
    if (!table.hasOperator(line)) return !this.lacksOperator(line) && !this.isBetween(line);
    const extras = this.unread(line).filter(({ item }) => isValue(item));
    const isApart = group.bounds.every(({ place }) => table.at(line, place)!.kind !== "operator");
    return this.isPlain && section.heading >= 0 && isApart && extras.length > 0;
  }

  /** Whether a line reads 10, =B2, 90 although the headings don't. Right under the table it might be either. */
  private isBetween(line: number): boolean {
    const { table, section, group } = this;
    const place = middleOf(table.line(line));
    const [first] = section.lines;
    const sides = [place - 1, place + 1].map((side) => table.at(line, side));
    const isBound = (at: number) => group.bounds.some((bound) => bound.place === at);
    if (place < 1 || line === first || sides.some((side) => side!.kind !== "fixed")) return false;
    const isOdd = isBound(place)
      ? !this.subjects.candidates(line).length && table.at(first, place)!.kind !== "moving"
      : !isBound(place - 1) &&
        !group.bounds.some(({ place: at }) => at !== place + 1 && isValue(table.at(line, at))) &&
        isBound(place + 1) &&
        !isValue(table.at(first, place - 1));
    if (!isOdd) return false;
    const isInTable = (other: number) => section.lines.includes(other) && !table.hasOperator(other);
    if (this.strays.has(line - 1) || (isBound(place) && !isInTable(line - 1)))
      return Boolean(this.strays.add(line));
    throw table.refusal(
      table.at(line, place)!,
      "stands between two numbers that don't line up with the headings above. Move them under Min and Max, or put <= on each side of it.",
    );
  }

  /** A blank where other lines have their operator is a slip, which is reported later. */
  private lacksOperator(line: number): boolean {
    const { table, tracks, section, group } = this;
    return [...tracks].some(([place, lines]) => {
      const [before, gap, after] = [-1, 0, 1].map((step) => table.at(line, place + step));
      if (isValue(gap) || !isValue(before) || !isValue(after) || lines.at(-1)! < section.heading)
        return false;
      if (!group.bounds.some((bound) => bound.place === place)) return true;
      return !before!.input && lines.find((other) => other > section.heading)! < line;
    });
  }

  private unread(line: number): { bound: Bound; item: Item }[] {
    return this.group.bounds
      .map((bound) => ({ bound, item: this.table.at(line, bound.place)! }))
      .filter(({ item }) => !item.usedBy && !["blank", "whole", "condition"].includes(item.kind));
  }

  read(line: number): void {
    const limits = this.unread(line);
    const subject = this.subjects.of(line);
    const first = limits.find(({ item }) => isValue(item));
    if (!subject && first) throw this.withoutSubject(first.item, line);
    if (!subject) return;
    this.table.use(subject);
    for (const { item, bound } of limits) this.readLimit(subject, bound, item);
  }

  private withoutSubject(limit: Item, line: number): Error {
    const { attempt, roles } = this.table.found;
    const rivals = this.subjects.candidates(line).map(({ cell }) => attempt.cell(cell));
    const fault = rivals.length
      ? `it could be a bound on ${either(rivals)}`
      : `no cell of its ${this.table.words.line} depends on the inputs`;
    const cure = roles.provisional
      ? "Give the inputs as the fourth argument."
      : "Put the cell that it bounds just before the bounds, or between them, inside the constraints.";
    return this.table.refusal(limit, `is a bound, but ${fault}. ${cure}`);
  }

  private readLimit(subject: Item, { relation }: Bound, limit: Item): void {
    const { table } = this;
    const text = limit.kind === "text" ? String(limit.value) : "";
    const isDash = /^\s*[-−–—]{1,3}\s*$/.test(text);
    if (isDash || /^\s*n[/.]?a\.?\s*$/i.test(text) || meansNoLimit(text, relation)) {
      // As a lower bound a dash may be an accountant's zero.
      if (isDash && relation === ">=") {
        const fault = "holds a dash, which may mean 0 or no bound";
        table.found.doubts.push(
          doubtAbout(limit, subject, { relation, value: 0 }, fault, 'Put 0 or "none" there.'),
        );
      }
      table.noteLimit(subject, relation, limit);
      return table.use(limit);
    }
    if (!isValue(limit)) {
      throw table.refusal(
        limit,
        `holds ${quoted(limit.value)} where a bound is needed. Put a number there, or leave it blank for no bound.`,
      );
    }
    boundBy(table, subject, relation, limit);
  }
}
