import { type Cell, formatCell } from "../../formula/workbook/address.js";
import { numberToText } from "../../formula/values/coerce.js";
import { Refusal } from "../../formula/refusal.js";
import { childrenOf, type Expression } from "../../formula/syntax/expression.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import type { Workbook } from "../../formula/workbook/workbook.js";

const IN_EXCEL = 'use "Recalculate in Excel" in the CGMIN pane';
const MOST_CELLS_NAMED = 4;

/** @param path the formulas under way, each waiting for the next, and the last for `cell`. */
export function circular(cell: Cell, path: readonly Cell[], { sheets }: Workbook): Refusal {
  const name = formatCell(cell, sheets);
  const names = path.map((each) => formatCell(each, sheets));
  const others = names.slice(names.indexOf(name) + 1);
  const more = others.length > MOST_CELLS_NAMED ? " and others" : "";
  const route = others.length > 0 ? ` through ${others.slice(0, MOST_CELLS_NAMED).join(", ")}${more}` : "";
  return new Refusal(
    `${name} depends on itself${route}. Remove the circular reference or, if the workbook iterates on purpose, ${IN_EXCEL}.`,
    cell,
    true,
  );
}

/**
 * The refusal of a moving formula that uses RAND or the like, if it does.
 * Excel's own recalculation is no way out: it would draw other numbers at each trial point.
 */
export function random(cell: Cell, tree: Expression, { sheets }: Workbook): Refusal | undefined {
  const nodes = [tree];
  for (const node of nodes) nodes.push(...childrenOf(node));
  const name = nodes
    .flatMap((node) => (node.kind === "call" ? node.name : []))
    .find((name) => /^(RAND(BETWEEN|ARRAY)?|NOW)$/.test(name));
  if (!name) return undefined;
  return new Refusal(
    `${formatCell(cell, sheets)} depends on the inputs and uses ${name}, so it changes at every recalculation ` +
      `and has no best value. Put ${name} in a cell of its own, and refer to that cell.`,
    cell,
  );
}

export function changesShape(cell: Cell, { sheets }: Workbook): Refusal {
  return new Refusal(
    `${formatCell(cell, sheets)} makes an array whose size depends on the inputs. ` +
      `Reduce it to one value in the same formula, or ${IN_EXCEL}.`,
    cell,
    true,
  );
}

export function outgrows(cell: Cell, { sheets }: Workbook): Refusal {
  return new Refusal(
    `${formatCell(cell, sheets)} spills into more cells than the workbook records for it. ` +
      `Recalculate the workbook in Excel, or ${IN_EXCEL}.`,
    cell,
    true,
  );
}

export function dependentInput(cell: Cell, { sheets }: Workbook): Refusal {
  return new Refusal(
    `The input ${formatCell(cell, sheets)} holds a formula that depends on an input. ` +
      "Leave it out of the inputs, or put a number in it.",
    cell,
  );
}

function show(value: Scalar): string {
  if (typeof value === "number") return numberToText(value);
  if (typeof value === "string") return `"${value.length > 40 ? `${value.slice(0, 40)}…` : value}"`;
  return value instanceof ErrorValue ? value.code : String(value ?? "nothing").toUpperCase();
}

export function mismatch(cell: Cell, ours: Scalar, excels: Scalar, { sheets, settings }: Workbook): Refusal {
  const cause = settings.precisionAsDisplayed
    ? 'The workbook is set to "precision as displayed": turn that off in Excel\'s options'
    : settings.manual
      ? "Calculation is set to manual, so the cell is likely out of date: recalculate the workbook (F9)"
      : "The cell may be out of date, as after manual calculation: recalculate the workbook (Ctrl+Alt+F9)";
  return new Refusal(
    `${formatCell(cell, sheets)} holds ${show(excels)}, but CGMIN calculates ${show(ours)} from its formula. ` +
      `${cause}, or ${IN_EXCEL}.`,
    cell,
    true,
  );
}
