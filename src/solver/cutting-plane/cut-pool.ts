import type { Row } from "../../numerics/linear-program.js";
import { excess, type HalfSpace } from "../../geometry/half-space.js";
import { solveLinear } from "../../numerics/linear-program.js";
import type { Region } from "../../geometry/region.js";
import { addTo, filled, norm, ROUNDOFF, unit, withLast, type Vector } from "../../numerics/vectors.js";
import type { Localisation } from "./localisation.js";
import { below, loosening, type Minorant } from "./minorant.js";
import { OBJECTIVE } from "../evaluation.js";

/** A minorant that may still shape the region, and how far it is lowered there. */
export interface Cut {
  readonly minorant: Minorant;
  loose: number;
}

/** The least that the objective can be in the region, and where, in the region's isotropic coordinates. */
export interface LowerBound {
  readonly value: number;
  readonly local: Vector;
}

/** An old cut is made again only if that takes this share of the region's depth. */
const WORTH_CUTTING = 0.02;
/** A loosening is worked out afresh once it is this share of the minorant's rise across the region. */
const WORTH_TIGHTENING = 1e-3;
const MOST_ROUNDS = 40;

/** Every minorant measured so far, and those that may still shape the region. */
export class CutPool {
  readonly minorants: Minorant[] = [];
  live: Cut[] = [];
  /** The objective's and the constraints' minorants from the latest point that had them. */
  newest: readonly Minorant[] = [];

  constructor(readonly set: Localisation) {}

  get region(): Region {
    return this.set.region;
  }

  /** How much a minorant rises over one unit of isotropic coordinates. */
  riseOf(minorant: Minorant): number {
    return norm(this.region.frame.slopeOf(minorant.gradient));
  }

  /** Adds what one point gave. */
  addAll(minorants: readonly Minorant[]): Cut[] {
    if (minorants[0].source === OBJECTIVE) this.newest = minorants;
    return minorants.map((minorant) => this.add(minorant));
  }

  private add(minorant: Minorant): Cut {
    const cut = { minorant, loose: loosening(minorant, this.region) };
    this.minorants.push(minorant);
    this.live.push(cut);
    return cut;
  }

  /** The side that a cut keeps, when the objective must be no more than `level`. */
  keptSide({ minorant, loose }: Cut, level: number): HalfSpace {
    return below(minorant, loose, minorant.source === OBJECTIVE ? level : 0);
  }

  /** Makes every live cut as deep as it can now go. A smaller region needs less loosening, so it may take rounds. */
  deepen(level: number): void {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = this.region.frame.unitVolume;
      for (let i = this.live.length - 1; i >= 0 && !this.set.isEmpty; i--) {
        this.tighten(this.live[i]);
        this.set.cut(this.keptSide(this.live[i], level), WORTH_CUTTING);
      }
      if (this.set.isEmpty || !(this.region.frame.unitVolume < before / 100)) return;
    }
  }

  /** Starts again from a larger region, and cuts it with all that is known. */
  replay(region: Region, level: number): void {
    const minorants = this.minorants.splice(0).filter(({ dimension }) => dimension === region.dimension);
    this.set.replace(region);
    this.live = [];
    for (const minorant of minorants) this.add(minorant);
    this.deepen(level);
  }

  /** Where each of the objective's live minorants is no higher than a level, in isotropic coordinates. */
  objectiveRows(level: number): Row[] {
    return this.live
      .filter(({ minorant }) => minorant.source === OBJECTIVE)
      .map((cut) => this.region.frame.rowOf(this.keptSide(cut, level)));
  }

  /**
   * The bound from all the cuts together. A linear program finds the best blend of minorants; the blend's own
   * least value over the vertices is then a true bound, however well the program was solved.
   */
  lowerBound(): LowerBound | null {
    const { polytope, dimension, radius } = this.region;
    for (const cut of this.live) this.tighten(cut);
    const minorants = this.objectiveRows(0);
    if (minorants.length === 0) return null;
    let lift = -Infinity;
    for (const { limit } of minorants) lift = Math.max(lift, -limit);
    const rows: Row[] = [];
    for (const { slope, limit } of minorants) rows.push({ slope: withLast(slope, -1), limit: limit + lift });
    for (const { slope, limit } of this.region.rows()) rows.push({ slope: withLast(slope, 0), limit });
    const lowest = solveLinear(unit(dimension + 1, dimension), rows);
    if (lowest.kind !== "optimal") return null;
    const blend = filled(dimension);
    let [total, offset, size] = [0, 0, 0];
    for (let i = 0; i < minorants.length; i++) {
      const { slope, limit } = minorants[i];
      const weight = Math.max(lowest.multipliers[i], 0);
      addTo(blend, slope, weight);
      total += weight;
      offset += weight * limit;
      size += weight * (Math.abs(limit) + radius * norm(slope));
    }
    const value = (polytope.range(blend)[0] - offset - 4 * ROUNDOFF * size) / total;
    return Number.isFinite(value) ? { value, local: lowest.point.slice(0, -1) } : null;
  }

  /** Lets go of minorants that can no longer cut or raise the bound. The newest always stay. */
  prune(bound: number): void {
    const newest = this.minorants[this.minorants.length - 1].point;
    this.live = this.live.filter(({ minorant }) => {
      const unloosened = below(minorant, 0, minorant.source === OBJECTIVE ? bound : 0);
      return (
        minorant.point === newest ||
        excess(unloosened, this.region.frame.origin) >= 0 ||
        this.region.range(unloosened)[1] >= 0
      );
    });
  }

  private tighten(cut: Cut): void {
    if (cut.loose > WORTH_TIGHTENING * this.riseOf(cut.minorant)) {
      cut.loose = Math.min(cut.loose, loosening(cut.minorant, this.region));
    }
  }
}
