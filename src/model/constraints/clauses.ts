import { sameCell } from "../cells.js";
import { areRelated } from "./references.js";
import type { Comparison } from "./rule.js";
import type { Item, Limited, Table } from "./table.js";

export type Direction = "<=" | ">=";
export const BOTH_WAYS: readonly Direction[] = [">=", "<="];

/** A moving cell, and the limits that its line gives it. */
export class Clause {
  constructor(
    readonly subject: Item,
    private readonly limits: readonly Limited[],
  ) {}

  get isLimited(): boolean {
    return this.limits.length > 0;
  }

  /** The ways in which nothing limits it yet. */
  get open(): Direction[] {
    return BOTH_WAYS.filter(
      (way) => !this.limits.some(({ relation }) => relation === way || relation === "="),
    );
  }

  /** Whether no value could keep to both its own limits and this one. */
  contradicts(way: Comparison, value: number): boolean {
    return this.limits.some(
      (limit) =>
        (way !== ">=" && limit.relation !== "<=" && value < limit.value) ||
        (way !== "<=" && limit.relation !== ">=" && value > limit.value),
    );
  }
}

/** A line that has been read, seen from the cells that were left over. */
export class ReadLine {
  readonly movers: Item[];
  readonly inputs: Item[];
  /** For each place, the moving cell at or before it. */
  private readonly previous: (Item | undefined)[] = [];
  private readonly subjects: Item[];

  constructor(
    private readonly table: Table,
    private readonly line: number,
    readonly items: readonly Item[],
  ) {
    this.movers = items.filter(({ kind }) => kind === "moving");
    this.inputs = this.movers.filter(({ input }) => input);
    items.forEach((item, place) =>
      this.previous.push(item.kind === "moving" ? item : this.previous[place - 1]),
    );
    const limited = [...new Set(table.limitsOn(line).map(({ subject }) => subject))];
    this.subjects = limited.length ? limited : this.movers.filter(({ usedBy }) => usedBy === table);
  }

  /** Whether the line was read as a constraint in this direction, even if it gave no limit. */
  get isRead(): boolean {
    return this.subjects.length > 0;
  }

  /** Whether a place comes before the cell that it is about, as a label does. */
  leads(place: number): boolean {
    return !this.previous[place] || this.introduced(place) !== undefined;
  }

  /** What the cell at a place could be a limit on. Side by side, one line holds several constraints. */
  clausesAt(place: number): Clause[] {
    const near = this.introduced(place) ?? this.previous[place] ?? this.movers[0] ?? this.subjects[0];
    const placeOf = ({ cell }: Item) => this.table.placeOf(cell);
    const own =
      this.subjects.filter((subject) => placeOf(subject) <= placeOf(near)).at(-1) ?? this.subjects[0];
    if (!own || own === near) return [this.clauseOf(near)];
    const clause = this.clauseOf(own);
    if (near.usedBy) return [clause];
    if (this.hasOwnLabel(placeOf(near)) && !this.reads(near, own)) return [this.clauseOf(near)];
    return clause.open.length && !areRelated(near, own, this.table)
      ? [clause, this.clauseOf(near)]
      : [clause];
  }

  /** The constraint that another moving cell stands beside. */
  clauseBeside({ cell }: Item): Clause | undefined {
    const place = this.table.placeOf(cell);
    const subject =
      this.subjects.filter((each) => this.table.placeOf(each.cell) < place).at(-1) ?? this.subjects[0];
    return subject && this.clauseOf(subject);
  }

  private reads(item: Item, subject: Item): boolean {
    return !item.input && areRelated(item, subject, this.table);
  }

  private clauseOf(subject: Item): Clause {
    const limits = this.table
      .limitsOn(this.line)
      .filter((limit) => sameCell(limit.subject.cell, subject.cell));
    return new Clause(subject, limits);
  }

  private hasOwnLabel(place: number): boolean {
    const { items } = this;
    return this.previous[place - 1] !== undefined && ["text", "blank"].includes(items[place - 1].kind);
  }

  /** The moving cell that ends the run of cells through this place, if the run starts afresh. */
  private introduced(place: number): Item | undefined {
    const { items } = this;
    const isLeftOver = (item?: Item) =>
      item && !item.usedBy && (item.kind === "text" || item.kind === "fixed");
    let [start, end] = [place, place];
    while (isLeftOver(items[start - 1]) && place - start < REACH) start--;
    while (isLeftOver(items[end + 1]) && end - place < REACH) end++;
    const isFresh =
      !this.previous[place] || (items[start - 1]?.kind === "blank" && items[end].kind === "text");
    return isFresh && items[end + 1]?.kind === "moving" ? items[end + 1] : undefined;
  }
}

/** How many cells may introduce a constraint: its number, its label and the like. */
const REACH = 4;
