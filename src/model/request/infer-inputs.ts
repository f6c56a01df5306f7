import { areaOf, cellCount, topLeft, type Area, type Cell } from "../../formula/workbook/address.js";
import { among } from "../../formula/workbook/cell-store.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { precedents } from "../../compile/dependencies/precedents.js";
import { Refusal } from "../../formula/refusal.js";
import { MOST_INPUTS } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import { joined, keyOf, resolve, shownIn, usedCells } from "../cells.js";
import { survey } from "../constraints/read-constraints.js";
import { treeIn } from "../constraints/references.js";
import { sidesOf, type Rule, type Side } from "../constraints/rule.js";
import { readingsOf } from "../number-text.js";
import { savedInputsFor } from "../solver-import/saved-names.js";

/** How many times a cell may pass a value on, as =B2 does, and still stand for the cell that holds it. */
const MOST_HOPS = 8;

/** The cells that are meant when the inputs argument is left out. It refuses rather than guesses. */
export async function inferInputs(
  objective: Cell,
  constraints: readonly Area[],
  attempt: Attempt,
): Promise<{ areas: readonly Area[]; guessed: boolean }> {
  const saved = await savedInputsFor(objective, attempt);
  if (saved) return { areas: saved, guessed: false };
  const feeding = await numbersFeeding(objective, attempt);
  const { rules, coefficients } = await survey(constraints, feeding, true, attempt);
  const direct = new Map<Side, Cell[]>();
  for (const side of rules.flatMap(sidesOf)) {
    const cells = await constantsBehind(side, attempt);
    if (cells) direct.set(side, cells);
  }
  const calculated = rules.flatMap(sidesOf).filter((side) => !direct.has(side));
  const read = await precedents(
    attempt.workbook,
    calculated.map(({ expression }) => expression),
  );
  const named = new Set([...direct.values()].flat().map(keyOf));
  const constrained: Cell[] = [];
  for (const cell of feeding) {
    if (named.has(keyOf(cell)) || read.has(cell)) constrained.push(cell);
  }
  // Rows of coefficients refer to no cell, so where there is nothing else they may be about any.
  const candidates = inOrder(coefficients && !constrained.length ? feeding : constrained);

  const { bounded, tied } = await boundsOn(candidates, rules, direct, attempt);
  const chosen = candidates.filter((cell) => bounded.has(keyOf(cell)));
  const others = candidates.filter((cell) => !bounded.has(keyOf(cell)));
  // A bounded cell that only the constraints use may well be an input too.
  const feeds = among(feeding);
  const strays = [...bounded.values()].filter((cell) => !feeds(cell) && read.has(cell));
  const touchesBounded = (cell: Cell) => neighboursOf(cell).some((next) => bounded.has(keyOf(next)));
  if (chosen.length && !strays.length && !others.some(touchesBounded)) {
    const hasNeighbour = [...bounded.values()]
      .flatMap(neighboursOf)
      .some((cell) => feeds(cell) && !bounded.has(keyOf(cell)));
    if (others.length || hasNeighbour)
      attempt.notes.push(`The inputs were taken to be ${attempt.cells(chosen)}.`);
    return { areas: areasHolding(chosen), guessed: false };
  }
  const isLike = (cell: Cell) =>
    (feeds(cell) || read.has(cell)) && typeof shownIn(attempt.workbook, cell) === "number";
  const isShortLine = candidates.length <= MOST_INPUTS && joined(candidates).length === 1;
  if (!chosen.length && !strays.length && !tied && isShortLine) {
    const taken = new Set(candidates.map(keyOf));
    const left = inOrder(
      candidates.flatMap(neighboursOf).filter((cell) => isLike(cell) && !taken.has(keyOf(cell))),
    );
    const rest = left.length ? `, but not ${attempt.cells(left)}` : "";
    attempt.notes.push(
      `The inputs were taken to be ${attempt.cells(candidates)}${rest}. If that is wrong, give them as the fourth argument.`,
    );
    return { areas: joined(candidates), guessed: true };
  }
  throw unclear(inOrder(candidates.length ? [...candidates, ...strays] : feeding), objective, attempt);
}

const inOrder = (cells: Cell[]) =>
  cells.sort((a, b) => a.sheet - b.sheet || a.row - b.row || a.column - b.column);

