import { between } from "../../numerics/vectors.js";
import { shadowPrices } from "../sensitivity/shadow-prices.js";
import type { Point } from "../problem.js";
import type { Price } from "../result.js";
import { toDigits } from "../snapping.js";
import type { DualAscent } from "./dual-ascent.js";
import type { BlockEvaluator } from "./block-evaluator.js";
import type { Dual } from "./dual.js";
import { FLAT } from "./subproblem.js";
import { driveBlock, lagrangianOf } from "./lagrangian.js";
import type { Extreme, Range } from "./multiplier-ranges.js";
import type { Feasible } from "./recover.js";
import { hasShare, type Work } from "./split-problem.js";

/** A constraint binds when its slack is below this share of its terms. */
const TIGHT = 1e-9;
/** Prices at the two ends of a flat top are the same if they agree to this share. */
const AGREED = 1e-6;

/** The links' prices, then each block's own. Without the multipliers' ranges only the slacks are known. */
export function* pricesOf(
  dual: Dual,
  ascent: DualAscent,
  answer: Feasible,
  ranges: Range[] | null,
): Work<Price[]> {
  const { links } = dual.problem;
  const home = ascent.multipliers;
  const prices = links.map(({ equality }, link): Price => {
    const slack = equality ? 0 : Math.max(0, -answer.values[link + 1]);
    const priceAt = (end?: Extreme) =>
      end ? (Math.abs(end[link]) > FLAT * ascent.weightyMultiplier(link) ? plain(-end[link]) : 0) : null;
    const [up, down] = [priceAt(ranges?.[link][0]), priceAt(ranges?.[link][1])];
    const binds = slack <= TIGHT * answer.sizes[link + 1] || Boolean(up);
    return { slack: binds ? 0 : slack, binds, up, down };
  });

  const kinks = [...(ranges ?? []).entries()].filter(([, [least, greatest]]) => !least || least !== greatest);
  const segment = kinks.length === 1 ? segmentOf(kinks[0][1]) : [];
  for (const [block, evaluator] of dual.evaluators.entries()) {
    const point = dual.partOf(answer.point, block);
    const feelsKink = kinks.some(([link]) => hasShare(evaluator.block, link));
    const plainPrices = slacksOf(evaluator, point, ranges !== null);
    const places = !ranges || plainPrices.every(({ binds }) => !binds) ? [] : feelsKink ? segment : [home];
    prices.push(...(yield* ownPrices(evaluator, point, plainPrices, places)));
    if (ranges) yield* dual.pause();
    else yield;
  }
  return prices;
}

/** The ends and the middle of the best multipliers, where only one of them has a range. */
function segmentOf([least, greatest]: Range): Point[] {
  return least && greatest ? [least, between(least, greatest, 0.5), greatest] : [];
}

/** A block's own constraints, with a price of 0 for those that are clear of a best point. */
function slacksOf(evaluator: BlockEvaluator, point: Point, isBest: boolean): Price[] {
  evaluator.read(point);
  return evaluator.block.constraints.map(({ equality }, constraint) => {
    const slack = -evaluator.excess(constraint);
    const binds = equality || slack <= TIGHT * evaluator.sizeOf(constraint, point);
    const price = isBest && !binds ? 0 : null;
    return { slack: binds ? 0 : slack, binds, up: price, down: price };
  });
}

/**
 * A block's own prices are those of its subproblem at the best multipliers. Along a segment of those,
 * a price is known if it stays the same, or if the block has one input, since it then moves one way.
 */
function* ownPrices(
  evaluator: BlockEvaluator,
  point: Point,
  plainPrices: Price[],
  places: readonly Point[],
): Work<Price[]> {
  if (places.length === 0) return plainPrices;
  const found: Price[][] = [];
  for (const multipliers of places) {
    const weights = [1, ...multipliers];
    found.push(
      yield* driveBlock(
        shadowPrices(lagrangianOf(evaluator.block, weights, point), point),
        evaluator,
        weights,
      ),
    );
  }
  const merge = (constraint: number, side: "up" | "down", pick: (...prices: number[]) => number) => {
    const known = found.flatMap((prices) => prices[constraint][side] ?? []);
    if (known.length < found.length) return null;
    const agreed = Math.max(...known) - Math.min(...known) <= AGREED * Math.abs(known[0]);
    return agreed || point.length === 1 ? plain(pick(...known)) : null;
  };
  return plainPrices.map((price, constraint) =>
    price.binds
      ? { ...price, up: merge(constraint, "up", Math.max), down: merge(constraint, "down", Math.min) }
      : price,
  );
}

/** Without the last digits, which are rounding. */
function plain(price: number): number {
  return toDigits(price, 11);
}
