import type { Expression } from "../../formula/syntax/expression.js";
import { sameCell } from "../cells.js";
import { quoted } from "../wording.js";
import { Coefficients } from "./coefficients.js";
import { compare, namedInput, takeAsLimit } from "./compare.js";
import { cellsReadBy, isCalculatedFrom, treeIn } from "./references.js";
import { REVERSED, type Comparison } from "./rule.js";
import { isValue, numberIn, type Item, type Table } from "./table.js";
import type { Tracks } from "./tracks.js";
import { meansNoLimit } from "./words.js";

/** Reads each operator as a constraint between what stands on its two sides. */
export function readOperators(table: Table, tracks: Tracks): void {
  for (const [place, lines] of [...tracks].sort(([a], [b]) => a - b)) {
    const track = new Track(table, place, lines);
    for (const line of lines) {
      track.read(line);
    }
  }
}

class Track {
  private readonly spacers = new Map<number, boolean>();
  private readonly coefficients: Coefficients;

  constructor(
    private readonly table: Table,
    private readonly place: number,
    private readonly lines: readonly number[],
  ) {
    this.coefficients = new Coefficients(table, place, lines, (line) => this.side(line, -1));
  }

  read(line: number): void {
    const { table, place } = this;
    const operator = table.at(line, place)!;
    const relation = operator.relation as Comparison;
    const [before, after] = [this.side(line, -1), this.side(line, 1)];
    takeAsLimit(table, after, relation);
    const left = this.pastSlack(line, before, after, -1);
    const right = this.pastSlack(line, after, left, 1);
    if (this.isNoComparison(line, left, right)) return table.use(operator);
    if (operator.formula && table.found.roles.isMoving(operator.cell) && !table.found.roles.provisional) {
      throw table.refusal(
        operator,
        "is an operator that changes with the inputs. Type the operator instead.",
      );
    }
    table.use(operator);

    const chainedBefore = isValue(left) && this.isChained(line, left!, -1);
    const chainedAfter = isValue(right) && this.isChained(line, right!, 1);
    if (isValue(left) && isOpen(right, relation, chainedBefore))
      return this.leaveOpen(left!, relation, right!);
    if (isValue(right) && isOpen(left, REVERSED[relation], chainedAfter))
      return this.leaveOpen(right!, REVERSED[relation], left!);
    if (!right || !isValue(right)) throw this.missing(operator, right, "limit");
    const limited = chainedBefore && this.limitedAgain(line, left!, relation, right);
    if (limited) return compare(table, limited, relation, right, right.cell);
    if (!chainedAfter && left?.kind !== "moving" && this.coefficients.read(line, relation, right)) return;
    const subject = isValue(left) ? left : namedInput(left, table);
    if (!left || !subject) throw this.missing(operator, left, "left side");
    // The first half of 10 <= x <= 90 is a limit on x, and is priced as one.
    if (chainedAfter && left.kind === "fixed") compare(table, right, REVERSED[relation], left, left.cell);
    else compare(table, subject, relation, right, chainedBefore ? right.cell : left.cell);
  }

  private leaveOpen(subject: Item, relation: Comparison, limit: Item): void {
    this.table.use(subject, limit);
    this.table.noteLimit(subject, relation, limit);
  }

  /** In x >= 5 <= 30, the second limit is on x too. */
  private limitedAgain(line: number, first: Item, relation: Comparison, second: Item): Item | undefined {
    const earlier = this.table.limitsOn(line).at(-1);
    const isBefore = earlier && this.table.placeOf(earlier.subject.cell) < this.table.placeOf(first.cell);
    if (!isBefore || first.kind !== "fixed" || relation === "=" || second.usedBy) return undefined;
    // In x <= demand <= capacity, the second is a check on the data.
    const isSecond =
      earlier.relation === REVERSED[relation] || (earlier.relation === relation && !first.formula);
    return isSecond ? earlier.subject : undefined;
  }

