import { filled, ofDoubles, type Vector } from "./vectors.js";

/** A plain array or a typed one. */
interface Slopes extends ArrayLike<number> {
  reduce(add: (sum: number, slope: number, j: number) => number, from: number): number;
  forEach(visit: (slope: number, j: number) => void): void;
}

/** level + slopes · (x − anchor) */
export interface Plane {
  readonly slopes: Slopes;
  readonly anchor: readonly number[];
  readonly level: number;
}

/** A plane that is at most the objective, or else at most 0, at every point that is still in question. */
export interface Cut extends Plane {
  readonly isObjective: boolean;
  /** For whoever made it: what it bounds. */
  readonly source: number;
}

/** A weighted sum of the cuts. It is at most `weight` × the objective, whatever the weights were. */
export interface Aggregate extends Plane {
  readonly weight: number;
  /** Its least value in the box, rounded down. */
  readonly least: number;
  /** The cuts that went into it. */
  readonly cuts: readonly Cut[];
}

/** A plane's least value in a box with ends, rounded down. */
export function leastIn(
  box: readonly { lo: number; hi: number }[],
  { slopes, anchor, level }: Plane,
): number {
  let size = Math.abs(level);
  for (let j = 0; j < box.length; j++) {
    const rise = slopes[j] * ((slopes[j] > 0 ? box[j].lo : box[j].hi) - anchor[j]);
    level += rise;
    size += Math.abs(rise);
  }
  return level - 8 * Number.EPSILON * size;
}

/** A box with no end is given one this many of its input's sizes away. It only guides the point. */
const STAND_IN = 1e3;
/** A sum that is this small beside its terms has cancelled. */
const CANCELLED = 2e-13;

/**
 * The lowest point of some cuts in a box, by the dual simplex method, which goes on from where it was when cuts are
 * added. Its variables are the inputs, scaled to the box, and last the objective. Its rows are the box's sides and
 * then the cuts. No bound rests on its arithmetic: `aggregate` works each out afresh.
 */
export class CutProgram {
  readonly cuts: Cut[] = [];
  private readonly count: number;
  private readonly rows: number[][] = [];
  /** What each cut was divided by. */
  private readonly norms: number[] = [];
  private readonly ends: number[];
  private readonly radii: number[];
  /** The rows that meet at the present vertex, and for each the edge that leaves it inward, negated. */
  private readonly basis: number[] = [];
  private readonly inverse: number[][] = [];
  private readonly vertex: number[];
  private readonly shares: number[];
  private readonly origin: number;
  private readonly unit: number;
  /** The row that can't be met, if there is one. */
  private blocked = -1;
  /** By how much the vertex breaks the row that `mostBroken` chose. */
  private excess = NaN;
  work = 0;

  /**
   * @param first is a cut of the objective. If its level is −Infinity, only the other cuts are solved.
   * @param leastUnit is the smallest change in the objective that matters. Default: a millionth of it.
   */
  constructor(
    private readonly box: readonly { lo: number; hi: number }[],
    private readonly centre: readonly number[],
    sizes: readonly number[],
    first: Cut,
    leastUnit?: number,
  ) {
    const count = (this.count = box.length);
    const radii = (this.radii = ofDoubles(count));
    this.ends = ofDoubles(2 * count);
    let rise = 0;
    for (let j = 0; j < count; j++) {
      const { lo, hi } = box[j];
      radii[j] = hi - lo < Infinity ? (hi - lo) / 2 : Math.max(Math.abs(centre[j]), sizes[j]);
      this.ends[2 * j] = radii[j] && Math.min((hi - centre[j]) / radii[j], STAND_IN);
      this.ends[2 * j + 1] = radii[j] && Math.min((centre[j] - lo) / radii[j], STAND_IN);
      rise += Math.abs(first.slopes[j]) * radii[j];
    }
    this.origin = first.level > -Infinity ? this.levelAtCentre(first) : 0;
    this.unit = Math.max(rise, leastUnit ?? 1e-6 * Math.abs(this.origin)) || 1;
    this.vertex = filled(count + 1);
    this.shares = filled(count + 1);
    this.add(first);
    const row = this.rows[0];
    for (let j = 0; j <= count; j++) this.inverse.push(filled(count + 1));
    let height = -row[count + 1];
    for (let j = 0; j < count; j++) {
      const sign = row[j] < 0 || (row[j] === 0 && box[j].lo === -Infinity) ? 1 : -1;
      this.basis.push(2 * j + Number(sign < 0));
      this.vertex[j] = sign * this.ends[this.basis[j]];
      height += row[j] * this.vertex[j];
      this.inverse[j][j] = sign;
      this.inverse[j][count] = (-row[j] * sign) / row[count];
    }
    this.basis.push(2 * count);
    this.vertex[count] = -height / row[count];
    this.inverse[count][count] = 1 / row[count];
  }

