import { parseArea } from "../../formula/address.js";
import { quoted } from "../wording.js";
import { compare, namedInput } from "./compare.js";
import { findSections, type Bound, type BoundGroup, type Section } from "./headings.js";
import type { Tracks } from "./operators.js";
import { cellsReadBy } from "./references.js";
import { cellSide } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { meansNoLimit, wordsOf } from "./words.js";

/** Reads the bounds under headings such as Min and Max. True if there are any. */
export async function readBounds(table: Table, tracks: Tracks): Promise<boolean> {
  const { pace, objective } = table.found.attempt;
  const before = table.found.rules.length;
  for (const section of await findSections(table)) {
    const lines = section.lines.filter((line) => !table.isOnLine(objective, line) || holdsInput(table, line));
    for (const group of section.groups) {
      const reader = new GroupReader(table, section, group, tracks);
      if (!reader.isMeant(lines)) continue;
      for (const line of lines) {
        reader.read(line);
        if (pace.due()) await pace.pause();
      }
    }
  }
  return table.found.rules.length > before;
}

const holdsInput = (table: Table, line: number) => table.line(line).some(({ input }) => input);

class GroupReader {
  private readonly first: number;
  private readonly last: number;

  constructor(
    private readonly table: Table,
    private readonly section: Section,
    private readonly group: BoundGroup,
    private readonly tracks: Tracks,
  ) {
    this.first = group.bounds[0].place;
    this.last = group.bounds.at(-1)!.place;
  }

  /** "Max" always heads bounds. "Max budget" may be a title, or the label of one number. */
  isMeant(lines: readonly number[]): boolean {
    const { bounds } = this.group;
    if (bounds.some(({ topic, weak }) => !topic.length && !weak)) return true;
    const bounded = lines.filter(
      (line) => this.unread(line).some(({ item }) => isValue(item)) && this.candidates(line).length,
    );
    if (bounds.length > 1 || bounded.length !== 1) return bounded.length > 0;
    const [line] = bounded;
    if (this.candidates(line).some((item) => this.isTopic(item, line))) return true;
    const { item, place } = bounds[0];
    const limit = this.table.found.attempt.cell(this.table.at(line, place)!.cell);
    throw this.table.refusal(
      item,
      `says ${quoted(item.value)}, and it isn't clear what ${limit} limits. Write it as a formula, an operator and a limit, or leave it out of the constraints.`,
    );
  }

  read(line: number): void {
    const { table } = this;
    const items = table.line(line);
    const compared = items.some(({ kind, usedBy }) => kind === "operator" && usedBy === table);
    const limits = this.unread(line).filter(({ item }) => !compared || isValue(item));
    if (compared && (!limits.length || this.group.bounds[0].weak || this.sharesPlaces(line))) return;
    if (!limits.length && !this.candidates(line).length) return;
    if (!compared && this.lacksOperator(line)) return;
    const subject = this.subjectOf(line, limits);
    if (!subject) return;
    table.use(subject);
    for (const { item, bound } of limits) this.readLimit(subject, bound, item);
    if (this.group === this.section.groups[0]) this.readWholeMarks(line, subject);
  }

  private unread(line: number): { bound: Bound; item: Item }[] {
    return this.group.bounds
      .map((bound) => ({ bound, item: this.table.at(line, bound.place)! }))
      .filter(({ item }) => !item.usedBy && !["blank", "whole", "condition"].includes(item.kind));
  }

  /** Whether the line's operator stands under one of the headings, which then don't speak of this line. */
  private sharesPlaces(line: number): boolean {
    return this.group.bounds.some(({ place }) => this.table.at(line, place)!.kind === "operator");
  }

  /** A blank where other lines have their operator is a slip, which is reported later. */
  private lacksOperator(line: number): boolean {
    const { table, tracks, section } = this;
    return [...tracks].some(([place, lines]) => {
      const [before, gap, after] = [-1, 0, 1].map((step) => table.at(line, place + step));
      if (isValue(gap) || !isValue(before) || !isValue(after)) return false;
      const isBound = this.group.bounds.some((bound) => bound.place === place);
      return isBound
        ? !before!.input && lines[0] < line && lines.at(-1)! > section.heading
        : lines.at(-1)! > section.heading;
    });
  }

  /** The cells of a line that its bounds may be on. A slack, which reads a bound, is none. */
  private candidates(line: number): Item[] {
    const { table, group } = this;
    const isBound = (place: number) => group.bounds.some((bound) => bound.place === place);
    const moving = table
      .line(line)
      .filter(
        (item, place) =>
          place >= group.from && place <= group.to && !isBound(place) && item.kind === "moving",
      )
      .filter(({ input, usedBy }) => input || usedBy !== table.across);
    if (moving.length < 2) return moving;
    const kept = moving.filter(
      (item) =>
        !cellsReadBy(item, table).some((read) => table.isOnLine(read, line) && isBound(table.placeOf(read))),
    );
    return kept.length ? kept : moving;
  }

