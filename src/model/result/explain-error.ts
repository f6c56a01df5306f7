import { areaOf, type Cell } from "../../formula/workbook/address.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import type { Refusal } from "../../formula/refusal.js";
import { childrenOf } from "../../formula/syntax/expression.js";
import { ErrorValue, VALUE } from "../../formula/values/scalar.js";
import type { Attempt } from "../attempt.js";
import { shownIn, usedCells } from "../cells.js";
import { areaOfRange, treeIn } from "../constraints/references.js";
import { quoted } from "../wording.js";

const MOST_HOPS = 50;

/** For a model with no value anywhere: names the cell where its error arises, or the data that causes it. */
export async function explainError(cell: Cell, error: ErrorValue, attempt: Attempt): Promise<Refusal> {
  let source: Cell | null = null;
  for (let hop = 0; hop < MOST_HOPS; hop++) {
    const next = await causeOf(source ?? cell, error, attempt);
    if (!next) break;
    source = next;
  }
  const fault = `gives ${error.code}, and the model had no value at any point tried.`;
  if (!source)
    return attempt.refusal(
      cell,
      `${fault} Mend that formula, or put values for which it works in the inputs.`,
    );
  const value = shownIn(attempt.workbook, source);
  const cure = value instanceof ErrorValue ? "Mend that cell." : "Put a number there.";
  return attempt.refusal(
    cell,
    `${fault} It uses ${attempt.cell(source)}, which holds ${quoted(value)}. ${cure}`,
  );
}

/** A cell that this one reads and no input changes, with the same error or with text that arithmetic is done on. */
async function causeOf(cell: Cell, error: ErrorValue, attempt: Attempt): Promise<Cell | null> {
  const { workbook, inputs } = attempt;
  const root = treeIn(workbook, cell);
  const pending = root ? [{ tree: root, isOperand: false }] : [];
  const moving = await movingCells(workbook, inputs, [areaOf(cell)]);
  for (const { tree, isOperand } of pending) {
    const isArithmetic = tree.kind === "binary" && "+-*/^".includes(tree.operator);
    pending.push(...childrenOf(tree).map((child) => ({ tree: child, isOperand: isArithmetic })));
    const area = tree.kind === "range" && areaOfRange(tree, cell, workbook);
    if (!area) continue;
    await workbook.load([area.sheet]);
    for (const read of usedCells(workbook, area)) {
      if (moving.has(read)) continue;
      const value = shownIn(workbook, read);
      const isWord = typeof value === "string" && Number.isNaN(parseFloat(value));
      if (value instanceof ErrorValue ? value.code === error.code : isWord && isOperand && error === VALUE)
        return read;
    }
  }
  return null;
}
