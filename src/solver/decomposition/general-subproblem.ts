import { solveLinear } from "../../numerics/linear-program.js";
import { dot, scaled } from "../../numerics/vectors.js";
import { solveContinuous } from "../solve.js";
import { linearPart, withinBounds } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";
import type { Convexity, Solution } from "../result.js";
import type { BlockEvaluator } from "./block-evaluator.js";
import type { Choice, Subproblem, Reply, Shortcut, Weights } from "./subproblem.js";
import { driveBlock, lagrangianOf } from "./lagrangian.js";
import { runawayOf } from "./runaway.js";
import { Facets } from "./shortcuts/facets.js";
import { Newton } from "./shortcuts/newton.js";
import { hasShare, isProvedConvex, type Link, type Work } from "./split-problem.js";

const REMEMBERED = 24;
/** A shortcut is given up once it has failed this much more often than it has worked. */
const PATIENCE = 6;

/** Any block at all: answered by a shortcut where one works, else by centred sections on its own inputs. */
export class GeneralSubproblem implements Subproblem {
  convexity: Convexity = "proved";
  private readonly earlier: { weights: Weights; reply: Reply }[] = [];
  /** The objective, and those shares that the block has at all. */
  private readonly parts: number[];
  private readonly isProved: boolean;
  private readonly shortcuts: { shortcut: Shortcut; credit: number }[] = [];
  private last: Point;

  constructor(
    private readonly evaluator: BlockEvaluator,
    links: readonly Link[],
    private readonly outOfTime: () => boolean,
  ) {
    const { block, shapes, curved } = evaluator;
    this.parts = [0, ...links.flatMap((_, link) => (hasShare(block, link) ? link + 1 : []))];
    this.isProved = isProvedConvex(block, links);
    const part = linearPart(block);
    this.last = withinBounds(part?.inside ?? evaluator.start(), evaluator);

    const hasCurvedEquality =
      curved.some((constraint) => block.constraints[constraint].equality) ||
      links.some(({ equality }, link) => equality && !block.shares[link].linear);
    if (!part || part.space.free.length === 0 || hasCurvedEquality) return;
    const bent = [...shapes, ...block.constraints.map(({ shape }) => shape)].filter(({ linear }) => !linear);
    if (!bent.some(({ smooth }) => smooth))
      this.shortcuts.push({ shortcut: new Facets(evaluator), credit: PATIENCE / 2 });
    this.shortcuts.push({ shortcut: new Newton(evaluator, part), credit: 4 * PATIENCE });
  }

  reply(weights: Weights, tolerance: number): Reply | Work<Reply | Solution> {
    // The shortcuts rest on convexity, so where that isn't proved the first search is to test it.
    if (!this.isProved && this.convexity === "proved") return this.solve(weights, tolerance);
    for (const entry of this.convexity === "violated" ? [] : this.shortcuts) {
      if (entry.credit <= 0) continue;
      const reply = entry.shortcut.reply(weights, tolerance, this.last);
      entry.credit += reply ? 1 : -1;
      if (!reply) continue;
      this.last = reply.choice.point;
      return reply;
    }
    return this.recall(weights, tolerance) ?? this.solve(weights, tolerance);
  }

  *confirm(weights: Weights, tolerance: number): Work<void> {
    yield* this.solve(weights, tolerance);
  }

  /** The least value is concave in the weights, so among earlier weights their bounds give one for free. */
  private recall(weights: Weights, tolerance: number): Reply | null {
    const own = (all: Weights) => this.parts.map((part) => all[part]);
    const rows = this.earlier.map(({ weights, reply }) => ({
      slope: scaled(own(weights), -1),
      limit: -reply.bound,
    }));
    const implied = solveLinear(own(weights), rows);
    if (implied.kind !== "optimal" || rows.length === 0) return null;
    const choices = this.earlier.map(({ reply }) => reply.choice);
    const choice = choices.reduce((a, b) => (dot(weights, b.values) < dot(weights, a.values) ? b : a));
    return dot(weights, choice.values) - implied.value <= tolerance ? { choice, bound: implied.value } : null;
  }

  private *solve(weights: Weights, tolerance: number): Work<Reply | Solution> {
    const { evaluator } = this;
    let first: Choice | undefined;
    let lowest: Choice | undefined;
    const watch = (point: Point, values: number[]) => {
      const height = dot(weights, values);
      if (!(height < (lowest ? dot(weights, lowest.values) : Infinity)) || !evaluator.isFeasible(point))
        return;
      lowest = { point, values };
      first ??= lowest;
    };
    const settings = { eps: tolerance, outOfTime: this.outOfTime };
    const search = solveContinuous(lagrangianOf(evaluator.block, weights, this.last), settings);
    const solution = yield* driveBlock(search, evaluator, weights, watch);
    if (solution.convexity === "violated") this.convexity = "violated";
    else if (!this.isProved && this.convexity === "proved") this.convexity = "tested";

    if (solution.status === "unbounded" && first && lowest) {
      const near = (evaluator.choiceAt(this.last) ?? first).point;
      return runawayOf(evaluator, weights, near, lowest.point) ?? { choice: lowest, bound: -Infinity };
    }
    if (!solution.point) return solution;
    this.last = solution.point;
    const choice = { point: solution.point, values: evaluator.read(solution.point) };
    // A search that proves nothing has only its own value to offer; the status will say as much.
    const unproved = solution.convexity === "violated" ? dot(weights, choice.values) : -Infinity;
    const reply = { choice, bound: solution.bound ?? unproved };
    if (reply.bound > -Infinity && this.earlier.push({ weights, reply }) > REMEMBERED) this.earlier.shift();
    return reply;
  }
}

/** For a caller that has this module already, and can't wait. */
export function* loadedGeneral(): Work<typeof GeneralSubproblem> {
  yield;
  return GeneralSubproblem;
}
