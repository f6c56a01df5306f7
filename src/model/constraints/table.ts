import { height, width, type Area, type Cell } from "../../formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import type { Attempt } from "../attempt.js";
import { shownIn } from "../cells.js";
import { asLabel } from "../labels.js";
import { plain, readingsOf } from "../number-text.js";
import { isTest } from "./references.js";
import type { Doubt } from "./doubts.js";
import type { Comparison, Relation, Rule } from "./rule.js";
import { isComparison, relationIn } from "./words.js";

/** Which cells the answer may change. */
export interface Roles {
  isInput(cell: Cell): boolean;
  /** Whether a cell that is no input depends on one. */
  isMoving(cell: Cell): boolean;
  /** The inputs are still to be found, and every constant that feeds the objective stands in for them. */
  readonly provisional: boolean;
}

/** "fixed" and "moving" are numbers, or errors in their place; a "condition" is TRUE or FALSE. */
export type Kind = "blank" | "text" | "operator" | "whole" | "fixed" | "moving" | "condition";

/** One cell of a constraint range. */
export interface Item {
  readonly cell: Cell;
  /** The cell that holds its value: another only where cells are merged. */
  readonly holder: Cell;
  /** Text may turn out to be an operator or a limit, and a sign a heading. */
  kind: Kind;
  readonly value: Scalar;
  readonly formula: boolean;
  readonly input: boolean;
  relation?: Relation;
  /** The number in a text such as "250 kg", once that is read as a limit. */
  amount?: number;
  /** The table in whose direction it has been read, once it is part of a constraint or a heading. */
  usedBy: Table | null;
}

export const isValue = (item?: Item): boolean => item?.kind === "fixed" || item?.kind === "moving";

/** NaN for what is no fixed number. */
export function numberIn({ kind, value, amount }: Item): number {
  if (kind !== "fixed") return NaN;
  return amount ?? (typeof value === "number" ? value : (readingsOf(String(value))[0] ?? NaN));
}

/** One side of a cell that a line has dealt with. */
export interface Limited {
  readonly subject: Item;
  readonly relation: Comparison;
  /** NaN where the line says that there is no limit, or the limit moves. */
  readonly value: number;
  /** Where the limit stands. */
  readonly place: number;
}

export function itemAt(cell: Cell, { workbook }: Attempt, roles: Roles): Item {
  const text = workbook.formula(cell.sheet, cell.row, cell.column)?.text;
  // Programs that write files take a bare "=>" or "==" for a formula.
  const mistaken = text !== undefined && text.length < 2 && relationIn(`=${text}`);
  const value = mistaken ? `=${text}` : shownIn(workbook, cell);
  const formula = text !== undefined && !mistaken;
  const relation = typeof value === "string" ? relationIn(value) : undefined;
  const input = !formula || !roles.provisional ? roles.isInput(cell) : false;
  let kind: Kind;
  if (input) kind = "moving";
  else if (relation) kind = isComparison(relation) ? "operator" : "whole";
  else if (value === null || (typeof value === "string" && !plain(value))) kind = "blank";
  else if (typeof value === "string" && !readingsOf(value).length) kind = "text";
  else if (typeof value === "boolean" || (value instanceof ErrorValue && formula && isTest(text!, cell)))
    kind = "condition";
  else kind = roles.isMoving(cell) ? "moving" : "fixed";
  return { cell, holder: cell, kind, value, formula, input, relation, usedBy: null };
}

/** What reading some ranges has found so far. */
export interface Findings {
  readonly attempt: Attempt;
  readonly roles: Roles;
  /** Each range, in the direction that its constraints take. */
  readonly tables: Table[];
  readonly rules: Rule[];
  /** Cells that depend on the inputs but were taken for notes. The message names them. */
  readonly unconstrained: Cell[];
  /** Why each cell that might have mattered was left unread. */
  readonly passedOver: Map<Item, string>;
  readonly doubts: Doubt[];
  /** Whether a provisional reading met rows of coefficients, which wait for the inputs. */
  coefficients: boolean;
}

const LABEL_REACH = 16;

/** A range seen as lines of places: rows of columns or, turned, columns of rows. */
export class Table {
  readonly lines: number;
  readonly places: number;
  /** The same cells in the other direction. */
  readonly across: Table;
  private readonly operatorLines = new Set<number>();
  private readonly knownLines = new Map<number, readonly Item[]>();
  private readonly valueCounts: number[] = [];
  private readonly limits = new Map<number, Limited[]>();

