import { cellCount, parseAddress, topLeft, type Cell } from "../../src/formula/workbook/address.js";
import { Refusal } from "../../src/formula/refusal.js";
import type { Sense } from "../../src/model/result/answer.js";
import type { Draft, DraftConstraint } from "../../src/model/authoring/draft.js";

/** What the user has picked or typed. */
export interface Form {
  readonly objective: string;
  readonly sense: Sense;
  readonly target: string;
  readonly inputs: string;
  /** Whether the constraints are `rows`, or a table already on the sheet at `table`. */
  readonly source: "rows" | "table";
  readonly rows: readonly DraftConstraint[];
  readonly nonNegative: boolean;
  readonly table: string;
  readonly place: string;
}

export const EMPTY_ROW: DraftConstraint = { left: "", operator: "<=", right: "" };

export const EMPTY_FORM: Form = {
  objective: "",
  sense: "min",
  target: "",
  inputs: "",
  source: "rows",
  rows: [EMPTY_ROW],
  nonNegative: false,
  table: "",
  place: "",
};

export const hasRightSide = ({ operator }: DraftConstraint): boolean =>
  operator !== "int" && operator !== "bin";

export const tidy = (text: string): string => text.trim().replace(/^=\s*/, "");

export function required(text: string, complaint: string): string {
  if (!tidy(text)) throw new Refusal(complaint);
  return tidy(text);
}

export const NO_OBJECTIVE = "Pick the objective: the cell whose value matters.";
export const NO_TARGET = "Give the target: the value that the objective should reach.";
export const NO_INPUTS = "Pick the inputs: the cells whose values CGMIN may choose.";

/** A form as a draft for the objective's sheet, and where to write it. A gap in the form is refused by name. */
export function readForm(
  form: Form,
  sheets: readonly string[],
  activeSheet: number,
): { draft: Draft; at?: Cell } {
  const objective = required(form.objective, NO_OBJECTIVE);
  const area = parseAddress(objective, sheets, activeSheet);
  if (area && cellCount(area) > 1)
    throw new Refusal(`The objective must be one cell, and ${objective} is several.`);
  const sheet = area?.sheet ?? activeSheet;
  const target = form.sense === "seek" ? readTarget(form.target) : undefined;
  const inputs = required(form.inputs, NO_INPUTS);
  const constraints =
    form.source === "rows"
      ? { constraints: form.rows.flatMap(readRow), nonNegative: form.nonNegative }
      : {
          constraints: [],
          nonNegative: false,
          constraintRange: required(form.table, "Pick the table of constraints."),
        };
  return {
    draft: { sheet, sense: form.sense, objective, target, inputs, ...constraints },
    at: readPlace(tidy(form.place), sheets, sheet),
  };
}

function readTarget(text: string): number {
  const target = Number(required(text, NO_TARGET));
  if (!Number.isFinite(target)) throw new Refusal("The target must be a plain number, such as 1200 or 0.15.");
  return target;
}

export function readRow(row: DraftConstraint, index: number): DraftConstraint[] {
  if (!tidy(row.left) && !(hasRightSide(row) && tidy(row.right))) return [];
  const lacks = (side: string) =>
    `Constraint ${index + 1} has no ${side} side. Fill it in, or remove the constraint.`;
  const left = required(row.left, lacks("left"));
  return [
    { left, operator: row.operator, right: hasRightSide(row) ? required(row.right, lacks("right")) : "" },
  ];
}

function readPlace(text: string, sheets: readonly string[], sheet: number): Cell | undefined {
  if (!text) return undefined;
  const area = parseAddress(text, sheets, sheet);
  if (area?.sheet !== sheet) {
    throw new Refusal(
      `The place must be a cell on the objective’s sheet, “${sheets[sheet]}”, and ${text} is not.`,
    );
  }
  return topLeft(area);
}
