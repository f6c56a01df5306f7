import { checkKeys, checkMethod, checkPositive, demand } from "../../library/checks.js";
import { groundsOf, signed, statedPrice } from "../../library/signs.js";
import type { Constraint } from "../../library/types.js";
import { messageOf } from "../../reasons/index.js";
import type { Price } from "../../result.js";
import { decompose } from "../decompose.js";
import { loadedGeneral } from "../general-subproblem.js";
import { atOnce } from "../split-problem.js";
import { stateBlocks } from "./state-blocks.js";
import type { Block, BlockOptions, BlockResult } from "./types.js";

export type { Block, BlockOptions, BlockResult, Link } from "./types.js";

/**
 * Minimises a sum over any number of small blocks, which up to four constraints link.
 * As with `minimize`, a wrong call throws a TypeError, and what is wrong with a model is a status.
 */
export function minimizeBlocks(blocks: readonly Block[], options: BlockOptions = {}): BlockResult {
  return optimise(blocks, 1, options);
}

/** Maximises a sum over blocks. In all else it is like `minimizeBlocks`. */
export function maximizeBlocks(blocks: readonly Block[], options: BlockOptions = {}): BlockResult {
  return optimise(blocks, -1, options);
}

function optimise(blocks: readonly Block[], sign: 1 | -1, options: BlockOptions): BlockResult {
  const began = performance.now();
  checkKeys(options, "The second argument", ["links", "eps", "method", "timeLimit", "convex"]);
  const { links = [], eps, method, timeLimit, convex } = options;
  checkMethod(method);
  if (eps !== undefined) checkPositive(eps, "eps");
  if (timeLimit !== undefined) checkPositive(timeLimit, "timeLimit");
  demand(convex === undefined || typeof convex === "boolean", "convex", "a boolean", convex);

  let evaluations = 0;
  const problem = stateBlocks(blocks, sign, options, () => void evaluations++);
  const outOfTime = timeLimit === undefined ? undefined : () => performance.now() - began > timeLimit;
  const { solution } = atOnce(decompose(problem, { eps, method, outOfTime }, loadedGeneral));
  const { status, point, value, bound, prices, iterations } = solution;
  const inputCounts = problem.blocks.map(({ inputs }) => inputs.length);
  const rowCounts = problem.blocks.map(({ constraints }) => constraints.length);
  const [linkPrices, ...ownPrices] = point ? chunks(prices, [links.length, ...rowCounts]) : [[]];
  const stated = (found: readonly Price[], rows: readonly Pick<Constraint, "operator">[] = []) =>
    found.slice(0, rows.length).map((price, row) => statedPrice(price, sign, rows[row].operator === ">="));
  return {
    status,
    message: messageOf(solution, { opposite: sign > 0 ? "maximizeBlocks" : "minimizeBlocks" }),
    ...groundsOf(solution, convex),
    inputs: point && chunks(point, inputCounts),
    objective: signed(sign, value),
    bound: signed(sign, bound),
    gap: value === null || bound === null ? null : value - bound,
    prices: stated(linkPrices, links),
    blockPrices: ownPrices.map((found, block) => stated(found, blocks[block].constraints)),
    iterations,
    evaluations,
    milliseconds: performance.now() - began,
  } as BlockResult;
}

function chunks<Item>(items: readonly Item[], lengths: readonly number[]): Item[][] {
  let end = 0;
  return lengths.map((length) => items.slice(end, (end += length)));
}