  /** In Used, Slack, <=, Limit the cell beside the operator is only worked out from the two sides. */
  private pastSlack(
    line: number,
    near: Item | undefined,
    other: Item | undefined,
    step: 1 | -1,
  ): Item | undefined {
    const { table } = this;
    if (near?.kind !== "moving" || !near.formula || !isValue(other)) return near;
    const next = [1, 2].map((far) => table.at(line, table.placeOf(near.cell) + far * step));
    const far = ["text", "blank"].includes(next[0]?.kind ?? "") ? next[1] : next[0];
    if (!isValue(far) || far!.usedBy) return near;
    const [used, limit] = step < 0 ? [far!, other!] : [other!, far!];
    if (used.kind !== "moving") return near;
    const read = cellsReadBy(near.cell, table);
    const rest = read.filter((cell) => !sameCell(cell, limit.holder));
    const first = minuendOf(near, table);
    const spellsLimit = first?.kind === "constant" && first.value === numberIn(limit) && first.value > 1;
    const isSlack = (rest.length < read.length || spellsLimit) && isCalculatedFrom(rest, used, table);
    // After the operator, x <= 2*x - k is as likely a constraint that keeps its data beside it.
    return isSlack && (step < 0 || first) ? far : near;
  }

  /** A heading such as "Used <= Available", a spare line, or a mark that other readers deal with. */
  private isNoComparison(line: number, left?: Item, right?: Item): boolean {
    const { table, place } = this;
    const equals = table.at(line, place)!.relation === "=";
    if (equals && right?.kind === "whole") return true;
    if (
      equals &&
      left?.kind === "condition" &&
      left.formula &&
      (right?.value === true || right?.value === 1)
    ) {
      table.use(right);
      return true;
    }
    const isWords = (item?: Item) =>
      !item || item.kind === "blank" || (item.kind === "text" && !/\d/.test(String(item.value)));
    return (
      isWords(left) &&
      isWords(right) &&
      !table
        .line(line)
        .slice(0, place)
        .some(({ kind }) => kind === "fixed")
    );
  }

  /** What stands on one side of the operator, beyond any spacers, merged cells and units. */
  private side(line: number, step: 1 | -1): Item | undefined {
    const { table, place } = this;
    let at = place + step;
    while (table.at(line, at) && this.isSpacer(at)) at += step;
    const beyond = table.at(line, at);
    const isSlack =
      step === 1 && at > place + 1 && beyond?.kind === "moving" && this.side(line, -1)?.kind === "moving";
    return isValue(beyond) && !isSlack ? beyond : table.at(line, place + step);
  }

  /** A place after the operator that has a heading is the limits', even if none is filled in. */
  private isSpacer(place: number): boolean {
    const { table, lines, spacers } = this;
    if (!spacers.has(place)) {
      const spacer =
        place < this.place
          ? lines.every((line) => ["blank", "text"].includes(table.at(line, place)!.kind))
          : table.across.line(place).every(({ kind }) => kind === "blank");
      spacers.set(place, spacer);
    }
    return spacers.get(place)!;
  }

  private isChained(line: number, middle: Item, step: 1 | -1): boolean {
    let at = this.table.placeOf(middle.cell) + step;
    while (this.table.at(line, at)?.kind === "blank") at += step;
    return this.table.at(line, at)?.kind === "operator";
  }

  private missing(operator: Item, item: Item | undefined, what: string): Error {
    const { table } = this;
    const sign = table.found.attempt.cell(operator.cell);
    if (!item) {
      return table.refusal(
        operator,
        `is an operator whose ${what} is outside the constraints. Widen the range.`,
      );
    }
    if (item.kind === "blank") {
      return table.refusal(
        item,
        `is blank, so the operator in ${sign} has no ${what}. Fill it in, or clear ${sign}.`,
      );
    }
    const cure = what === "limit" ? "a number" : "a formula such as =B2";
    return table.refusal(
      item,
      `holds ${quoted(item.value)} where the operator in ${sign} needs its ${what}. Put ${cure} there.`,
    );
  }
}

/** Whether a limit's cell says that there is none. A blank does only where the other limit of two is there. */
function isOpen(limit: Item | undefined, relation: Comparison, chained: boolean): boolean {
  if (limit?.kind === "text") return meansNoLimit(String(limit.value), relation);
  return chained && relation !== "=" && limit?.kind === "blank";
}

/** The first term of a formula that is one cell or number less another. */
function minuendOf({ cell }: Item, table: Table): Expression | null {
  const tree = treeIn(table.found.attempt.workbook, cell);
  if (tree?.kind !== "binary" || tree.operator !== "-") return null;
  return [tree.left, tree.right].every(({ kind }) => kind === "range" || kind === "constant")
    ? tree.left
    : null;
}
