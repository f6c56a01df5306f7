import type { Cell } from "../../formula/workbook/address.js";
import { plain } from "../number-text.js";
import { cellSide, type Comparison } from "./rule.js";
import type { Item, Table } from "./table.js";

/** Adds the constraint between two cells of one line. Messages will name `source`. */
export function compare(table: Table, left: Item, relation: Comparison, right: Item, source: Cell): void {
  const { cell } = left;
  const typed = [left, right].every(({ kind, formula }) => kind === "fixed" && !formula);
  const label = table.labelBefore(table.lineOf(cell), table.placeOf(cell));
  table.add(
    { source, at: cell, label, left: cellSide(left.holder), relation, right: cellSide(right.holder), typed },
    left,
    right,
  );
}

const folded = (text: string) => plain(text).toLowerCase();

/** The position of the input that has this label, or -1. */
export function inputCalled(text: unknown, table: Table): number {
  if (typeof text !== "string") return -1;
  const { attempt } = table.found;
  let positions = labelled.get(attempt.labels);
  if (!positions) {
    positions = new Map(attempt.labels.map((label, at) => [folded(label), at]));
    labelled.set(attempt.labels, positions);
  }
  return positions.get(folded(text)) ?? -1;
}

const labelled = new WeakMap<readonly string[], Map<string, number>>();

/** An input that a line names by its label instead of holding or referring to it. */
export function namedInput(label: Item | undefined, table: Table): Item | null {
  const cell = label?.kind === "text" && table.found.attempt.inputs[inputCalled(label.value, table)];
  return cell
    ? { cell, holder: cell, kind: "moving", value: null, formula: false, input: true, usedBy: null }
    : null;
}
