import { areaOf, cellsOf, type Area, type Cell } from "../../formula/workbook/address.js";
import { findFunction } from "../../formula/functions/index.js";
import { childrenOf } from "../../formula/syntax/expression.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { Book } from "../../compile/dependencies/book.js";
import { isCell, Survey } from "../../compile/dependencies/dependency-scan.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { unlessRefused } from "../../compile/dependencies/targets.js";
import type { Source } from "../../compile/source.js";
import { joined } from "../cells.js";

/** Cells whose formulas call a function that we don't know. It may be another add-in's, and answer late. */
export interface UnknownCalls {
  readonly name: string;
  readonly area: Area;
}

/** The unknown functions in a cell's formula, and in the defined names that it uses. */
function unknownNames(book: Book, cell: Cell): string[] {
  const nodes = [unlessRefused(() => book.tree(cell)) ?? []].flat();
  const [called, variables] = [new Set<string>(), new Set<string>()];
  for (const node of nodes) {
    nodes.push(...childrenOf(node));
    if (node.kind === "let") node.names.forEach((name) => variables.add(name));
    if (node.kind === "lambda") node.parameters.forEach((name) => variables.add(name));
    if (node.kind !== "name" && (node.kind !== "call" || findFunction(node.name))) continue;
    const definition = unlessRefused(() => book.references.definition({ sheet: null, ...node }, cell));
    if (definition && !nodes.includes(definition)) nodes.push(definition);
    if (!definition && node.kind === "call") called.add(node.name);
  }
  return [...called].filter((name) => !variables.has(name));
}

/** The calls of unknown functions among and upstream of these sources, by whether they depend on the inputs. */
export async function unknownCalls(
  workbook: Workbook,
  inputs: readonly Cell[],
  sources: readonly Source[],
): Promise<Record<"moving" | "fixed", UnknownCalls[]>> {
  const book = Book.of(workbook);
  const survey = new Survey(book);
  await survey.explore(sources);
  const moving = await movingCells(workbook, inputs, sources);
  const formulas = survey.readers
    .filter(isCell)
    .sort((a, b) => a.sheet - b.sheet || a.column - b.column || a.row - b.row);
  const [moved, fixed] = [true, false].map((moves) => formulas.filter((cell) => moving.has(cell) === moves));
  return { moving: callsAmong(moved, book), fixed: callsAmong(fixed, book) };
}

function callsAmong(formulas: readonly Cell[], book: Book): UnknownCalls[] {
  const cellsByName = new Map<string, Cell[]>();
  for (const cell of formulas) {
    const filled = book.workbook.formula(cell.sheet, cell.row, cell.column)!.area ?? areaOf(cell);
    for (const name of unknownNames(book, cell)) {
      if (!cellsByName.has(name)) cellsByName.set(name, []);
      for (const each of cellsOf(filled)) cellsByName.get(name)!.push(each);
    }
  }
  return [...cellsByName].flatMap(([name, cells]) => joined(cells).map((area) => ({ name, area })));
}
