// Turns a relaxation's lowest point into one that the sheet accepts.
import type { Row } from "../../numerics/linear-program.js";
import { nearestPoint } from "../../numerics/quadratic-program.js";
import { filled } from "../../numerics/vectors.js";
import type { Point } from "../problem.js";
import { toDigits } from "../snapping.js";
import type { Incumbent } from "./incumbent.js";
import type { Network } from "./relaxation/network.js";
import type { Sweeper } from "./relaxation/sweeps.js";
import { middleOf, type Term } from "./relaxation/term.js";

/** A limit that is missed by less than this share of its size is met. */
const MET = 1e-13;
/** How far inside a limit a point is put, as a share of its size: more than writing it with 15 digits can undo. */
const INSIDE = 4e-14;
const MOST_NEWTON_STEPS = 8;
/** The shares of the way to the box's middle that are tried where a point falls on the wrong side of a jump. */
const NUDGES = [1e-13, 1e-11, 1e-8];

/** Whole numbers are left as they are. */
const withDigits = (point: Point, digits: number): Point =>
  point.map((x) => (Number.isInteger(x) ? x + 0 : toDigits(x, digits)));

export class Candidates {
  constructor(
    private readonly network: Network,
    private readonly sweeper: Sweeper,
    private readonly incumbent: Incumbent,
  ) {}

  /** Whether the sweeper's present point, unclamped, seems whole where it must be, feasible and better. */
  get isPromising(): boolean {
    const { objective, inputs, terms } = this.network;
    return (
      this.isBetter(objective.read()) &&
      inputs.every(({ unit, value }) => !unit || Number.isInteger(value)) &&
      terms.every((term) => this.missOf(term) <= MET)
    );
  }

  /**
   * Tries a point of the present box: as it is, with its whole inputs rounded, and moved onto the box's limits.
   * The sweeper is left at another point. Says whether the incumbent changed.
   */
  try(point: Point, forAnyGain: boolean): boolean {
    const { network, sweeper, incumbent } = this;
    const before = incumbent.best;
    const start = network.inputs.map(({ unit, lo, hi }, j) =>
      Math.min(Math.max(unit ? Math.round(point[j]) : point[j], lo), hi),
    );
    const moved = this.project(start, 0);
    const expected = network.objective.read();
    const isBetter = forAnyGain ? expected < incumbent.value : this.isBetter(expected);
    // An opaque cell leaves the value to the sheet.
    if (!moved || !(isBetter || (Number.isNaN(expected) && network.opaque.length > 0))) return false;
    const isReached = (candidate: Point) =>
      !(incumbent.offer(candidate) > expected + (incumbent.best ? incumbent.tolerance / 4 : 0));
    const written = (x: Point) => withDigits(x, 15);
    // Twelve digits land on the round edge of a jump, which the relaxation passes by a rounding.
    const round = withDigits(moved, 12);
    sweeper.evaluate(round);
    if (network.terms.every((term) => this.missOf(term) <= MET) && isReached(round))
      return incumbent.best !== before;
    const inside = this.project(moved, INSIDE) ?? moved;
    if (!isReached(written(inside)) && !isReached(written(moved))) {
      const towardsMiddle = (share: number) =>
        network.inputs.map(
          (input, j) => inside[j] + (input.unit ? 0 : share * (middleOf(input, inside[j]) - inside[j])),
        );
      NUDGES.some((share) => {
        const nudged = this.project(towardsMiddle(share), 0);
        return nudged && isReached(written(nudged));
      });
    }
    return incumbent.best !== before;
  }

  private isBetter(value: number): boolean {
    const { incumbent } = this;
    return value < (incumbent.best ? incumbent.value - incumbent.tolerance / 8 : Infinity);
  }

  /** By what share of its size a term is outside its limits. */
  private missOf({ value, limitLo, limitHi, operands }: Term): number {
    if (!(value < limitLo || value > limitHi)) return 0;
    const size = operands.reduce((sum, operand) => sum + (Math.abs(operand.value) || 0), Math.abs(value));
    return Math.max(limitLo - value, value - limitHi) / size;
  }

  /**
   * Newton's method for the limits, each step the shortest that meets their tangents, with the whole inputs held.
   * Null if it fails. The sweeper is left at the point.
   */
  private project(start: Point, inside: number): Point | null {
    const { network, sweeper } = this;
    const { inputs } = network;
    const limited = network.terms.filter(
      ({ id, limitLo, limitHi }) => id > inputs.length && (limitLo > -Infinity || limitHi < Infinity),
    );
    const watched = new Set<Term>();
    let point = start;
    for (let step = 0, lastMiss = Infinity; step <= MOST_NEWTON_STEPS; step++) {
      sweeper.evaluate(point);
      let miss = 0;
      for (const term of limited) {
        const own = this.missOf(term);
        miss = Math.max(miss, own);
        if (own > 0 || (inside > 0 && (term.isLinear || limited.length <= 4 * inputs.length)))
          watched.add(term);
      }
      if (miss <= MET / 16 && (inside === 0 || step > 0)) return point;
      if (step === MOST_NEWTON_STEPS || (step > 2 && miss > lastMiss / 2)) return miss <= MET ? point : null;
      lastMiss = miss;
      const next = this.newtonStep(point, watched, inside);
      if (!next) return miss <= MET ? point : null;
      point = next;
    }
    return null;
  }

  private newtonStep(point: Point, watched: ReadonlySet<Term>, inside: number): Point | null {
    const { inputs } = this.network;
    const free = inputs.filter(({ unit, lo, hi }) => !unit && lo < hi);
    const radii = free.map(({ id, lo, hi }) => (hi - lo < Infinity ? hi - lo : Math.abs(point[id]) || 1));
    const rows: Row[] = [];
    const hold = (slope: number[], value: number, lo: number, hi: number, size: number) => {
      const margin = Math.min(inside * size, (hi - lo) / 2);
      // An equality is given a rounding's room, or its two rows would clash.
      const room = hi - lo < 1e-15 * size ? 1e-15 * size : 0;
      if (hi < Infinity) rows.push({ slope, limit: hi - margin - value + room });
      if (lo > -Infinity)
        rows.push({ slope: slope.map((entry) => -entry), limit: value - lo - margin + room });
    };
    for (const term of watched) {
      const { slopes, level, size } = this.sweeper.tangent(term.self);
      const slope = free.map(({ id }, k) => slopes[id] * radii[k]);
      if (level > -Infinity && slope.some(Boolean)) hold(slope, level, term.limitLo, term.limitHi, size);
      else if (this.missOf(term) > MET) return null;
    }
    free.forEach(({ id, lo, hi }, k) => {
      const slope = filled(free.length);
      slope[k] = radii[k];
      hold(slope, point[id], lo, hi, 0);
    });
    this.sweeper.work += (rows.length * (free.length + 2) * (watched.size + 2)) >> 3;
    const step = nearestPoint(filled(free.length), rows)?.point;
    if (!step) return null;
    const next = [...point];
    free.forEach(
      ({ id, lo, hi }, k) => (next[id] = Math.min(Math.max(point[id] + radii[k] * step[k], lo), hi)),
    );
    return next;
  }
}
