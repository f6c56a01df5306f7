import { dotSize, filled } from "../../numerics/vectors.js";
import type { Bounds } from "../presolve/linear-part.js";
import { type Columns, MET, type MasterSolution } from "./master-problem.js";
import type { Dual } from "./dual.js";
import type { Work } from "./split-problem.js";

const MOST_REPLIES = 300;

/**
 * Leaves the objective out, and asks only whether these links can hold. Gives a mixture that meets them,
 * or "never" on finding multipliers whose weighted excess is above 0 for every choice of the blocks.
 */
export function* meetLinks(
  dual: Dual,
  columns: Columns,
  links: readonly number[],
): Work<MasterSolution | "never" | "unknown"> {
  const box = unitBox(dual, columns, links);
  for (let replies = 0; replies < MOST_REPLIES; replies++) {
    const mixture = columns.mix(box, filled(box.lower.length + 1));
    if (!mixture) break;
    if (mixture.pushes.every((push) => push === 0)) return mixture;
    const weights = [0, ...mixture.peak];
    const reply = yield* dual.reply(weights, Math.max(mixture.ceiling, 0) / 16);
    columns.add(reply);
    if (reply.bound > (MET / 4) * dotSize(weights, reply.column.sizes)) return "never";
  }
  return "unknown";
}

/** Of links that can't all hold, a set that still can't, but could without any one of them. */
export function* conflictOf(dual: Dual, columns: Columns): Work<number[]> {
  let conflict = dual.problem.links.map((_, link) => link);
  for (const link of [...conflict]) {
    const rest = conflict.filter((other) => other !== link);
    if ((yield* meetLinks(dual, columns, rest)) === "never") conflict = rest;
  }
  return conflict;
}

/** Weighs each link's excess as a share of its terms; the other links get no weight. */
function unitBox(dual: Dual, columns: Columns, links: readonly number[]): Bounds {
  const planes = columns.all().filter(({ ray }) => !ray);
  const upper = dual.problem.links.map((_, link) => {
    const least = Math.min(...planes.map(({ sizes }) => sizes[link + 1] || Infinity));
    return links.includes(link) ? 1 / least || 1 : 0;
  });
  return { upper, lower: upper.map((limit, link) => (dual.problem.links[link].equality ? -limit : 0)) };
}