  add(cut: Cut): void {
    const { count, radii } = this;
    const row = ofDoubles(count + 2);
    const level = cut.level > -Infinity ? this.levelAtCentre(cut) : 0;
    for (let j = 0; j < count; j++) row[j] = cut.slopes[j] * radii[j];
    row[count] = cut.isObjective ? -this.unit : 0;
    let norm = 0;
    for (let j = 0; j <= count; j++) norm = Math.max(norm, Math.abs(row[j]));
    row[count + 1] = cut.isObjective ? this.origin - level : -level;
    norm ||= Math.abs(level) || 1;
    for (let j = 0; j < count + 2; j++) row[j] /= norm;
    this.rows.push(row);
    this.norms.push(norm);
    this.cuts.push(cut);
  }

  /** Says whether it reached an end, rather than its limit on pivots. */
  solve(): boolean {
    const { count, vertex, inverse, shares } = this;
    for (let pivots = 0; pivots < 30 + 6 * count; pivots++) {
      this.work += ((count + 1) * (this.rows.length + 2 * count + 8)) >> 4;
      const entering = this.mostBroken();
      if (entering < 0) return true;
      const { excess } = this;
      let leaving = -1;
      let least = Infinity;
      for (let k = 0; k <= count; k++) {
        const share = (shares[k] = this.shareOf(entering, inverse[k]));
        if (share <= 0) continue;
        // Of equal ratios the largest pivot is the safest.
        const ratio = (Math.max(0, -inverse[k][count]) + 1e-14) / share;
        if (!(ratio < least)) continue;
        leaving = k;
        least = ratio;
      }
      if (leaving < 0) {
        this.blocked = entering;
        return true;
      }
      const pivot = inverse[leaving];
      for (let j = 0; j <= count; j++) {
        pivot[j] /= shares[leaving];
        vertex[j] -= excess * pivot[j];
      }
      for (let k = 0; k <= count; k++) {
        if (k === leaving || shares[k] === 0) continue;
        const edge = inverse[k];
        const share = shares[k];
        for (let j = 0; j <= count; j++) edge[j] -= share * pivot[j];
      }
      this.basis[leaving] = entering;
    }
    return false;
  }

  /** The lowest point, or where the search for one stopped. A side of the box that it lies on is met exactly. */
  private point(): number[] {
    const { count, ends, centre } = this;
    const point = ofDoubles(count);
    for (let j = 0; j < count; j++) {
      const { lo, hi } = this.box[j];
      const t = this.vertex[j];
      const x = centre[j] + this.radii[j] * t;
      if (hi < Infinity && t >= ends[2 * j] - 1e-13) point[j] = hi;
      else if (lo > -Infinity && -t >= ends[2 * j + 1] - 1e-13) point[j] = lo;
      else point[j] = x >= lo && x <= hi ? x : centre[j];
    }
    return point;
  }

  /** Each cut that the bound rests on, with its multiplier. */
  active(): [Cut, number][] {
    const { count, blocked, basis } = this;
    const found: [Cut, number][] = [];
    const weights = blocked < 0 ? this.multipliers() : null;
    for (let k = 0; k <= count + 1; k++) {
      const at = (k <= count ? basis[k] : blocked) - 2 * count;
      const weight = k > count ? 1 : weights ? weights[k] : -this.shares[k];
      if (at >= 0 && weight > 0 && (weights || !this.cuts[at].isObjective))
        found.push([this.cuts[at], weight / this.norms[at]]);
    }
    return found;
  }

