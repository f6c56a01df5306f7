import { dotSize, plus, ROUNDOFF, type Vector } from "../../numerics/vectors.js";
import { type Bounds, withinBounds } from "../presolve/linear-part.js";
import type { Point, Search } from "../problem.js";
import type { Evaluator, Evaluation } from "../evaluation.js";

/**
 * The model close to the answer. A move has one coordinate for each of `axes`, in units of that input's
 * scale; a rise is the change in each function, numbered as the evaluator numbers them.
 */
export class Neighbourhood {
  /** Whether some point that was asked for had no value. */
  hasHole = false;
  /** Whether the objective has shown a kink at any distance. From closer in it may pass for a very sharp curve. */
  hasKink = false;
  private readonly seen: Map<string, Evaluation>;

  constructor(
    private readonly evaluator: Evaluator,
    readonly centre: Evaluation,
    public axes: readonly number[],
    /** By input. */
    readonly scales: number[],
    readonly bounds: Bounds,
    /** How far the objective may be above its minimum. */
    readonly gap: number,
    /** Beyond the bounds, values are continued from within instead of being asked for. */
    readonly keepsToBounds: boolean,
  ) {
    this.seen = new Map([[String(centre.point), centre]]);
  }

  /** The slopes of a linear function along the axes. */
  slopesOf(coefficients: Vector): Vector {
    return this.axes.map((input) => coefficients[input] * this.scales[input]);
  }

  /** How far rounding may move a function's rise, given how steep it is along each axis. */
  noise(source: number, slopes: Vector): number {
    const { noise, point } = this.centre;
    const place = this.axes.map((input) => point[input] / this.scales[input]);
    return 2 * noise[source] + 4 * ROUNDOFF * dotSize(slopes, place);
  }

  /** +1 or −1 where a bound lies within this distance on the other side; otherwise 0. */
  inward(axis: number, distance: number): number {
    const input = this.axes[axis];
    const x = this.centre.point[input];
    const reach = distance * this.scales[input];
    return x - reach < this.bounds.lower[input] ? 1 : x + reach > this.bounds.upper[input] ? -1 : 0;
  }

  /** One batch of points; none is asked for twice. */
  *rises(moves: readonly Vector[]): Search<Vector[]> {
    const blends = moves.map((move) => this.blendFor(this.pointAt(move)));
    const wanted = new Map(blends.flat().map(([point]) => [String(point), point]));
    const fresh = [...wanted].filter(([key]) => !this.seen.has(key));
    const evaluations =
      fresh.length > 0 ? yield* this.evaluator.atCluster(fresh.map(([, point]) => point)) : [];
    evaluations.forEach((evaluation, k) => this.seen.set(fresh[k][0], evaluation));
    this.hasHole ||= evaluations.some(({ hasValue }) => !hasValue);
    return blends.map((blend) =>
      this.centre.levels.map((level, source) =>
        blend.reduce(
          (rise, [point, weight]) => rise + weight * (this.seen.get(String(point))!.levels[source] - level),
          0,
        ),
      ),
    );
  }

  private pointAt(move: Vector): Point {
    const point = [...this.centre.point];
    this.axes.forEach((input, axis) => (point[input] += move[axis] * this.scales[input]));
    return point;
  }

  /** The points whose weighted values stand for this one: itself, or a parabola through three within the bounds. */
  private blendFor(point: Point): [Point, number][] {
    const edge = this.keepsToBounds ? withinBounds(point, this.bounds) : point;
    if (edge.every((x, i) => x === point[i])) return [[point, 1]];
    const back = plus(edge, point, -1);
    return [3, -3, 1].map((weight, steps) => [withinBounds(plus(edge, back, steps), this.bounds), weight]);
  }
}