  private isTopic({ cell }: Item, line: number): boolean {
    const { table, section, group } = this;
    const place = table.placeOf(cell);
    const words = wordsOf(
      `${table.near(section.heading, place)?.value ?? ""} ${table.labelBefore(line, place) ?? ""}`,
    );
    return group.bounds.some(({ topic }) => topic.some((word) => words.includes(word)));
  }

  private subjectOf(line: number, limits: readonly { item: Item }[]): Item | null {
    const { table } = this;
    const candidates = this.candidates(line);
    const subject = candidates.length ? this.choose(candidates, line) : this.fixedOrOutside(line);
    if (subject || !limits.some(({ item }) => isValue(item))) return subject;
    const { attempt } = table.found;
    const rivals = attempt.cells(candidates.map(({ cell }) => cell)).replace(" and ", " or ");
    const fault = candidates.length
      ? `it could be a bound on ${rivals}`
      : `no cell of its ${table.words.line} depends on the inputs`;
    const cure = table.found.roles.provisional
      ? "Give the inputs as the fourth argument."
      : "Put the cell that it bounds just before the bounds, or between them, inside the constraints.";
    throw table.refusal(limits[0].item, `is a bound, but ${fault}. ${cure}`);
  }

  private choose(candidates: readonly Item[], line: number): Item | null {
    const placeOf = ({ cell }: Item) => this.table.placeOf(cell);
    const only = (items: readonly Item[]) => (items.length === 1 ? items[0] : null);
    const before = candidates.filter((item) => placeOf(item) < this.first);
    const nearest = before.at(-1);
    const inputs = candidates.filter(({ input }) => input);
    // Next to the bounds, a total of several inputs is what they bound. Beside one input it may only be its cost.
    const isClear = nearest && placeOf(nearest) === this.first - 1 && (inputs.length === 1) === nearest.input;
    return (
      only(candidates) ??
      only(candidates.filter((item) => placeOf(item) > this.first && placeOf(item) < this.last)) ??
      only(candidates.filter((item) => this.isTopic(item, line))) ??
      (isClear ? nearest : null) ??
      only(before) ??
      (inputs.length === 1 && candidates.every((item) => item.input || placeOf(item) > this.last)
        ? inputs[0]
        : null)
    );
  }

  /** An input just outside the range or named by its label; else the number of a cell that isn't chosen this time. */
  private fixedOrOutside(line: number): Item | null {
    const { table } = this;
    const outside = table.near(line, -1);
    if (outside?.input) return outside;
    const others = table.line(line).filter((_, place) => place !== this.first && place !== this.last);
    const named = others.map((item) => namedInput(item, table)).find(Boolean);
    const chosen = this.section.lines.find((other) => this.candidates(other).length === 1);
    const usual =
      chosen === undefined ? undefined : table.at(line, table.placeOf(this.candidates(chosen)[0].cell));
    return named ?? (usual?.kind === "fixed" ? usual : null);
  }

  private readLimit(subject: Item, { relation }: Bound, limit: Item): void {
    const { table } = this;
    if (limit.kind === "text" && meansNoLimit(String(limit.value), relation)) return table.use(limit);
    if (!isValue(limit)) {
      throw table.refusal(
        limit,
        `holds ${quoted(limit.value)} where a bound is needed. Put a number there, or leave it blank for no bound.`,
      );
    }
    if (this.isTotal(limit)) table.use(limit);
    else compare(table, subject, relation, limit, limit.cell);
  }

  /** The sum of the bounds above it says nothing new, or something false where one of them is blank. */
  private isTotal({ cell }: Item): boolean {
    const { table } = this;
    const text = table.found.attempt.workbook.formula(cell.sheet, cell.row, cell.column)?.text ?? "";
    const area = parseArea(/^SUM\((.*)\)$/i.exec(text)?.[1] ?? "", cell.sheet);
    if (!area) return false;
    const [start, end] = [
      { ...cell, row: area.top, column: area.left },
      { ...cell, row: area.bottom, column: area.right },
    ];
    const inTrack = [start, end].every((corner) => table.placeOf(corner) === table.placeOf(cell));
    return (
      inTrack && table.lineOf(start) <= this.section.lines[0] && table.lineOf(end) >= this.section.lines[0]
    );
  }

  private readWholeMarks(line: number, subject: Item): void {
    const { table } = this;
    for (const { place, relation } of this.section.wholes) {
      const mark = table.at(line, place)!;
      if (mark.kind === "whole") continue;
      const word = String(mark.value ?? "").trim();
      table.use(mark);
      if (/^(yes|y|x|true|1|✓|✔)$/i.test(word)) {
        table.add({
          source: mark.cell,
          at: subject.cell,
          label: null,
          left: cellSide(subject.cell),
          relation,
          right: null,
        });
      } else if (!/^(no|n|false|0|-|)$/i.test(word)) {
        throw table.refusal(
          mark,
          `holds ${quoted(mark.value)}. Put yes or no there, to say whether the input is a whole number.`,
        );
      }
    }
  }
}
