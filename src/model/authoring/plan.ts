import {
  areaOf,
  cellCount,
  cellsOf,
  formatArea,
  formatCell,
  height,
  intersect,
  MAX_COLUMNS,
  MAX_ROWS,
  width,
  type Area,
  type Cell,
} from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { areasOf } from "../request/arguments.js";
import { Attempt } from "../attempt.js";
import { keyOf, shownIn } from "../cells.js";
import type { Side } from "../constraints/rule.js";
import { argumentList, asArgument, FUNCTION_NAMES, type CallText } from "./call-text.js";
import { resolveDraft, type Draft, type DraftRule } from "./draft.js";
import { labelBeside } from "../labels.js";

/** A longer range is compared in one cell, with AND. */
const MOST_LINES_PER_RULE = 24;
/** Objective, Gap and Status. */
const LINES_AFTER_INPUTS = 3;
const TABLE_WIDTH = 4;

/** Text must be written as text, even "=" and "<=". */
export type Content = { readonly formula: string } | { readonly value: number | string };

export interface PlannedCell {
  readonly cell: Cell;
  readonly content: Content;
  readonly heading?: true;
}

export interface Plan {
  /** The formula itself comes last. */
  readonly cells: readonly PlannedCell[];
  /** All that the plan and its spill will take. It is empty now. */
  readonly area: Area;
  readonly formulaCell: Cell;
  readonly formula: string;
}

export interface PlanOptions {
  /** The top left cell. By default the plan goes to the right of all that is on the sheet. */
  readonly at?: Cell;
  /** The add-in's namespace with its dot, if it has one. */
  readonly prefix?: string;
}

type Line = readonly (Content | null)[];

/** Lays a draft out as a table of constraints with the formula under it. Nothing is written. */
export async function planFormula(
  workbook: Workbook,
  draft: Draft,
  options: PlanOptions = {},
): Promise<Plan> {
  if (draft.sense === "seek" && !Number.isFinite(draft.target))
    throw new Refusal("The target must be a number.");
  const { attempt, objective, inputs, existing, corner, writer, cells, table } = await layOut(
    workbook,
    draft,
    options,
  );
  const args = [
    writer.union([...existing, ...(table ? [table] : [])]),
    writer.cell(objective),
    draft.sense === "seek" ? draft.target : "",
    writer.union(inputs),
  ];
  const formula = `=${options.prefix ?? ""}${FUNCTION_NAMES[draft.sense]}(${args.join(",")})`;
  const heading = { ...corner, row: table ? table.bottom + 2 : corner.row };
  const formulaCell = { ...heading, row: heading.row + 1 };
  cells.push(
    { cell: heading, content: { value: "Answer" }, heading: true },
    { cell: formulaCell, content: { formula } },
  );

  const bottom = formulaCell.row + attempt.inputs.length + LINES_AFTER_INPUTS - 1;
  const area = { ...areaOf(corner), bottom, right: table?.right ?? corner.column + 1 };
  checkFree(area, [...inputs, ...existing], attempt);
  return { cells, area, formulaCell, formula };
}

/** Lays out a draft's constraints alone, for a formula that is already there. `range` holds the old ones too. */
export async function planConstraints(
  workbook: Workbook,
  draft: Draft,
): Promise<{ cells: readonly PlannedCell[]; range: string }> {
  const { attempt, inputs, existing, corner, writer, cells, table } = await layOut(workbook, draft, {});
  if (table) checkFree({ ...table, top: corner.row }, [...inputs, ...existing], attempt);
  return { cells, range: writer.union([...existing, ...(table ? [table] : [])]) };
}

/** A sweep of the problem that a formula on `sheet` states. */
export interface SweepDraft {
  readonly call: CallText;
  readonly sheet: number;
  readonly cell: Cell;
  readonly label: string;
  readonly values: readonly number[];
  readonly inputCount: number;
}

/** Lays out a column of values, with CGSWEEP beside it so that each line of its table is level with its value. */
export function planSweep(
  workbook: Workbook,
  draft: SweepDraft,
  prefix = "",
): Plan & { valuesRange: string } {
  const { call, sheet, values } = draft;
  const attempt = new Attempt(workbook, sheet, call.sense, {});
  const writer = new Writer(attempt, sheet);
  const corner = freeCorner(attempt, []);
  const bottom = corner.row + values.length;
  const valuesRange = writer.area({ ...areaOf(corner), top: corner.row + 1, bottom });
  const [constraints, objective, eps, inputs] = call.args;
  const args = [constraints, objective, `"${call.sense}"`, writer.cell(draft.cell), valuesRange, inputs, eps];
  const formula = `=${prefix}CGSWEEP(${argumentList(args)})`;
  const formulaCell = { ...corner, column: corner.column + 2 };
  const cells: PlannedCell[] = [
    { cell: corner, content: { value: draft.label }, heading: true },
    ...values.map((value, at) => ({ cell: { ...corner, row: corner.row + 1 + at }, content: { value } })),
    { cell: formulaCell, content: { formula } },
  ];
  const right = Math.min(MAX_COLUMNS - 1, formulaCell.column + draft.inputCount + LINES_AFTER_INPUTS);
  return { cells, area: { ...areaOf(corner), bottom, right }, formulaCell, formula, valuesRange };
}

