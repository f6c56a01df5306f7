// Levin's method of centred sections (1965): the cutting-plane method that cuts through the region's centre.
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
// Where x breaks a convex constraint, that constraint's gradient cuts instead: all uphill of it breaks it too.
//
// Each gradient also gives a plane under the objective, so the least that the planes allow in the region is a
// lower bound. The search has its answer once the gap, from that bound up to the best value seen, is within eps.
//
// Three searches run this loop: centred-sections.ts on a model's inputs, ../directions.ts where only the
// gradient's direction is known, and ../decomposition/dual-ascent.ts on the multipliers of linking constraints.
import { excess, type HalfSpace } from "../../geometry/half-space.js";
import type { Point } from "../problem.js";
import type { StepKind } from "../step.js";
import type { Localisation } from "./localisation.js";
import type { StepLog } from "./step-log.js";

/** Where the next gradient is taken. */
export interface Query {
  readonly point: Point;
  /** At the region's centre, or where a model of the objective puts the minimum. Only the log reads it. */
  readonly placed: "centre" | "model";
}

/** What the oracle found at a query point, or as near it as the model has a value. */
export interface Separation {
  readonly point: Point;
  /** A half-space that holds the minimum. Its normal is the gradient. Null if none could be measured. */
  readonly keep: HalfSpace | null;
  /** Whose gradient it is. An edge is that of the set where the model has a value. */
  readonly source: "objective" | "constraint" | "edge";
  /** For the log: the objective at the point if it is known, and which constraint if one makes the cut. */
  readonly value: number | null;
  readonly constraint: number | null;
}

/**
 * Work that may stop to ask for values, which a spreadsheet can take a round trip to give: it yields a Question,
 * such as a batch of points, and is sent the Answer. The loop only passes them through, so read `yield*` as a call.
 */
type Asking<Result, Question, Answer> = Generator<Question, Result, Answer>;

/** What one search plugs into the loop. */
export interface CuttingPlaneSearch<Q extends Query, S extends Separation, Ending, Question, Answer> {
  /**
   * The stopping test: an Ending once the gap is closed or can't be, and null to go on. It may first widen the
   * region, if that was only a guess round the start, or drop a dimension in which the region has become flat.
   */
  review(): Asking<Ending | null, Question, Answer>;
  /** The query rule. centre-rules.ts has the centroid, vertex and Helly points, and model-steps.ts the level and SQP steps. */
  query(): Q;
  /** The separation oracle. It gives null where what it found is a matter for `review`, not for a cut. */
  separate(query: Q): Asking<S | null, Question, Answer>;
  /** Raises the lower bound, where values are known. A run of cuts that fail to take their share is a stall. */
  bound?(query: Q, separation: S, tookShare: boolean): Asking<void, Question, Answer>;
}

/** A cut must take this share of the region's depth, which is its extent along the cut's normal. */
export const LEAST_SHARE = 0.1;
/** A cut within this share of the depth from its point goes through it. */
const THROUGH = 0.01;

/** @param set the localisation set: the region, a convex polytope, and the named method's limits on its faces. */
export function* cuttingPlaneLoop<Q extends Query, S extends Separation, Ending, Question, Answer>(
  search: CuttingPlaneSearch<Q, S, Ending, Question, Answer>,
  set: Localisation,
  log: StepLog,
): Asking<Ending, Question, Answer> {
  log.begin(set.region);
  for (;;) {
    const ending = yield* search.review();
    if (ending) return ending;
    // Each cut may add a face. The method `simplex` now and then encloses the region in one, to shed them.
    if (set.encloseIfDue()) log.add({ kind: "enclose" }, set.region);

    // 1. Choose a point of the region.
    const query = search.query();
    // 2. Take the gradient there: the objective's, or that of a constraint which the point breaks.
    const separation = yield* search.separate(query);
    if (!separation) continue;
    // 3. Cut the uphill side away.
    const { kind, tookShare } = cut(set, separation);
    // 4. Raise the lower bound.
    if (search.bound) yield* search.bound(query, separation, tookShare);

    const { point, value, constraint, keep } = separation;
    const logged = keep && { normal: keep.normal, offset: -excess(keep, point) };
    log.add({ kind, point, placed: query.placed, value, constraint, cut: logged }, set.region);
  }
}

/**
 * Makes the cut, and names it for the log. The oracle sets it deeper than its point by as much as the point is worse
 * than the best so far, and back by the error in the gradient. So on a kink or in noise it is shallow, but never wrong.
 */
function cut(set: Localisation, { keep, point, source }: Separation): { kind: StepKind; tookShare: boolean } {
  if (!keep) return { kind: "shallow", tookShare: false };
  // An excess is how far something lies outside the kept side, and is negative within it.
  const [leastExcess, greatestExcess] = set.region.range(keep);
  const depth = greatestExcess - leastExcess;
  const pastPoint = excess(keep, point) / depth;

  const hasCut = set.cut(keep) !== "missed";

  const tookShare = hasCut && greatestExcess >= LEAST_SHARE * depth;
  const reachedPoint = hasCut ? pastPoint > -THROUGH : pastPoint > 0;
  if (!tookShare && !reachedPoint) return { kind: "shallow", tookShare };
  if (source !== "objective") return { kind: source, tookShare };
  return { kind: pastPoint > THROUGH ? "deep" : "central", tookShare };
}
