import type { Cell } from "../formula/address.js";
import type { Entry } from "../formula/graph/compile.js";
import { ErrorValue } from "../formula/values.js";
import type { Attempt } from "./attempt.js";
import type { Entries } from "./calculator.js";
import type { Comparison, Rule, Side } from "./constraints/rule.js";
import { labelOf, withAddress } from "./labels.js";
import { numberInText } from "./number-text.js";
import { counted, quoted } from "./wording.js";

const MOST_ROWS = 250_000;
const SIGNS: Record<Comparison, string> = { "<=": "≤", ">=": "≥", "=": "=" };

/** One comparison of two values, as the sheet has it. */
export interface Row {
  readonly rule: Rule;
  readonly at: Cell;
  /** "Wood ≤ 180" */
  readonly label: string;
  /** "Wood ≤ 180 (D2)" */
  readonly name: string;
  readonly left: Entry;
  readonly relation: Comparison;
  readonly right: Entry;
}

/** Spreads rules out into rows, one for each pair of cells that they compare. */
export class RowMaker {
  readonly rows: Row[] = [];
  /** The positions of the inputs that are whole numbers. */
  readonly whole = new Set<number>();

  constructor(
    private readonly attempt: Attempt,
    /** What stands in for each text that is a number. */
    private readonly numbers: ReadonlyMap<string, Entry>,
  ) {}

  addWhole(rule: Rule, entries: Entries): void {
    for (const entry of entries.flat()) {
      if (this.isInput(entry)) this.whole.add(entry.node);
      else if (entry.moving) {
        const cell = this.attempt.cell(rule.at);
        throw this.attempt.refusal(
          rule.source,
          `asks for a whole number, but ${cell} is not an input. Only inputs can be whole: refer to one, as in =B2.`,
        );
      }
    }
  }

  async addComparisons(rule: Rule, lefts: Entries, rights: Entries): Promise<void> {
    const { attempt } = this;
    if (!lefts[0]?.length || !rights[0]?.length) return;
    const [rows, columns] = this.shapeOf(rule, lefts, rights);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const [left, right] = [lefts, rights].map(
          (entries) => entries[row % entries.length][column % entries[0].length],
        );
        // In a long range, headings and the blanks past its end are compared too.
        const isPadding =
          rows * columns > 1 &&
          !left.moving &&
          !right.moving &&
          [left, right].some(({ value }) => typeof value !== "number");
        if (!isPadding) this.add(rule, left, right, row, column, rows * columns > 1);
        if (attempt.pace.due()) await attempt.pace.pause();
      }
    }
  }

  private shapeOf({ source }: Rule, lefts: Entries, rights: Entries): [number, number] {
    const sizes = [lefts, rights].map((entries) => [entries.length, entries[0].length]);
    const [rows, columns] = [0, 1].map((axis) => Math.max(sizes[0][axis], sizes[1][axis]));
    if (sizes.some(([down, across]) => (down > 1 && down < rows) || (across > 1 && across < columns))) {
      const [left, right] = sizes.map((size) => size.join(" × "));
      throw this.attempt.refusal(
        source,
        `compares ${left} cells with ${right}. Make the two ranges the same size.`,
      );
    }
    if (this.rows.length + rows * columns > MOST_ROWS) {
      throw this.attempt.refusal(
        source,
        `takes the constraints past the limit of ${counted(MOST_ROWS, "comparison")}. Shorten its ranges.`,
      );
    }
    return [rows, columns];
  }

  private add(
    rule: Rule,
    leftEntry: Entry,
    rightEntry: Entry,
    row: number,
    column: number,
    many: boolean,
  ): void {
    const { attempt } = this;
    if (rule.opaque && leftEntry.moving) {
      throw attempt.refusal(
        rule.source,
        "is a test that CGMIN can't steer by. Use <=, >= or =, joined by AND; for an OR, solve each case in turn.",
      );
    }
    const [leftCell, rightCell] = [rule.left, rule.right!].map((side) => cellOf(side, row, column));
    const left = this.asNumber(leftEntry, leftCell ?? rule.source);
    const right = this.asNumber(rightEntry, rightCell ?? rule.source);
    const at = many ? (leftCell ?? rule.at) : rule.at;
    const relation = rule.relation as Comparison;
    const title = many ? null : rule.label;
    const words = (entry: Entry, cell: Cell | null, title: string | null) => {
      if (this.isInput(entry)) return attempt.labels[entry.node];
      return (
        title ??
        (cell && (many ? attempt.cell(cell) : (labelOf(attempt.workbook, cell) ?? attempt.cell(cell))))
      );
    };
    const itself = attempt.cell(rule.source) + (many ? ` no. ${row + column + 1}` : "");
    const leftWords =
      !left.moving && right.moving ? quoted(left.value) : (words(left, leftCell, title) ?? itself);
    const rightWords = right.moving
      ? (words(right, rightCell, left.moving ? null : title) ?? "its right side")
      : quoted(right.value);
    const label = rule.opaque ? leftWords : `${leftWords} ${SIGNS[relation]} ${rightWords}`;
    this.rows.push({
      rule,
      at,
      label,
      name: withAddress(label, attempt.cell(rule.source)),
      left,
      relation,
      right,
    });
  }

  private isInput({ node, moving }: Entry): boolean {
    return moving && node >= 0 && node < this.attempt.inputs.length;
  }

  private asNumber(entry: Entry, cell: Cell): Entry {
    const { value, moving } = entry;
    if (moving) return entry;
    if (value instanceof ErrorValue) {
      throw this.attempt.refusal(
        cell,
        `gives ${value.code} where a constraint needs a number. Mend its formula.`,
      );
    }
    if (typeof value !== "string") return { ...entry, value: Number(value) };
    return { ...this.numbers.get(value)!, value: numberInText(value, cell, this.attempt) };
  }
}

function cellOf({ area }: Side, row: number, column: number): Cell | null {
  if (!area) return null;
  return {
    sheet: area.sheet,
    row: area.top === area.bottom ? area.top : area.top + row,
    column: area.left === area.right ? area.left : area.left + column,
  };
}
