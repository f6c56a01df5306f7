import { movingCells } from "../../compile/dependencies/moving-cells.js";
import type { Source } from "../../compile/source.js";
import { childrenOf, type Expression } from "../../formula/syntax/expression.js";
import { areaOf, contains, type Area, type Cell } from "../../formula/workbook/address.js";
import type { Attempt } from "../attempt.js";
import type { Row } from "../build/rows.js";
import { keyOf, usedCells } from "../cells.js";
import { areaOfRange, compares, treeIn } from "../constraints/references.js";
import { sidesOf } from "../constraints/rule.js";

/** Functions that choose, round, look up or count. */
const JUMPING =
  /^(IF|IS|ROUND|CEILING|FLOOR|RANK|COUNTIF|SUMIF|AVERAGEIF|M..IFS)|(LOOKUP|MATCH)$|^(SWITCH|CHOOSE|INDEX|OFFSET|INDIRECT|FILTER|INT|TRUNC|MROUND|EVEN|ODD|MOD|QUOTIENT|SIGN|GESTEP|DELTA|AND|OR|XOR|NOT)$/;

/** For a model that Excel recalculates, and so has no graph: whether a formula compares, or steps with, a moving value. */
export async function seesJump(rows: readonly Row[], attempt: Attempt): Promise<boolean> {
  const { workbook, inputs } = attempt;
  const rules = [...new Set(rows.map(({ rule }) => rule))];
  const sources: Source[] = [
    areaOf(attempt.objective!),
    ...rules.flatMap(sidesOf).map(({ expression }) => expression),
  ];
  const moving = await movingCells(workbook, inputs, sources);
  const pending = sources.flatMap((source) => ("tree" in source ? [source] : []));
  const seen = new Set<number>();
  const visit = (area: Area | null): boolean => {
    const cells = area ? usedCells(workbook, area).filter((cell) => moving.has(cell)) : [];
    for (const cell of cells) {
      const tree = !seen.has(keyOf(cell)) && treeIn(workbook, cell);
      seen.add(keyOf(cell));
      if (tree) pending.push({ cell, tree });
    }
    return cells.length > 0 || inputs.some((input) => !!area && contains(area, input));
  };

  let jumps = false;
  const moves = (tree: Expression, cell: Cell): boolean => {
    if (tree.kind === "range") return visit(areaOfRange(tree, cell, workbook));
    // A name or a table's column may stand for anything.
    if (tree.kind === "name" || tree.kind === "table") return true;
    const isMoving = childrenOf(tree).filter((child) => moves(child, cell)).length > 0;
    jumps ||= isMoving && (tree.kind === "call" ? JUMPING.test(tree.name) : compares(tree));
    return isMoving;
  };
  for (const source of sources) if (!("tree" in source)) visit(source);
  for (const { tree, cell } of pending) moves(tree, cell);
  return jumps;
}
