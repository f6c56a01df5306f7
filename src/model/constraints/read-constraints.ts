import { cellCount, cellsOf, topLeft, type Area, type Cell } from "../../formula/workbook/address.js";
import { among } from "../../formula/workbook/cell-store.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { Refusal } from "../../formula/refusal.js";
import type { Attempt } from "../attempt.js";
import { usedParts } from "../cells.js";
import { counted } from "../wording.js";
import { accountFor } from "./accounting.js";
import { readBetween } from "./between.js";
import { readBounds } from "./bounds.js";
import { readConditions } from "./conditions.js";
import { checkGaps, checkUnread } from "./leftovers.js";
import { spreadMerged } from "./merges.js";
import { readOperators } from "./operators.js";
import { reportOn } from "./range-report.js";
import { respell } from "./respell.js";
import type { Rule } from "./rule.js";
import { readLimitsInWords, readSignsInText } from "./signs-in-text.js";
import { isValue, itemAt, Table, type Findings } from "./table.js";
import { findTracks, fitOf } from "./tracks.js";
import { readWholeMarks } from "./whole.js";

const MOST_CELLS = 1_000_000;

/** The constraints in some ranges, in the order in which they stand. */
export async function readConstraints(
  areas: readonly Area[],
  attempt: Attempt,
): Promise<Pick<Findings, "rules" | "doubts">> {
  const found = await survey(areas, attempt.inputs, false, attempt);
  const { rules, doubts, unconstrained, tables } = found;
  await accountFor(tables, found);
  attempt.range = await reportOn(areas, found);
  if (unconstrained.length) {
    const verb = unconstrained.length > 1 ? "were taken for notes" : "was taken for a note";
    attempt.notes.push(`Among the constraints, ${attempt.cells(unconstrained)} ${verb}.`);
  }
  return { rules, doubts };
}

/** Reads the ranges as they would be if these were the inputs. */
export async function survey(
  areas: readonly Area[],
  inputs: readonly Cell[],
  provisional: boolean,
  attempt: Attempt,
): Promise<Findings> {
  const ranges = areas.map((area) => usedParts(attempt.workbook, area));
  const used = ranges.flat();
  for (const part of used) checkSize(part, attempt);

  const moving = await movingCells(attempt.workbook, inputs, used);
  const roles = {
    provisional,
    isInput: among(inputs),
    isMoving: (cell: Cell) => moving.has(cell),
  };
  const found: Findings = {
    attempt,
    roles,
    tables: [],
    rules: [],
    doubts: [],
    unconstrained: [],
    passedOver: new Map(),
    coefficients: false,
  };
  for (const parts of ranges) await readRange(parts, found);
  return found;
}

/** A range has several parts where a stray cell lies far below the rest. */
async function readRange(parts: readonly Area[], found: Findings): Promise<void> {
  const { attempt, roles } = found;
  let [hasValues, hasConstraints] = [false, false];
  for (const part of parts) {
    const items = Array.from(cellsOf(part), (cell) => itemAt(cell, attempt, roles));
    const first = found.rules.length;
    const table = await read(new Table(part, items, found));
    found.tables.push(table);
    putInOrder(found.rules, first, table);
    hasValues ||= items.some(isValue);
    hasConstraints ||= items.some(({ usedBy }) => usedBy);
  }
  if (!hasValues || hasConstraints) return;
  throw new Refusal(
    `${attempt.area(parts[0])} holds no constraint. Give each one a left side, an operator such as <= and a limit, all inside the range.`,
    topLeft(parts[0]),
  );
}

function checkSize(part: Area, attempt: Attempt): void {
  if (cellCount(part) <= MOST_CELLS) return;
  throw new Refusal(
    `The constraints ${attempt.area(part)} have ${counted(cellCount(part), "cell")}, and the limit is ${MOST_CELLS.toLocaleString("en")}. Give only the cells that hold constraints.`,
    topLeft(part),
  );
}

/** Runs each layout's reader, the surest first. Gives the table in the direction that its constraints take. */
async function read(rows: Table): Promise<Table> {
  respell(rows);
  await spreadMerged(rows);
  let table = fitOf(rows.across) > fitOf(rows) ? rows.across : rows;
  const [along, across] = findTracks(table);
  readOperators(table, along);
  readOperators(table.across, across);
  const hasSigns = readSignsInText(table);

  const bounded = readBounds(table, along);
  const boundedAcross = readBounds(table.across, across);
  const settled = along.size > 0 || bounded || hasSigns;
  if (!settled && boundedAcross) table = table.across;
  const between = readBetween(table, along);
  if (!settled && !boundedAcross && !between && readBetween(table.across, across)) table = table.across;

  readLimitsInWords(table);
  readLimitsInWords(table.across);
  readWholeMarks(table);
  await readConditions(table);
  checkGaps(table, along);
  checkGaps(table.across, across);
  checkUnread(table);
  return table;
}

/** By line, then by place. The parts of a condition that lie elsewhere stay where they were found. */
function putInOrder(rules: Rule[], first: number, table: Table): void {
  const rank = ({ source }: Rule) => {
    const [line, place] = [table.lineOf(source), table.placeOf(source)];
    return source.sheet === table.area.sheet && table.at(line, place)
      ? line * table.places + place
      : Infinity;
  };
  const sorted = rules.slice(first).sort((a, b) => rank(a) - rank(b) || 0);
  sorted.forEach((rule, at) => (rules[first + at] = rule));
}
