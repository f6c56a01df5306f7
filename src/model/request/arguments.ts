import { cellCount, cellsOf, topLeft, width, type Area, type Cell } from "../../formula/workbook/address.js";
import { withSheets } from "../../formula/evaluate/loading.js";
import { siteOf } from "../../formula/evaluate/value.js";
import type { Expression } from "../../formula/syntax/expression.js";
import { Grid } from "../../formula/values/grid.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { listed } from "../../solver/reasons/phrases.js";
import type { Attempt } from "../attempt.js";
import { areasIn, calculationOf, firstCellOf, keyOf, resolve, shownIn } from "../cells.js";
import { inputLabels } from "../labels.js";
import { plain, readingsOf } from "../number-text.js";
import type { Argument } from "./request.js";
import { counted, either, quoted, type Viewpoint } from "../wording.js";

export const MOST_INPUT_CELLS = 100_000;

const isEmpty = (value: Scalar) => value === null || (typeof value === "string" && !plain(value));

function onlyCell(areas: readonly Area[], parameter: string, from: Viewpoint): Cell {
  if (areas.length === 1 && cellCount(areas[0]) === 1) return topLeft(areas[0]);
  const given = listed(areas.map((area) => from.area(area)));
  const cure = parameter === "eps" ? " If those are the inputs, put a second comma before them." : "";
  throw new Refusal(`The ${parameter} argument must be one cell, not ${given}.${cure}`, topLeft(areas[0]));
}

/** An argument that is one value, and a way to refuse it that names the cell where it came from. */
async function scalarOf(argument: Argument | undefined, parameter: string, from: Viewpoint) {
  const cell = argument && "areas" in argument ? onlyCell(argument.areas, parameter, from) : null;
  const calculation = calculationOf(from.workbook);
  const given = argument && "value" in argument ? argument.value : null;
  const value = cell
    ? await withSheets(from.workbook, () => calculation.value(cell.sheet, cell.row, cell.column))
    : given;
  const refusal = (wanted: string) => {
    const source = cell ? ` in ${from.cell(cell)}` : "";
    return new Refusal(`The ${parameter} argument is ${quoted(value)}${source}. ${wanted}`, cell);
  };
  return { value, refusal };
}

function numberIn(value: Scalar, from: Viewpoint): number {
  const readings = typeof value === "string" ? readingsOf(value, from.workbook.settings.date1904) : [value];
  return readings.length === 1 && typeof readings[0] === "number" ? readings[0] : NaN;
}

export async function epsOf(argument: Argument | undefined, from: Viewpoint): Promise<number | undefined> {
  const { value, refusal } = await scalarOf(argument, "eps", from);
  if (isEmpty(value)) return undefined;
  const eps = numberIn(value, from);
  if (eps > 0 && eps < Infinity) return eps;
  throw refusal("Give a number above 0, such as 0.001, or leave eps out.");
}

export async function targetOf(argument: Argument | undefined, from: Viewpoint): Promise<number> {
  const { value, refusal } = await scalarOf(argument, "target", from);
  const target = numberIn(value, from);
  if (Number.isFinite(target)) return target;
  throw refusal("Give the number that the cell should reach.");
}

/** One of some words, in any letter case. The first is the default. */
export async function choiceOf<Word extends string>(
  argument: Argument | undefined,
  parameter: string,
  words: readonly Word[],
  from: Viewpoint,
): Promise<Word> {
  const { value, refusal } = await scalarOf(argument, parameter, from);
  if (isEmpty(value)) return words[0];
  const word = words.find((word) => typeof value === "string" && word === plain(value).toLowerCase());
  if (word) return word;
  throw refusal(`Give ${either(words.map(quoted))}, in quotes.`);
}

export async function goalOf(argument: Argument | undefined, from: Viewpoint): Promise<"min" | "max"> {
  const { value, refusal } = await scalarOf(argument, "goal", from);
  if (isEmpty(value)) throw refusal('Give "min" or "max", in quotes.');
  return choiceOf(argument, "goal", ["min", "max"], from);
}

export async function dataCellOf(argument: Argument | undefined, from: Viewpoint): Promise<Cell> {
  const areas = await areasOf(argument, "cell", from);
  if (!areas.length) throw new Refusal(`The cell is missing. ${RANGE_CURES.cell}`);
  return onlyCell(areas, "cell", from);
}

