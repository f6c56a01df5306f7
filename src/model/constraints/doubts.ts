import { Calculation } from "../../formula/evaluate/calculation.js";
import { withSheets } from "../../formula/evaluate/loading.js";
import { areaOf, type Cell } from "../../formula/workbook/address.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { Refusal } from "../../formula/refusal.js";
import type { Attempt } from "../attempt.js";
import { keyOf } from "../cells.js";
import { quoted } from "../wording.js";
import type { Comparison } from "./rule.js";

/** A constraint that a cell may have been meant as. */
export interface Reading {
  readonly relation: Comparison | "multiple of";
  /** Or the moving cell that holds it. */
  readonly value: number | Cell;
}

/** Something in the range that wasn't read, and is harmless only if the answer keeps to it anyway. */
export interface Doubt extends Reading {
  readonly source: Cell;
  readonly subject: Cell;
  /** What the message says of the source, after its address. */
  readonly fault: string;
  readonly cure: string;
}

export function doubtAbout(
  source: { cell: Cell },
  subject: { cell: Cell },
  reading: Reading,
  fault: string,
  cure: string,
): Doubt {
  return { ...reading, source: source.cell, subject: subject.cell, fault, cure };
}

const TOLERANCE = 1e-7;

function holds(at: number, relation: Reading["relation"], value: number): boolean {
  const excess =
    relation === "multiple of"
      ? Math.abs(at - value * Math.round(at / value))
      : { "<=": at - value, ">=": value - at, "=": Math.abs(at - value) }[relation];
  return excess <= TOLERANCE * (Math.abs(value) || 1e-2);
}

/** Refuses an answer that some reading of the range would rule out. */
export async function settleDoubts(
  doubts: readonly Doubt[],
  point: readonly number[],
  attempt: Attempt,
): Promise<void> {
  if (!doubts.length) return;
  const cells = doubts.flatMap(({ subject, value }) =>
    typeof value === "number" ? subject : [subject, value],
  );
  const valueOf = await valuesAt(point, cells, attempt);
  for (const doubt of doubts) {
    const value = await valueOf(doubt.subject);
    const limit = typeof doubt.value === "number" ? doubt.value : await valueOf(doubt.value);
    if (holds(value, doubt.relation, limit)) continue;
    const subject = attempt.cell(doubt.subject);
    const outcome = Number.isNaN(value)
      ? `it could limit ${subject}`
      : `it matters, since ${subject} would be ${quoted(Number(value.toPrecision(6)))}`;
    throw attempt.refusal(doubt.source, `${doubt.fault}, and ${outcome}. ${doubt.cure}`);
  }
}

/** With no end to the objective, any limit that wasn't read may be the one that is missing. */
export function blameDoubts(doubts: readonly Doubt[], attempt: Attempt): void {
  const doubt = doubts.find(({ relation }) => relation !== "multiple of");
  if (doubt)
    throw attempt.refusal(
      doubt.source,
      `${doubt.fault}, and without it the objective has no end. ${doubt.cure}`,
    );
}

/** Gives NaN for a cell that we can't calculate, whose saved value says nothing of this point. */
async function valuesAt(point: readonly number[], cells: readonly Cell[], { workbook, inputs }: Attempt) {
  const moving = await movingCells(workbook, inputs, cells.map(areaOf));
  const changed = new Map(inputs.map((cell, at) => [keyOf(cell), point[at]]));
  const isKept = (cell: Cell) =>
    !moving.has(cell) && workbook.value(cell.sheet, cell.row, cell.column) !== undefined;
  const calculation = new Calculation(workbook, { afresh: true, strict: true, changed, keeps: isKept });
  return async ({ sheet, row, column }: Cell): Promise<number> => {
    try {
      const value = await withSheets(workbook, () => calculation.value(sheet, row, column));
      return typeof value === "number" ? value : NaN;
    } catch (error) {
      if (error instanceof Refusal) return NaN;
      throw error;
    }
  };
}