async function layOut(workbook: Workbook, draft: Draft, options: PlanOptions) {
  const attempt = new Attempt(workbook, draft.sheet, draft.sense, {});
  const { objective, inputs, rules } = await resolveDraft(draft, attempt);
  const existing = await areasOf({ value: draft.constraintRange ?? null }, "constraints", attempt);
  const corner = options.at ?? freeCorner(attempt, inputs);
  await workbook.load([corner.sheet]);
  const writer = new Writer(attempt, corner.sheet);

  const lines = rules.flatMap((rule) => writer.linesOf(rule));
  const at = (row: number, column: number): Cell => ({
    ...corner,
    row: corner.row + row,
    column: corner.column + column,
  });
  const cells: PlannedCell[] = lines.length
    ? [{ cell: corner, content: { value: "Constraints" }, heading: true }]
    : [];
  lines.forEach((line, row) =>
    line.forEach((content, column) => content && cells.push({ cell: at(row + 1, column), content })),
  );
  const table = lines.length
    ? { ...areaOf(at(1, 0)), bottom: corner.row + lines.length, right: corner.column + TABLE_WIDTH - 1 }
    : null;
  return { attempt, objective, inputs, existing, corner, writer, cells, table };
}

function freeCorner({ workbook, sheet }: Attempt, inputs: readonly Area[]): Cell {
  const used = workbook.usedAreas(sheet).filter(({ right }) => right + 2 + TABLE_WIDTH <= MAX_COLUMNS);
  const right = Math.max(
    -2,
    ...[...used, ...inputs].filter((area) => area.sheet === sheet).map((area) => area.right),
  );
  return { sheet, row: used.length ? Math.min(...used.map(({ top }) => top)) : 0, column: right + 2 };
}

function checkFree(area: Area, taken: readonly Area[], attempt: Attempt): void {
  const { workbook } = attempt;
  const cure = `Pick the corner of an empty space of ${height(area)} rows and ${width(area)} columns.`;
  if (area.bottom >= MAX_ROWS || area.right >= MAX_COLUMNS)
    throw new Refusal(`The sheet ends too soon. ${cure}`);
  for (const cell of cellsOf(area)) {
    const isTaken = taken.some((other) => intersect(other, areaOf(cell)));
    if (isTaken || shownIn(workbook, cell) !== null || workbook.formula(cell.sheet, cell.row, cell.column)) {
      throw attempt.refusal(cell, `is in use. ${cure}`);
    }
  }
}

/** Writes references as they must be on the sheet that the plan goes on. */
class Writer {
  private readonly inputLabels: Map<number, string>;

  constructor(
    private readonly attempt: Attempt,
    private readonly sheet: number,
  ) {
    this.inputLabels = new Map(attempt.inputs.map((cell, at) => [keyOf(cell), attempt.labels[at]]));
  }

  cell(cell: Cell): string {
    return formatCell(cell, cell.sheet === this.sheet ? undefined : this.attempt.workbook.sheets);
  }

  area(area: Area): string {
    return formatArea(area, area.sheet === this.sheet ? undefined : this.attempt.workbook.sheets);
  }

  union(areas: readonly Area[]): string {
    return asArgument(areas.map((area) => this.area(area)).join(","));
  }

  linesOf({ left, relation, right, texts }: DraftRule): Line[] {
    const count = left.area ? cellCount(left.area) : 1;
    const pairs =
      !right ||
      (right.area
        ? [1, count].includes(cellCount(right.area))
        : count === 1 || Number.isFinite(numberIn(texts[1])));
    if (right && (!left.area || !pairs || count > MOST_LINES_PER_RULE)) {
      const [a, b] = [left, right].map((side, at) =>
        side.area ? this.area(side.area) : this.expression(texts[at]),
      );
      return [[null, { formula: `=AND(${a}${relation}${b})` }]];
    }
    const lefts = left.area ? [...cellsOf(left.area)] : [];
    const rights = right?.area ? [...cellsOf(right.area)] : [];
    if (!lefts.length) throw new Refusal(`Only inputs can be whole numbers, and ${texts[0]} is not one.`);
    return lefts.map((cell, at) => {
      const label = this.inputLabels.get(keyOf(cell)) ?? labelBeside(this.attempt.workbook, cell);
      const limit = right && this.limit(right, rights[at % rights.length], texts[1]);
      return [
        label === null ? null : { value: label },
        { formula: `=${this.cell(cell)}` },
        { value: relation },
        limit,
      ];
    });
  }

  private limit({ area }: Side, cell: Cell, text: string): Content {
    if (area) return { formula: `=${this.cell(cell)}` };
    const value = numberIn(text);
    return Number.isFinite(value) ? { value } : { formula: `=${this.expression(text)}` };
  }

  /** An expression's bare references would change their meaning on another sheet. */
  private expression(text: string): string {
    const bare = /(^|[^!:\w$.'])\$?[A-Z]{1,3}\$?\d+(?![\w(!])/i.test(text.replace(/'[^']*'|"[^"]*"/g, ""));
    if (this.sheet === this.attempt.sheet || !bare) return text.replace(/^=/, "");
    throw new Refusal(`The constraint with ${text} must go on the model's own sheet. Pick a place there.`);
  }
}

function numberIn(text: string): number {
  const [, digits, percent] = /^=?([-+]?[\d.]+(?:e[-+]?\d+)?)(%?)$/i.exec(text.trim()) ?? [];
  return Number(digits) / (percent ? 100 : 1);
}
