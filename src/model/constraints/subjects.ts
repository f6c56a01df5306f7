import { keyOf } from "../cells.js";
import { isUsage } from "./bound-headings.js";
import { namedInput } from "./compare.js";
import type { Bound, BoundGroup, Section } from "./headings.js";
import { cellsReadBy, inputBehind } from "./references.js";
import type { Item, Table } from "./table.js";
import { spoken, wordsOf } from "./words.js";

const AMOUNTS = /^(value|units|quantity|qty|amount|decision)$/;

const only = (items: readonly Item[]) => (items.length === 1 ? items[0] : null);

/** Finds the cell of each line that a group of bounds is on. */
export class Subjects {
  /** Where the first line with a clear subject has it. */
  private readonly usualPlace: number;

  constructor(
    private readonly table: Table,
    private readonly section: Section,
    private readonly group: BoundGroup,
  ) {
    const chosen = section.lines.slice(0, 100).flatMap((line) => this.choose(line) ?? []);
    const usual = chosen.find(({ input }) => input) ?? chosen[0];
    this.usualPlace = usual ? table.placeOf(usual.cell) : -1;
  }

  of(line: number): Item | null {
    const { table } = this;
    // An input that isn't chosen this time is a plain number, and its bounds are still its own.
    const usual = table.at(line, this.usualPlace);
    const isFixed = ({ place }: Bound) => table.at(line, place)!.kind !== "moving";
    if (usual?.kind === "fixed") return this.group.bounds.every(isFixed) ? usual : null;
    if (this.candidates(line).length) return this.choose(line);
    const outside = table.near(line, -1);
    if (outside?.input) return outside;
    return (
      table
        .line(line)
        .map((item) => namedInput(item, table))
        .find(Boolean) ?? null
    );
  }

  /** The cells of a line that depend on the inputs. A slack, which reads a bound, is left out. */
  candidates(line: number): Item[] {
    const { table, group } = this;
    const isBound = (place: number) => group.bounds.some((bound) => bound.place === place);
    const moving = table
      .line(line)
      .slice(group.from, group.to + 1)
      .filter((item, at) => item.kind === "moving" && !isBound(group.from + at))
      .filter(({ input, usedBy }) => input || usedBy !== table.across);
    if (moving.length < 2) return moving;
    const isSlack = (item: Item) =>
      cellsReadBy(item.cell, table).some(
        (read) => table.isOnLine(read, line) && isBound(table.placeOf(read)),
      );
    const kept = moving.filter((item) => !isSlack(item));
    return kept.length ? kept : moving;
  }

  /** Whether the bounds' headings name this cell, as "Max price" names what is headed or labelled "Price". */
  isTopic({ cell }: Item): boolean {
    const { table, section, group } = this;
    const place = table.placeOf(cell);
    const titles = [table.near(section.heading, place)?.value, table.labelBefore(table.lineOf(cell), place)];
    const words = wordsOf(titles.filter((title) => typeof title === "string").join(" "));
    return group.bounds.some(({ topic }) => topic.some((word) => words.includes(word)));
  }

  private headingOf({ cell }: Item): string {
    const heading = this.table.near(this.section.heading, this.table.placeOf(cell));
    return heading?.kind === "text" ? String(heading.value) : "";
  }

  /** Whether the bounds' headings repeat this cell's, as "Max units" does "Units". */
  private isNamed(item: Item): boolean {
    const words = wordsOf(this.headingOf(item));
    const isRepeated = ({ item }: Bound) => words.every((word) => wordsOf(String(item.value)).includes(word));
    return words.length > 0 && this.group.bounds.some(isRepeated);
  }

  /** Whether the cell just before the bounds is plainly theirs. Beside one input it may only be its cost. */
  private isClear(nearest: Item, inputs: readonly Item[], candidates: readonly Item[]): boolean {
    const heading = this.headingOf(nearest);
    if (inputs.includes(nearest)) return inputs.length === 1 || AMOUNTS.test(spoken(heading));
    // Until the inputs are known, a cell that repeats data looks like one.
    if (this.table.found.roles.provisional && !inputs.some(({ input }) => input)) return true;
    const read = new Set(cellsReadBy(nearest.cell, this.table).map(keyOf));
    const isTotal = inputs.length > 1 || candidates.filter(({ cell }) => read.has(keyOf(cell))).length > 1;
    return isTotal || isUsage(heading);
  }

  private choose(line: number): Item | null {
    const candidates = this.candidates(line);
    if (candidates.length < 2) return only(candidates);
    const [first, last] = [this.group.bounds[0].place, this.group.bounds.at(-1)!.place];
    const placeOf = ({ cell }: Item) => this.table.placeOf(cell);
    const before = candidates.filter((item) => placeOf(item) < first);
    const nearest = before.at(-1);
    const inputs = candidates.filter((item) => inputBehind(item, this.table));
    const isClear = nearest && placeOf(nearest) === first - 1 && this.isClear(nearest, inputs, candidates);
    const isRivalled =
      !this.table.found.roles.provisional &&
      nearest &&
      inputs.length === 1 &&
      placeOf(inputs[0]) > last &&
      !isUsage(this.headingOf(nearest));
    return (
      only(candidates.filter((item) => placeOf(item) > first && placeOf(item) < last)) ??
      only(candidates.filter((item) => this.isTopic(item))) ??
      only(candidates.filter((item) => this.isNamed(item))) ??
      (isClear ? nearest : isRivalled ? null : only(before.length ? before : inputs))
    );
  }
}
