import type { Cell } from "../../formula/workbook/address.js";
import { numberInText, plain } from "../number-text.js";
import { amountIn } from "./limit-text.js";
import { cellSide, numberSide, REVERSED, type Comparison, type Side } from "./rule.js";
import type { Item, Table } from "./table.js";

/** Adds the constraint between two cells of one line. Messages will name `source`. */
export function compare(table: Table, left: Item, relation: Comparison, right: Item, source: Cell): void {
  const { cell } = left;
  const typed = [left, right].every(({ kind, formula }) => kind === "fixed" && !formula);
  const label = table.labelBefore(table.lineOf(cell), table.placeOf(cell));
  table.add(
    { source, at: cell, label, left: sideOf(left), relation, right: sideOf(right), typed },
    left,
    right,
  );
  if (left.kind === "moving") table.noteLimit(left, relation, right);
  else if (right.kind === "moving") table.noteLimit(right, REVERSED[relation], left);
}

export const sideOf = ({ holder, amount }: Item): Side =>
  amount === undefined ? cellSide(holder) : numberSide(amount, holder);

/** Whether text is the same whatever the inputs are, as far as is known yet. */
export function isFixedText(item: Item | undefined, { found: { roles } }: Table): item is Item {
  return item?.kind === "text" && (!item.formula || roles.provisional || !roles.isMoving(item.cell));
}

/** Makes a number of text in a limit's place, such as "250 kg", or "up to 250" where that is the way it goes. */
export function takeAsLimit(table: Table, item: Item | undefined, relation: Comparison): void {
  if (!isFixedText(item, table)) return;
  const amount = amountIn(String(item.value), table.labelsOf(table.lineOf(item.cell)));
  if (!amount || (amount.relation ?? relation) !== relation) return;
  item.amount = numberInText(amount.number, item.cell, table.found.attempt);
  item.kind = "fixed";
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