  /** Weak duality, in the inputs' own units and on the cuts as they were given (Neumaier and Shcherbina). */
  aggregate(): Aggregate {
    const { box, count } = this;
    const anchor = this.point();
    const slopes = filled(count);
    const sizes = filled(count);
    const active = this.active();
    const cuts: Cut[] = [];
    let level = 0;
    let size = 0;
    let weight = 0;
    for (let k = 0; k < active.length; k++) {
      const { 0: cut, 1: multiplier } = active[k];
      cuts.push(cut);
      if (cut.isObjective) weight += multiplier;
      level += multiplier * cut.level;
      size += multiplier * Math.abs(cut.level);
      for (let j = 0; j < count; j++) {
        const slope = multiplier * cut.slopes[j];
        const rise = slope * (anchor[j] - cut.anchor[j]);
        slopes[j] += slope;
        sizes[j] += Math.abs(slope);
        level += rise;
        size += Math.abs(rise);
      }
    }
    let least = 0;
    for (let j = 0; j < count; j++) {
      const reach = Math.max(box[j].hi - anchor[j], anchor[j] - box[j].lo);
      if (Math.abs(slopes[j]) <= CANCELLED * sizes[j] && reach === Infinity) slopes[j] = 0;
      if (slopes[j] === 0) continue;
      const run = (slopes[j] > 0 ? box[j].lo : box[j].hi) - anchor[j];
      least += slopes[j] * run;
      if (Math.abs(run) < Infinity) size += sizes[j] * Math.abs(run);
    }
    level -= 8 * Number.EPSILON * size;
    return { slopes, anchor, level, weight, least: level + least, cuts };
  }

  /** The inverse drifts as it is updated, so what they leave of the cost is taken out once more. */
  private multipliers(): Vector {
    const { count, basis, inverse } = this;
    const weights = ofDoubles(count + 1);
    const rest = filled(count + 1);
    rest[count] = 1;
    for (let k = 0; k <= count; k++) {
      const row = basis[k];
      const weight = (weights[k] = -inverse[k][count]);
      if (row < 2 * count) rest[row >> 1] += row & 1 ? -weight : weight;
      else for (let j = 0; j <= count; j++) rest[j] += weight * this.rows[row - 2 * count][j];
    }
    for (let k = 0; k <= count; k++) for (let j = 0; j <= count; j++) weights[k] -= rest[j] * inverse[k][j];
    return weights;
  }

  private levelAtCentre({ slopes, anchor, level }: Plane): number {
    for (let j = 0; j < this.count; j++) level += slopes[j] * (this.centre[j] - anchor[j]);
    return level;
  }

  private mostBroken(): number {
    const { count, vertex, ends, rows } = this;
    let chosen = -1;
    let worst = 0;
    for (let side = 0; side < 2 * count; side++) {
      const excess = (side & 1 ? -1 : 1) * vertex[side >> 1] - ends[side];
      if (!(excess > worst && excess > 1e-13) || this.basis.includes(side)) continue;
      chosen = side;
      worst = excess;
    }
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      let excess = -row[count + 1];
      let size = Math.abs(excess);
      for (let j = 0; j <= count; j++) {
        excess += row[j] * vertex[j];
        size += Math.abs(row[j] * vertex[j]);
      }
      if (!(excess > worst && excess > 4e-15 * size) || this.basis.includes(2 * count + at)) continue;
      chosen = 2 * count + at;
      worst = excess;
    }
    this.excess = worst;
    return chosen;
  }

  /** How fast a row changes along an edge; 0 where that is only rounding. */
  private shareOf(row: number, edge: Vector): number {
    const { count } = this;
    let share = 0;
    let size = 0;
    for (let j = 0; j < count; j++) size = Math.max(size, Math.abs(edge[j]));
    if (row < 2 * count) share = (row & 1 ? -1 : 1) * edge[row >> 1];
    else {
      const entries = this.rows[row - 2 * count];
      for (let j = 0; j <= count; j++) share += entries[j] * edge[j];
      size = Math.max(size * 1e-2, Math.abs(entries[count] * edge[count]));
    }
    return Math.abs(share) > 1e-11 * size ? share : 0;
  }
}
