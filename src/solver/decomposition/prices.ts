import { shadowPrices } from "../prices/shadow-prices.js";
import type { Point } from "../problem.js";
import type { Price } from "../solution.js";
import type { Ascent } from "./ascent.js";
import type { BlockReader } from "./block-reader.js";
import type { Dual } from "./dual.js";
import { FLAT } from "./inner.js";
import { driveBlock, lagrangianOf } from "./lagrangian.js";
import type { Extreme, Range } from "./multiplier-ranges.js";
import type { Feasible } from "./recover.js";
import type { Work } from "./split-problem.js";

/** A constraint binds when its slack is below this share of its terms. */
const TIGHT = 1e-9;
/** Prices at the two ends of a flat top are the same if they agree to this share. */
const AGREED = 1e-6;

/** The links' prices, then each block's own. Without the multipliers' ranges only the slacks are known. */
export function* pricesOf(
  dual: Dual,
  ascent: Ascent,
  answer: Feasible,
  ranges: Range[] | null,
): Work<Price[]> {
  const { links } = dual.problem;
  const { multipliers: home, scales } = ascent;
  const prices = links.map(({ equality }, link): Price => {
    const slack = equality ? 0 : Math.max(0, -answer.values[link + 1]);
    const priceAt = (end?: Extreme) =>
      end ? (Math.abs(end[link]) > FLAT * scales.multipliers[link] ? plain(-end[link]) : 0) : null;
    const [up, down] = [priceAt(ranges?.[link][0]), priceAt(ranges?.[link][1])];
    const binds = slack <= TIGHT * answer.sizes[link + 1] || Boolean(up);
    return { slack: binds ? 0 : slack, binds, up, down };
  });

  const kinks = (ranges ?? []).filter(([least, greatest]) => !least || least !== greatest);
  const corners = !ranges ? [null] : kinks.length > 0 ? kinks.flat() : [home];
  for (const [block, reader] of dual.readers.entries()) {
    const point = dual.partOf(answer.point, block);
    prices.push(...(yield* ownPrices(reader, point, corners, links.length === 1)));
    if (ranges) yield* dual.pause();
    else yield;
  }
  return prices;
}

/**
 * A block's own prices are those of its inner problem at the best multipliers. Where these are not one
 * point, a price is known if they all agree on it, or if one input's price runs between two ends.
 */
function* ownPrices(
  reader: BlockReader,
  point: Point,
  corners: readonly Extreme[],
  isSegment: boolean,
): Work<Price[]> {
  reader.read(point);
  const plainPrices = reader.block.constraints.map(({ equality }, constraint) => {
    const slack = -reader.excess(constraint);
    const binds = equality || slack <= TIGHT * reader.sizeOf(constraint, point);
    return unpriced(slack, binds, corners.length > 1 || corners[0] !== null);
  });
  if (corners.includes(null) || !plainPrices.some(({ binds }) => binds)) return plainPrices;

  const found: Price[][] = [];
  for (const multipliers of corners) {
    const weights = [1, ...multipliers!];
    const search = shadowPrices(lagrangianOf(reader.block, weights, point), point);
    found.push(yield* driveBlock(search, reader, weights));
  }
  const merge = (prices: (number | null)[], pick: (...prices: number[]) => number) => {
    const finite = prices.filter((price) => price !== null);
    if (finite.length < prices.length) return null;
    const agreed = Math.max(...finite) - Math.min(...finite) <= AGREED * Math.abs(finite[0]);
    return agreed || (isSegment && point.length === 1) ? plain(pick(...finite)) : null;
  };
  return plainPrices.map((price, constraint) => {
    if (!price.binds) return price;
    const up = merge(
      found.map((prices) => prices[constraint].up),
      Math.max,
    );
    return {
      ...price,
      up,
      down: merge(
        found.map((prices) => prices[constraint].down),
        Math.min,
      ),
    };
  });
}

function unpriced(slack: number, binds: boolean, isBest: boolean): Price {
  const price = isBest && !binds ? 0 : null;
  return { slack: binds ? 0 : slack, binds, up: price, down: price };
}

/** Without the last digits, which are rounding. */
function plain(price: number): number {
  return Number(price.toPrecision(11)) + 0;
}
