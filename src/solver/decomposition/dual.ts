import { addTo, dotSize } from "../../numerics/vectors.js";
import type { Point, Settings } from "../problem.js";
import type { Convexity, Solution } from "../result.js";
import { BlockEvaluator } from "./block-evaluator.js";
import type { GeneralSubproblem } from "./general-subproblem.js";
import { type Choice, type Subproblem, ROUNDING, steepness, type Weights } from "./subproblem.js";
import { linearSubproblem } from "./linear-subproblem.js";
import { Curve } from "./single/curve.js";
import { singleSubproblem } from "./single/single-subproblem.js";
import type { Block, SplitProblem, Work } from "./split-problem.js";

/** Every block's choice together, or one block's ray. */
export interface Column {
  /** All the inputs, block after block. */
  readonly point: Float64Array;
  /** The objective, then each link's excess over its limit; for a ray, their changes. */
  readonly values: readonly number[];
  /** The size of each value's terms. */
  readonly sizes: readonly number[];
  readonly ray: boolean;
  /** What it was the answer to. */
  readonly weights: Weights;
}

/** The dual function at some weights. Its column gives a plane above that function everywhere. */
export interface DualReply {
  readonly column: Column;
  /** The steepest ray, if any block has one. */
  readonly ray: Column | null;
  /** The dual function is at least this, so no feasible point has a lower value. */
  readonly bound: number;
}

/** Ends the search: a block has no choice at all. The solution is in that block's own numbering. */
export class BlockFailure extends Error {
  constructor(
    readonly block: number,
    readonly solution: Solution,
  ) {
    super(solution.status);
  }
}

/** Gives the subproblem for any block at all. It needs most of the solver, and most models have no such block. */
export type LoadGeneral = () => Work<typeof GeneralSubproblem>;

/** Ends the search at the time limit. */
export class OutOfTime extends Error {}

const BLOCKS_PER_PAUSE = 16;
const MOST_QUICK_BLOCKS = 1000;
/** An excess below this share of its terms is what adding them up left over. */
const CANCELLED = 1e-13;

/** The dual function h(λ) = min f + λ·G, which splits into a subproblem for each block. */
export class Dual {
  readonly evaluators: BlockEvaluator[] = [];
  /** Where each block's inputs start among all of them; the last entry is their number. */
  readonly offsets = [0];
  private readonly subproblems: Subproblem[] = [];
  private General: typeof GeneralSubproblem | null = null;

  constructor(
    readonly problem: SplitProblem,
    public settings: Settings,
    readonly loadGeneral: LoadGeneral,
  ) {}

  get convexity(): Convexity {
    const some = (convexity: Convexity) =>
      this.subproblems.some((subproblem) => subproblem.convexity === convexity);
    return some("violated") ? "violated" : some("tested") ? "tested" : "proved";
  }

  /** Whether a reply takes no more than some milliseconds. */
  get isQuick(): boolean {
    return this.subproblems.length <= MOST_QUICK_BLOCKS && !this.General;
  }

  /** The first block that was seen not to be convex, or −1. */
  get bentBlock(): number {
    return this.subproblems.findIndex(({ convexity }) => convexity === "violated");
  }

  *prepare(): Work<void> {
    const curve = new Curve();
    for (const [index, block] of this.problem.blocks.entries()) {
      const evaluator = new BlockEvaluator(block, fairShares(this.problem, block));
      this.evaluators.push(evaluator);
      this.offsets.push(this.offsets[index] + block.inputs.length);
      this.subproblems.push(
        linearSubproblem(evaluator) ??
          singleSubproblem(evaluator, this.problem.links, curve) ??
          new (this.General ??= yield* this.loadGeneral())(evaluator, this.problem.links, () =>
            this.outOfTime(),
          ),
      );
      yield* this.pause();
    }
  }

  /** `tolerance` is for all the blocks together. */
  *reply(weights: Weights, tolerance: number): Work<DualReply> {
    const { subproblems, offsets } = this;
    const point = new Float64Array(offsets[subproblems.length]);
    const totals = new Totals(this.problem);
    let bound = weights.reduce((sum, weight, part) => sum + weight * totals.sums[part], 0);
    let steepest: { ray: Choice; block: number } | null = null;
    for (let block = 0; block < subproblems.length; block++) {
      const started = subproblems[block].reply(weights, tolerance / subproblems.length);
      const reply = "next" in started ? yield* started : started;
      if ("status" in reply) throw this.outOfTime() ? new OutOfTime() : new BlockFailure(block, reply);
      const { choice, ray } = reply;
      for (let input = 0; input < choice.point.length; input++)
        point[offsets[block] + input] = choice.point[input];
      totals.add(choice.values);
      bound += reply.bound;
      if (ray && (!steepest || steepness(weights, ray) > steepness(weights, steepest.ray)))
        steepest = { ray, block };
      if (block % BLOCKS_PER_PAUSE === 0 || reply !== started) yield* this.pause();
    }
    return {
      column: { point, values: totals.values(), sizes: totals.sizes, ray: false, weights },
      ray: steepest && this.rayColumn(steepest.block, steepest.ray, weights),
      bound: bound - ROUNDING * dotSize(weights, totals.sizes),
    };
  }

  /** False if a block that was taken to be convex turns out not to be, so that its bounds were in doubt. */
  *confirm(weights: Weights, tolerance: number): Work<boolean> {
    let holds = true;
    for (const subproblem of this.subproblems) {
      if (!subproblem.confirm || subproblem.convexity !== "tested") continue;
      yield* subproblem.confirm(weights, tolerance / this.subproblems.length);
      yield* this.pause();
      holds &&= subproblem.convexity === "tested";
    }
    return holds;
  }

  outOfTime(): boolean {
    return this.settings.outOfTime?.() ?? false;
  }

  *pause(): Work<void> {
    yield;
    if (this.outOfTime()) throw new OutOfTime();
  }

  /** One block's part of all the inputs. */
  partOf(point: ArrayLike<number>, block: number): Point {
    const part: number[] = [];
    for (let at = this.offsets[block]; at < this.offsets[block + 1]; at++) part.push(point[at]);
    return part;
  }

  private rayColumn(block: number, ray: Choice, weights: Weights): Column {
    const point = new Float64Array(this.offsets[this.subproblems.length]);
    point.set(ray.point, this.offsets[block]);
    return { point, values: ray.values, sizes: ray.values.map(Math.abs), ray: true, weights };
  }
}

/** Adds the blocks' values up into the objective and each link's excess. */
export class Totals {
  readonly sums: number[];
  readonly sizes: number[];

  constructor({ constant, links }: SplitProblem) {
    this.sums = [constant, ...links.map(({ limit }) => -limit)];
    this.sizes = this.sums.map(Math.abs);
  }

  add(values: readonly number[]): void {
    addTo(this.sums, values);
    for (let part = 0; part < values.length; part++) this.sizes[part] += Math.abs(values[part]);
  }

  values(): number[] {
    return this.sums.map((sum, part) =>
      part > 0 && Math.abs(sum) <= CANCELLED * this.sizes[part] ? 0 : sum,
    );
  }
}

/** How large each input would be if the blocks shared its tightest link equally; Infinity if none says. */
function fairShares({ blocks, links }: SplitProblem, { inputs, shares }: Block): Point {
  return inputs.map((_, input) =>
    links.reduce((least, { limit }, link) => {
      const use = shares[link].linear?.coefficients[input] ?? 0;
      return Math.min(least, Math.abs(limit / use) / blocks.length || Infinity);
    }, Infinity),
  );
}
