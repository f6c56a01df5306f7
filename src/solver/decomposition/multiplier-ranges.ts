import { between, dot, dotSize, scaled, unit } from "../../numerics/vectors.js";
import type { Point } from "../problem.js";
import type { DualAscent } from "./dual-ascent.js";
import type { Dual } from "./dual.js";
import { FLAT } from "./subproblem.js";
import type { Feasible } from "./recover.js";
import type { Work } from "./split-problem.js";

/** Best multipliers at which one of them is least, or greatest; null where it has no end or none was found. */
export type Extreme = Point | null;
export type Range = readonly [least: Extreme, greatest: Extreme];

/** Multipliers that differ by less than this share are one price, not the two sides of a kink. */
const SAME_PRICE = 1e-4;
/** A link with more slack than this share of its terms has no price, and needs no probing to show it. */
const CLEAR = 1e-6;
/** A multiplier that can go this many times past the trial box has no end. */
const BEYOND = 1e3;
/** With a gap of more than this share of the terms, a round top can't be told from a flat one. */
const WIDEST_GAP = 1e-9;
const MOST_PROBES = 60;
/** A top with straight edges gives its exact corner in a few probes. A curved one is only closed in on. */
const EXACT_PROBES = 8;

/** Each multiplier's least and greatest among the best multipliers. */
export function* rangesOf(dual: Dual, ascent: DualAscent, answer: Feasible): Work<Range[]> {
  const ranges: Range[] = [];
  const home = ascent.multipliers;
  for (let link = 0; link < dual.problem.links.length; link++) {
    const isSlack = -answer.values[link + 1] > CLEAR * answer.sizes[link + 1];
    const free = home.map((x, other) => (other === link ? 0 : x));
    ranges.push(
      isSlack
        ? [free, free]
        : [yield* extremeOf(dual, ascent, home, link, -1), yield* extremeOf(dual, ascent, home, link, 1)],
    );
  }
  return ranges;
}

/**
 * At a kink the dual function has a flat top, and a link's prices up and down are the two ends of its
 * multiplier's range there. The cuts only enclose that top, so probe until a point of their edge is on it.
 */
function* extremeOf(dual: Dual, ascent: DualAscent, home: Point, link: number, side: 1 | -1): Work<Extreme> {
  const { region, columns, bound, size } = ascent;
  if (!region || ascent.gap > WIDEST_GAP * size) return null;
  const box = { lower: scaled(region.box.lower, BEYOND), upper: scaled(region.box.upper, BEYOND) };
  const same = SAME_PRICE * Math.max(Math.abs(home[link]), SAME_PRICE * ascent.weightyMultiplier(link));
  const tolerance = Math.max(FLAT * size, ascent.gap) / 4 || Number.MIN_VALUE;
  let flatProbes = -1;
  for (let probes = 0; probes < MOST_PROBES; probes++) {
    const edge = columns.furthest(
      unit(home.length, link, side),
      box,
      [1, ...home],
      bound - (FLAT / 4) * size,
    );
    if (!edge) return null;
    const far = edge.point;
    const margin = same / Math.abs(far[link] - home[link]);
    if (margin >= 1) return home;
    // Most tops are a point, and a probe close by shows that at once.
    const share =
      flatProbes < 0 ? margin / 2 : flatProbes < EXACT_PROBES ? 1 : 1 - Math.min(margin, SAME_PRICE);
    const reply = yield* dual.reply([1, ...(share === 1 ? far : between(home, far, share))], tolerance);
    columns.add(reply);
    const { weights, values, sizes } = reply.column;
    const isOnTop =
      !reply.ray && dot(weights, values) >= bound - (FLAT / 2) * Math.max(size, dotSize(weights, sizes));
    if (isOnTop && flatProbes >= 0) return edge.walled ? null : far;
    if (isOnTop || flatProbes >= 0) flatProbes++;
  }
  return null;
}
