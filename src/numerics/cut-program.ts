/** level + slopes · (x − anchor) */
export interface Plane {
  readonly slopes: Float64Array;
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
  private readonly rows: Float64Array[] = [];
  /** What each cut was divided by. */
  private readonly norms: number[] = [];
  private readonly ends: Float64Array;
  private readonly radii: number[];
  /** The rows that meet at the present vertex, and for each the edge that leaves it inward, negated. */
  private readonly basis: number[] = [];
  private readonly inverse: Float64Array[] = [];
  private readonly vertex: Float64Array;
  private readonly shares: Float64Array;
  private readonly origin: number;
  private readonly unit: number;
  /** The row that can't be met, if there is one. */
  private blocked = -1;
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
    this.radii = box.map(({ lo, hi }, j) =>
      hi - lo < Infinity ? (hi - lo) / 2 : Math.max(Math.abs(centre[j]), sizes[j]),
    );
    this.ends = new Float64Array(2 * count);
    box.forEach(({ lo, hi }, j) => {
      this.ends[2 * j] = this.radii[j] && Math.min((hi - centre[j]) / this.radii[j], STAND_IN);
      this.ends[2 * j + 1] = this.radii[j] && Math.min((centre[j] - lo) / this.radii[j], STAND_IN);
    });
    this.origin = first.level > -Infinity ? this.levelAtCentre(first) : 0;
    this.unit = this.radii.reduce((sum, radius, j) => sum + Math.abs(first.slopes[j]) * radius, 0);
    this.unit = Math.max(this.unit, leastUnit ?? 1e-6 * Math.abs(this.origin)) || 1;
    this.vertex = new Float64Array(count + 1);
    this.shares = new Float64Array(count + 1);
    this.add(first);
    const [row] = this.rows;
    for (let j = 0; j <= count; j++) this.inverse.push(new Float64Array(count + 1));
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
    const row = new Float64Array(count + 2);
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
      const [entering, excess] = this.mostBroken();
      if (entering < 0) return true;
      let [leaving, least] = [-1, Infinity];
      for (let k = 0; k <= count; k++) {
        const share = (shares[k] = this.shareOf(entering, inverse[k]));
        if (share <= 0) continue;
        // Of equal ratios the largest pivot is the safest.
        const ratio = (Math.max(0, -inverse[k][count]) + 1e-14) / share;
        if (ratio < least) [leaving, least] = [k, ratio];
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
        for (let j = 0; j <= count; j++) inverse[k][j] -= shares[k] * pivot[j];
      }
      this.basis[leaving] = entering;
    }
    return false;
  }

  /** The lowest point, or where the search for one stopped. A side of the box that it lies on is met exactly. */
  point(): number[] {
    return this.box.map(({ lo, hi }, j) => {
      const t = this.vertex[j];
      if (hi < Infinity && t >= this.ends[2 * j] - 1e-13) return hi;
      if (lo > -Infinity && -t >= this.ends[2 * j + 1] - 1e-13) return lo;
      const x = this.centre[j] + this.radii[j] * t;
      return x >= lo && x <= hi ? x : this.centre[j];
    });
  }

  /** Each cut that the bound rests on, with its multiplier. */
  active(): [Cut, number][] {
    const { count, blocked } = this;
    const found: [Cut, number][] = [];
    const take = (row: number, weight: number) => {
      const at = row - 2 * count;
      if (at >= 0 && weight > 0) found.push([this.cuts[at], weight / this.norms[at]]);
    };
    const weights = blocked < 0 ? this.multipliers() : this.shares.map((share) => -share);
    this.basis.forEach((row, k) => take(row, weights[k]));
    if (blocked >= 0) take(blocked, 1);
    return blocked < 0 ? found : found.filter(([cut]) => !cut.isObjective);
  }

  /** Weak duality, in the inputs' own units and on the cuts as they were given (Neumaier and Shcherbina). */
  aggregate(): Aggregate {
    const { box, count } = this;
    const anchor = this.point();
    const slopes = new Float64Array(count);
    const sizes = new Float64Array(count);
    let [level, size, weight] = [0, 0, 0];
    for (const [cut, multiplier] of this.active()) {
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
    return { slopes, anchor, level, weight, least: level + least };
  }

  /** The inverse drifts as it is updated, so what they leave of the cost is taken out once more. */
  private multipliers(): Float64Array {
    const { count, basis, inverse } = this;
    const weights = Float64Array.from(inverse, (edge) => -edge[count]);
    const rest = new Float64Array(count + 1);
    rest[count] = 1;
    basis.forEach((row, k) => {
      const entries = this.rows[row - 2 * count];
      if (entries) for (let j = 0; j <= count; j++) rest[j] += weights[k] * entries[j];
      else rest[row >> 1] += row & 1 ? -weights[k] : weights[k];
    });
    for (let k = 0; k <= count; k++) for (let j = 0; j <= count; j++) weights[k] -= rest[j] * inverse[k][j];
    return weights;
  }

  private levelAtCentre({ slopes, anchor, level }: Plane): number {
    for (let j = 0; j < this.count; j++) level += slopes[j] * (this.centre[j] - anchor[j]);
    return level;
  }

  private mostBroken(): [row: number, excess: number] {
    const { count, vertex, ends, rows } = this;
    let [chosen, worst] = [-1, 0];
    for (let side = 0; side < 2 * count; side++) {
      const excess = (side & 1 ? -1 : 1) * vertex[side >> 1] - ends[side];
      if (excess > worst && excess > 1e-13 && !this.basis.includes(side)) [chosen, worst] = [side, excess];
    }
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      let excess = -row[count + 1];
      let size = Math.abs(excess);
      for (let j = 0; j <= count; j++) {
        excess += row[j] * vertex[j];
        size += Math.abs(row[j] * vertex[j]);
      }
      if (excess > worst && excess > 4e-15 * size && !this.basis.includes(2 * count + at))
        [chosen, worst] = [2 * count + at, excess];
    }
    return [chosen, worst];
  }

  /** How fast a row changes along an edge; 0 where that is only rounding. */
  private shareOf(row: number, edge: Float64Array): number {
    const { count } = this;
    let [share, size] = [0, 0];
    const entries = this.rows[row - 2 * count];
    for (let j = 0; j < count; j++) size = Math.max(size, Math.abs(edge[j]));
    if (!entries) share = (row & 1 ? -1 : 1) * edge[row >> 1];
    else {
      for (let j = 0; j <= count; j++) share += entries[j] * edge[j];
      size = Math.max(size * 1e-2, Math.abs(entries[count] * edge[count]));
    }
    return Math.abs(share) > 1e-11 * size ? share : 0;
  }
}
