import { dot, unit } from "../../numerics/vectors.js";
import type { Linear, Point } from "../problem.js";
import type { Price, Solution } from "../result.js";
import type { Dual } from "./dual.js";
import type { Block, SplitProblem, Work } from "./split-problem.js";

/** How far an input may move in one round, as a share of its size. */
const REACH = 0.1;
const MOST_ROUNDS = 4;

/**
 * Where blocks aren't convex, the best prices may leave one undecided between distant choices, and a mixture
 * of those is poor. Close to each choice the blocks are far better behaved, so the problem is solved again
 * there. Gives the best that this finds, as `local` if it lies clear of the limits that were added.
 */
export function* bestNearby(
  dual: Dual,
  centres: readonly Point[],
  solve: (problem: SplitProblem) => Work<Solution>,
): Work<Solution | null> {
  const scales = dual.evaluators.flatMap((evaluator) =>
    evaluator.lower.map((_, input) => evaluator.scale(input)),
  );
  let best: Solution | null = null;
  for (let centre of centres) {
    for (let round = 0, last = Infinity; round < MOST_ROUNDS && !dual.outOfTime(); round++) {
      const reach = centre.map((x, input) => REACH * (Math.max(Math.abs(x), scales[input]) || 1));
      const found = yield* solve(confined(dual, centre, reach));
      if (!found.point) break;
      const isClear = found.point.every((x, input) => Math.abs(x - centre[input]) < 0.99 * reach[input]);
      const isLocal = isClear && found.status !== "stopped";
      if (!best || rankOf(found.value!, isLocal) < rankOf(best.value!, best.status === "local"))
        best = {
          ...found,
          prices: ownPrices(dual.problem, found.prices),
          status: isLocal ? "local" : "stopped",
        };
      if (isClear || found.value! >= last) break;
      [centre, last] = [found.point, found.value!];
    }
  }
  return best;
}

/** Of two values that differ only by rounding, the one that is known to be a local minimum comes first. */
const rankOf = (value: number, isLocal: boolean): number => value - (isLocal ? 1e-9 * Math.abs(value) : 0);

function confined({ problem, offsets }: Dual, centre: Point, reach: Point): SplitProblem {
  const blocks = problem.blocks.map((block, at) => {
    const size = block.inputs.length;
    const walls = block.inputs.flatMap((_, input) =>
      [1, -1].map((side) => ({
        coefficients: unit(size, input, side),
        constant: -side * centre[offsets[at] + input] - reach[offsets[at] + input],
      })),
    );
    return walledIn(block, walls);
  });
  return { ...problem, blocks };
}

/** The block with these further constraints, after its own. */
function walledIn(block: Block, walls: readonly Linear[]): Block {
  const count = 1 + block.shares.length + 2 * block.constraints.length;
  const added = walls.map((linear) => ({ name: "a nearby limit", equality: false, shape: { linear } }));
  return {
    ...block,
    constraints: [...block.constraints, ...added],
    evaluate(point, values) {
      block.evaluate(point, values.subarray(0, count));
      walls.forEach(({ coefficients, constant }, at) =>
        values.set([dot(coefficients, point), -constant], count + 2 * at),
      );
    },
    rounding: block.rounding && ((errors) => block.rounding!(errors.subarray(0, count))),
  };
}

/** The prices of the links and of the blocks' own constraints, without those of the walls. */
function ownPrices({ links, blocks }: SplitProblem, prices: readonly Price[]): Price[] {
  const kept = prices.slice(0, links.length);
  let next = links.length;
  for (const { constraints, inputs } of blocks) {
    kept.push(...prices.slice(next, next + constraints.length));
    next += constraints.length + 2 * inputs.length;
  }
  return kept;
}
