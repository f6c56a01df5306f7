import { contains, type Cell } from "../../formula/workbook/address.js";
import type { Entry } from "../../compile/compile.js";
import { ErrorValue } from "../../formula/values/scalar.js";
import type { Attempt } from "../attempt.js";
import type { Entries } from "./calculator.js";
import type { Comparison, Rule, Side } from "../constraints/rule.js";
import { labelBeside, withAddress } from "../labels.js";
import { numberInText } from "../number-text.js";
import { counted, quoted } from "../wording.js";

const MOST_ROWS = 250_000;
const SIGNS: Record<Comparison, string> = { "<=": "≤", ">=": "≥", "=": "=" };

/** One comparison of two values, as the sheet has it. */
export interface Row {
  readonly rule: Rule;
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

  addComparisons(rule: Rule, lefts: Entries, rights: Entries): void {
    if (!lefts[0]?.length || !rights[0]?.length) return;
    const [rows, columns] = this.shapeOf(rule, lefts, rights);
    for (let at = 0; at < rows * columns; at++) {
      const [row, column] = [Math.floor(at / columns), at % columns];
      const left = placed(lefts, rule.left, row, column);
      const right = placed(rights, rule.right!, row, column);
      if (rows * columns === 1) this.add(rule, left, right);
      else if (!isPadding(left, right)) this.add(this.partOf(rule, left, at), left, right);
    }
  }

  /** One comparison of a rule over ranges, which goes by its own left side. */
  private partOf(rule: Rule, { cell }: Placed, position: number): Rule {
    if (!cell)
      return { ...rule, label: `${rule.label ?? this.attempt.cell(rule.source)} no. ${position + 1}` };
    return {
      ...rule,
      label: null,
      at: cell,
      source: contains(rule.left.area!, rule.source) ? cell : rule.source,
    };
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

  private add(rule: Rule, leftSide: Placed, rightSide: Placed): void {
    const { source, opaque } = rule;
    // A search can branch on a test in the graph, but has nothing to go by in a TRUE that comes from Excel.
    if (opaque && leftSide.entry.moving && leftSide.entry.node < 0) {
      throw this.attempt.refusal(
        source,
        "is a test that CGMIN can't steer by while Excel recalculates. Use <=, >= or =, joined by AND; for an OR, solve each case in turn.",
      );
    }
    const [left, right] = [leftSide, rightSide].map(({ entry, cell }) =>
      this.asNumber(entry, cell ?? source),
    );
    const relation = rule.relation as Comparison;
    const address = this.attempt.cell(source);
    const leftWords =
      left.moving || !right.moving ? (this.wordsFor(leftSide, rule.label) ?? address) : quoted(left.value);
    const rightWords = right.moving
      ? (this.wordsFor(rightSide, left.moving ? null : rule.label) ?? "its right side")
      : quoted(right.value);
    const label = opaque ? leftWords : `${leftWords} ${SIGNS[relation]} ${rightWords}`;
    this.rows.push({ rule, label, name: withAddress(label, address), left, relation, right });
  }

  private wordsFor({ entry, cell }: Placed, title: string | null): string | null {
    const { attempt } = this;
    if (this.isInput(entry)) return attempt.labels[entry.node];
    return title ?? (cell && (labelBeside(attempt.workbook, cell, attempt.inputs) ?? attempt.cell(cell)));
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

/** One value of a side, and its cell if it has one. */
interface Placed {
  readonly entry: Entry;
  readonly cell: Cell | null;
}

/** A side of one row or column repeats, as in a formula. */
function placed(entries: Entries, { area }: Side, down: number, across: number): Placed {
  const [row, column] = [down % entries.length, across % entries[0].length];
  return {
    entry: entries[row][column],
    cell: area && { sheet: area.sheet, row: area.top + row, column: area.left + column },
  };
}

/** In a long range, headings and the blanks past its end are compared too. */
function isPadding(...sides: Placed[]): boolean {
  return (
    sides.every(({ entry }) => !entry.moving) && sides.some(({ entry }) => typeof entry.value !== "number")
  );
}
