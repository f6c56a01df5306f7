import { encloseInSimplex } from "../../geometry/enclosing-simplex.js";
import type { HalfSpace } from "../../geometry/half-space.js";
import type { CutOutcome, Region } from "../../geometry/region.js";
import type { Point } from "../problem.js";
import type { MethodRules } from "./centre-rules.js";

/** The localisation set: the region that can still hold the minimum, kept by one method's rules. */
export class Localisation {
  private wasEmptied = false;

  constructor(
    private current: Region,
    readonly rules: MethodRules,
  ) {}

  get region(): Region {
    return this.current;
  }

  /** The cuts leave no feasible point, or none better than the best. The region is the last that wasn't empty. */
  get isEmpty(): boolean {
    return this.wasEmptied;
  }

  centre(): Point {
    return this.rules.centre(this.region);
  }

  wouldCut(half: HalfSpace, leastShare = 0): boolean {
    return this.allows(half) && this.region.wouldCut(half, leastShare);
  }

  /** Keeps the part within the half-space, unless that would take less than this share of the depth. */
  cut(half: HalfSpace, leastShare = 0): CutOutcome {
    const outcome = this.allows(half) ? this.region.cut(half, leastShare) : "missed";
    this.wasEmptied ||= outcome === "empty";
    return outcome;
  }

  /** Whether an enclosing simplex was due, and has replaced the region. */
  encloseIfDue(): boolean {
    const { region, rules } = this;
    const isDue = !!rules.facesToEnclose && region.faces().length >= rules.facesToEnclose(region.dimension);
    if (isDue) encloseInSimplex(region);
    return isDue;
  }

  replace(region: Region): void {
    this.current = region;
    this.wasEmptied = false;
  }

  /** A method may forbid the faces that a cut would leave. */
  private allows(half: HalfSpace): boolean {
    const { region, rules } = this;
    const most = rules.mostFaces?.(region.dimension) ?? Infinity;
    if (!Number.isFinite(half.offset)) return false;
    return most === Infinity || region.facesAfter(half) <= Math.max(most, region.faces().length);
  }
}