/** As `resolve`, but an array keeps its values. */
export async function valuesIn(workbook: Workbook, tree: Expression, home: Cell): Promise<Argument> {
  const argument = await resolve(workbook, tree, home);
  if ("areas" in argument) return argument;
  const { evaluator } = calculationOf(workbook);
  const grid = await withSheets(workbook, () => evaluator.contents(tree, siteOf(home)));
  if (!(grid instanceof Grid)) return argument;
  if (grid.size > MOST_INPUT_CELLS)
    throw new Refusal(
      `The values argument has ${counted(grid.size, "value")}, which is too many. Give fewer.`,
    );
  const rows = Array.from({ length: grid.rows }, (_, row) =>
    Array.from({ length: grid.columns }, (_, column) => grid.at(row, column)),
  );
  return { ...argument, rows };
}

function notCells(parameter: string, value: Scalar, cure: string): Refusal {
  const hint =
    value instanceof ErrorValue ? " Check that its name is spelt right and its cells still exist." : "";
  return new Refusal(
    `The ${parameter} argument is ${quoted(value)}, which is no reference to cells. ${cure}${hint}`,
  );
}

export function objectiveOf(argument: Argument | undefined, parameter: string, from: Viewpoint): Cell {
  if (argument && "areas" in argument) return onlyCell(argument.areas, parameter, from);
  const cure = "Put its formula in a cell, and give that cell as the second argument.";
  throw argument
    ? notCells(parameter, argument.value, cure)
    : new Refusal(`The ${parameter} is missing. ${cure}`);
}

const RANGE_CURES = {
  constraints: "Put the constraints in cells and give their range, or leave the argument out.",
  inputs: 'Give the cells to choose, as in B2:B3, (B2,D7) or "B2,D7".',
  cell: "Give the data cell that should take each of the values.",
  cells: "Give the range of the cells to show.",
};

/** The areas of a reference, or of text that spells one out. None where the argument is left out. */
export async function areasOf(
  argument: Argument | undefined,
  parameter: keyof typeof RANGE_CURES,
  from: Viewpoint,
): Promise<readonly Area[]> {
  if (argument && "areas" in argument) return argument.areas;
  if (!argument || isEmpty(argument.value)) return [];
  const { value } = argument;
  const areas = typeof value === "string" && (await areasIn(from.workbook, value, firstCellOf(from.sheet)));
  if (areas) return areas;
  throw notCells(parameter, value, RANGE_CURES[parameter]);
}

export function checkSize(areas: readonly Area[], parameter: string, cure = "Give a shorter range."): void {
  const count = areas.reduce((sum, area) => sum + cellCount(area), 0);
  if (count > MOST_INPUT_CELLS) {
    throw new Refusal(
      `The ${parameter} argument has ${counted(count, "cell")}, and the limit is ${MOST_INPUT_CELLS.toLocaleString("en")}. ${cure}`,
      topLeft(areas[0]),
    );
  }
}

/** Checks the inputs' cells and makes them the attempt's. A cell that is given twice counts once. */
export async function takeInputs(areas: readonly Area[], attempt: Attempt): Promise<void> {
  checkSize(areas, "inputs", "Give only the cells to choose.");
  await attempt.workbook.load(areas.map(({ sheet }) => sheet));
  const cells = new Map<number, Cell>();
  for (const area of areas) {
    for (const cell of cellsOf(area)) {
      const value = shownIn(attempt.workbook, cell);
      if (typeof value === "string" && !isEmpty(value) && !readingsOf(value).length) {
        const cure = "An input must be blank or hold a number: leave labels out of the inputs argument.";
        throw attempt.refusal(cell, `holds the text ${quoted(value)}. ${cure}`);
      }
      cells.set(keyOf(cell), cell);
    }
  }
  const inputs = [...cells.values()];
  attempt.labels = inputLabels(inputs, attempt);
  attempt.inputs = inputs;
  attempt.inputColumns = columnsOf(areas, inputs);
}

/** One area keeps its shape. Several make a row if they lie in one, else a column. */
function columnsOf(areas: readonly Area[], inputs: readonly Cell[]): number {
  if (areas.length === 1) return width(areas[0]);
  return inputs.every(({ sheet, row }) => sheet === inputs[0].sheet && row === inputs[0].row)
    ? inputs.length
    : 1;
}