  constructor(
    readonly area: Area,
    private readonly items: readonly Item[],
    readonly found: Findings,
    across?: Table,
    readonly turned = Boolean(across),
  ) {
    this.lines = turned ? width(area) : height(area);
    this.places = turned ? height(area) : width(area);
    this.across = across ?? new Table(area, items, found, this);
  }

  /** The words for a line and for the run of one place through all lines. */
  get words(): { line: string; track: string } {
    return this.turned ? { line: "column", track: "row" } : { line: "row", track: "column" };
  }

  at(line: number, place: number): Item | undefined {
    if (line < 0 || place < 0 || line >= this.lines || place >= this.places) return undefined;
    return this.items[this.turned ? place * this.lines + line : line * this.places + place];
  }

  /** As `at`, but also for the cells just outside the range, where headings and labels may be. */
  near(line: number, place: number): Item | undefined {
    const { sheet, top, left } = this.area;
    const cell = {
      sheet,
      row: top + (this.turned ? place : line),
      column: left + (this.turned ? line : place),
    };
    if (cell.row < 0 || cell.column < 0) return undefined;
    return this.at(line, place) ?? itemAt(cell, this.found.attempt, this.found.roles);
  }

  line(line: number): readonly Item[] {
    let items = this.knownLines.get(line);
    if (!items)
      this.knownLines.set(
        line,
        (items = Array.from({ length: this.places }, (_, place) => this.near(line, place)!)),
      );
    return items;
  }

  /** Whether a line holds an operator that reads along it. */
  hasOperator(line: number): boolean {
    return this.operatorLines.has(line);
  }

  limitsOn(line: number): readonly Limited[] {
    return this.limits.get(line) ?? [];
  }

  noteLimit(subject: Item, relation: Comparison, limit: Item, value = numberIn(limit)): void {
    const line = this.lineOf(limit.cell);
    const limited = { subject, relation, value, place: this.placeOf(limit.cell) };
    if (!this.limits.get(line)?.push(limited)) this.limits.set(line, [limited]);
  }

  /** The first few texts of a line, which may say what it measures. */
  labelsOf(line: number): string[] {
    const isLabel = ({ kind, value }: Item) =>
      kind === "text" && !/\d\d|\b\d/.test(String(value).replace(/\b000/, ""));
    const items = [this.near(line, -1) ?? [], this.line(line).slice(0, LABEL_REACH)].flat();
    return items.filter(isLabel).map(({ value }) => String(value));
  }

  /** How many numbers a line held when it was first asked. */
  valueCount(line: number): number {
    return (this.valueCounts[line + 1] ??= this.line(line).filter(isValue).length);
  }

  lineOf({ row, column }: Cell): number {
    return this.turned ? column - this.area.left : row - this.area.top;
  }

  placeOf(cell: Cell): number {
    return this.across.lineOf(cell);
  }

  /** Whether a cell lies on this line of the sheet, inside the range or beyond it. */
  isOnLine(cell: Cell | null, line: number): boolean {
    return cell?.sheet === this.area.sheet && this.lineOf(cell) === line;
  }

  /** The text that introduces what is at this place: the nearest before it in its line. */
  labelBefore(line: number, place: number): string | null {
    for (let before = place - 1; before >= -1; before--) {
      const item = this.near(line, before);
      const label = item?.kind === "text" && asLabel(item.value);
      if (label) return label;
    }
    return null;
  }

  /** The nearest text up the track from this line, as far as the line just outside the range. */
  headingOver(line: number, place: number): string | null {
    return this.across.labelBefore(place, line);
  }

  add(rule: Rule, ...items: Item[]): void {
    this.found.rules.push(rule);
    this.use(...items);
  }

  use(...items: Item[]): void {
    for (const item of items) {
      item.usedBy = this;
      if (item.kind === "operator") this.operatorLines.add(this.lineOf(item.cell));
    }
  }

  passOver(item: Item, why: string): void {
    if (!this.found.passedOver.has(item)) this.found.passedOver.set(item, why);
  }

  refusal({ cell }: Item, rest: string): Error {
    return this.found.attempt.refusal(cell, rest);
  }

  eachLine(visit: (line: number) => void): void {
    for (let line = 0; line < this.lines; line++) visit(line);
  }
}