async function numbersFeeding(objective: Cell, { workbook }: Attempt): Promise<Cell[]> {
  const cells: Cell[] = [];
  for (const cell of (await precedents(workbook, [areaOf(objective)])).cells()) {
    const value = shownIn(workbook, cell);
    const isNumber = typeof value === "number" || (typeof value === "string" && readingsOf(value).length > 0);
    if (isNumber || value === null) cells.push(cell);
  }
  return cells;
}

/** The constant cells that a side simply is or repeats; null if it calculates anything. */
async function constantsBehind({ expression }: Side, { workbook }: Attempt): Promise<Cell[] | null> {
  let source = expression;
  for (let hop = 0; hop < MOST_HOPS; hop++) {
    if ("tree" in source) {
      const { tree, cell } = source;
      const reference = tree.kind === "unary" && tree.operator === "+" ? tree.operand : tree;
      if (!["range", "name", "table"].includes(reference.kind)) return null;
      const target = await resolve(workbook, reference, cell);
      if (!("areas" in target) || target.areas.length > 1) return null;
      source = target.areas[0];
    }
    await workbook.load([source.sheet]);
    const cells = cellCount(source) > 1 ? usedCells(workbook, source) : [topLeft(source)];
    if (!cells.some(({ sheet, row, column }) => workbook.formula(sheet, row, column))) return cells;
    const tree = cells.length === 1 && treeIn(workbook, cells[0]);
    if (!tree) return null;
    source = { cell: cells[0], tree };
  }
  return null;
}

/** The cells that are set directly against a limit, and whether any is set against other candidates instead. */
async function boundsOn(
  candidates: readonly Cell[],
  rules: readonly Rule[],
  direct: Map<Side, Cell[]>,
  attempt: Attempt,
) {
  const { workbook } = attempt;
  const keys = new Set(candidates.map(keyOf));
  const moving = await movingCells(
    workbook,
    candidates,
    rules.flatMap(sidesOf).map((side) => side.expression),
  );
  const isTyped = (side: Side) =>
    side.area !== null &&
    keyOf(direct.get(side)?.[0] ?? { sheet: -1, row: 0, column: 0 }) === keyOf(topLeft(side.area));
  const isFree = async ({ expression }: Side) => {
    if (!("tree" in expression)) {
      const cells = [topLeft(expression), ...usedCells(workbook, expression)];
      return !cells.some((cell) => keys.has(keyOf(cell)) || moving.has(cell));
    }
    if (expression.tree.kind === "constant") return true;
    return ![...(await precedents(workbook, [expression])).cells()].some((cell) => keys.has(keyOf(cell)));
  };
  const bounded = new Map<number, Cell>();
  let tied = false;
  for (const { left, right } of rules) {
    for (const [side, other] of right
      ? [
          [left, right],
          [right, left],
        ]
      : [[left, null]]) {
      // A typed number on the right is a limit, even if the objective uses it too.
      const cells =
        side === right && isTyped(right!) && !(await isFree(left)) ? [] : (direct.get(side!) ?? []);
      const subjects = side === left ? cells : cells.filter((cell) => keys.has(keyOf(cell)));
      if (!subjects.length) continue;
      const isLimit =
        !other || (other === right && isTyped(other) && !isTyped(left)) || (await isFree(other));
      if (isLimit) subjects.forEach((cell) => bounded.set(keyOf(cell), cell));
      else tied ||= subjects.some((cell) => keys.has(keyOf(cell)));
    }
  }
  return { bounded, tied };
}

const neighboursOf = ({ sheet, row, column }: Cell): Cell[] =>
  [-1, 1].flatMap((step) => [
    { sheet, row: row + step, column },
    { sheet, row, column: column + step },
  ]);

/** One area if the cells fill a rectangle, so that the "inputs" output has its shape. */
function areasHolding(cells: readonly Cell[]): Area[] {
  const [first, last] = [cells[0], cells.at(-1)!];
  const area = { ...areaOf(first), bottom: last.row, right: last.column };
  const inside = ({ sheet, column }: Cell) =>
    sheet === area.sheet && column >= area.left && column <= area.right;
  return cellCount(area) === cells.length && cells.every(inside) ? [area] : joined(cells);
}

function unclear(likely: readonly Cell[], objective: Cell, attempt: Attempt): Refusal {
  if (!likely.length) {
    return attempt.refusal(
      objective,
      "depends on no cell that holds a number, so there is nothing to choose.",
    );
  }
  return new Refusal(
    `It isn't clear which cells to choose; the likely ones are ${attempt.cells(likely)}. Give the inputs as the fourth argument.`,
    likely[0],
  );
}
