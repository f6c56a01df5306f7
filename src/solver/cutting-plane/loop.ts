// Levin's method of centred sections: the cutting-plane method that cuts through the region's centre.
//
// A convex function is no lower anywhere on the uphill side of its gradient. So take the gradient at a point
// of the region that holds the minimum, and throw that side away:
//
//        ┌───────────────┐           ┌───────┐
//        │       ·  ──▶ g│           │       │
//        │  ★    x       │    ──▶    │  ★    │      ★ the minimum, x the query point, g the gradient
//        └───────────────┘           └───────┘
//
// If x is the centre of gravity, no cut keeps more than 1 − 1/e of the volume, whichever way g points.
//
// Three searches run this loop: centred-sections.ts on a model's inputs, ../directions.ts where only the
// gradient's direction is known, and ../decomposition/dual-ascent.ts on the multipliers of linking constraints.
import { excess, type HalfSpace } from "../../geometry/half-space.js";
import type { Point } from "../problem.js";
import type { Step, StepKind } from "../step.js";
import type { Localisation } from "./localisation.js";
import type { StepLog } from "./step-log.js";

/** Where the next gradient is taken: at the region's centre, or where a model of the objective puts the minimum. */
export type Query = Pick<Step, "point" | "placed">;

/** What the oracle found at a query point, or as near it as the model has a value. */
export interface Separation extends Pick<Step, "point" | "value" | "constraint"> {
  /** A half-space that holds the minimum. Its normal is the gradient. Null if none could be measured. */
  readonly keep: HalfSpace | null;
  /** Whose gradient it is. An edge is that of the set where the model has a value. */
  readonly source: "objective" | "constraint" | "edge";
}

/** Work that may stop to ask for values, which a spreadsheet can take a round trip to give. */
type Asking<Result, Question, Answer> = Generator<Question, Result, Answer>;

/** What one search plugs into the loop. */
export interface CuttingPlaneSearch<Q extends Query, S extends Separation, Ending, Question, Answer> {
  /** The stopping test, which gives null to go on. It may first widen the region, or drop a flat dimension. */
  review(): Asking<Ending | null, Question, Answer>;
  /** The query rule. centre-rules.ts has the centroid, vertex and Helly points, and model-steps.ts the level and SQP steps. */
  query(): Q;
  /** The separation oracle. It gives null where what it found is a matter for `review`, not for a cut. */
  separate(query: Q): Asking<S | null, Question, Answer>;
  /** Raises the bound on the minimum with what the step has shown. */
  bound?(query: Q, separation: S, tookShare: boolean): Asking<void, Question, Answer>;
}

/** A cut that takes less than this share of the region's depth has not done its part. */
export const LEAST_SHARE = 0.1;
/** A cut within this share of the depth from its point goes through it. */
const THROUGH = 0.01;

export function* cuttingPlaneLoop<Q extends Query, S extends Separation, Ending, Question, Answer>(
  search: CuttingPlaneSearch<Q, S, Ending, Question, Answer>,
  set: Localisation,
  log: StepLog,
): Asking<Ending, Question, Answer> {
  log.begin(set.region);
  for (;;) {
    const ending = yield* search.review();
    if (ending) return ending;
    // Each cut may add a face. The paper's cure is to enclose the region in a simplex now and then.
    if (set.encloseIfDue()) log.add({ kind: "enclose" }, set.region);

    // 1. Choose a point of the region.
    const query = search.query();
    // 2. Take the gradient there: the objective's, or that of a constraint which the point breaks.
    const separation = yield* search.separate(query);
    if (!separation) continue;
    // 3. Cut the uphill side away.
    const { kind, tookShare } = cut(set, separation);
    // 4. Each gradient is a plane under the objective, and the planes together bound the minimum.
    if (search.bound) yield* search.bound(query, separation, tookShare);

    const { point, value, constraint, keep } = separation;
    log.add(
      { kind, point, placed: query.placed, value, constraint, cut: keep && measuredFrom(point, keep) },
      set.region,
    );
  }
}

/**
 * A cut goes deeper than its point by as much as the point is worse than the best so far. It stops short of it
 * by the error in the gradient, so on a kink or in rounding noise it is shallow, but never wrong.
 */
function cut(set: Localisation, { keep, point, source }: Separation): { kind: StepKind; tookShare: boolean } {
  if (!keep) return { kind: "shallow", tookShare: false };
  const [least, greatest] = set.region.range(keep);
  const depth = greatest - least;
  const beyond = excess(keep, point) / depth;
  const hasCut = set.cut(keep) !== "missed";
  const tookShare = hasCut && greatest >= LEAST_SHARE * depth;
  if (!tookShare && !(beyond > -THROUGH && (hasCut || beyond > 0))) return { kind: "shallow", tookShare };
  return { kind: source !== "objective" ? source : beyond > THROUGH ? "deep" : "central", tookShare };
}

function measuredFrom(point: Point, half: HalfSpace): Step["cut"] {
  return { normal: half.normal, offset: -excess(half, point) };
}
