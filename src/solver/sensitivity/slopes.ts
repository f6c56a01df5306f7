import { dotSize, filled, ROUNDOFF } from "../../numerics/vectors.js";
import type { Problem, Search } from "../problem.js";
import { roundestBetween } from "../snapping.js";
import type { Price } from "../result.js";
import { type Move, moveAfterShift, steepestMove, type Wall } from "./cone.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { type Fan, largest, type Tangents } from "./subdifferential.js";

/** A constraint with less slack than this share of its size binds, whatever its price. */
export const TOUCHING = 1e-9;
/** Where the gap can account for it, so does one with this much. */
const SURELY_BINDING = 1e-7;
/** A price is given only if its error, which is estimated on the high side, is within this share of it… */
const ACCURACY = 0.01;
/** …or if it is zero to this share of the objective's steepness. */
const ZERO_ACCURACY = 5e-4;
/** Rounding a price for show moves it by no more than this share. */
const ROUNDED = 2e-5;
/** Walls that touch without crossing leave a move this unsure, and have no finite price. */
const GRAZING = 0.03;
/** Differences carry no more digits than this, whatever their noise says. */
const MEASURED = 1e-7;

export type Slopes = Pick<Price, "up" | "down">;

interface Estimate {
  readonly value: number;
  readonly error: number;
  /** How far the answer moves for each unit that the limit does. */
  readonly reach: number;
}

function agreed(a: number | null, b: number | null): number | null {
  return a !== null && b !== null && Math.abs(a - b) <= ACCURACY * Math.abs(a) ? a : null;
}

/** Prices the constraints that bind, from the tangents at the answer: each is a small linear program. */
export class Pricer {
  private readonly objective: Fan;
  private walls: Wall[] = [];
  /** How steeply the objective still falls along the walls. */
  private fall = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly near: Neighbourhood,
    private readonly tangents: Tangents,
  ) {
    this.objective = tangents.fans[0];
  }

  /** The slopes of each constraint that binds, by position; null if the tangents make no sense. */
  *slopes(loosest: number): Search<Map<number, Slopes> | null> {
    const { objective, tangents, near } = this;
    if ((yield* tangents.confirm(filled(near.axes.length, 1))) === null) return null;
    // An answer within its gap of the minimum may leave this much slack in a constraint that binds there.
    const doubtful = Math.min(
      loosest,
      (100 * near.gap) / largest([...objective.steepness, ...objective.curvature]) || 0,
    );
    if (!(yield* this.findWalls(Math.max(TOUCHING, Math.min(doubtful, SURELY_BINDING)), loosest)))
      return null;
    const slopes = yield* this.priceWalls();
    const more = this.wallsWithin(doubtful);
    if (more.length <= this.walls.length) return slopes;

    // Whether those bind is not known, so only what holds either way is.
    this.walls = more;
    const others = yield* this.priceWalls();
    for (const [c, other] of others) {
      const own = slopes.get(c) ?? { up: 0, down: 0 };
      others.set(c, { up: agreed(own.up, other.up), down: agreed(own.down, other.down) });
    }
    return others;
  }

  private *priceWalls(): Search<Map<number, Slopes>> {
    const slopes = new Map<number, Slopes>();
    for (const wall of this.walls) {
      const down = yield* this.estimate(wall, -1);
      const up = yield* this.estimate(wall, 1, down?.reach);
      const isOne = up && down && Math.abs(up.value - down.value) <= up.error + down.error;
      const sides = isOne ? filled(2).map(() => (up.error <= down.error ? up : down)) : [up, down];
      const [raised, lowered] = sides.map((side) => side && this.trusted(side, wall));
      slopes.set(wall.fan.source - 1, { up: raised, down: lowered });
    }
    return slopes;
  }

  /** The answer may stop just short of a constraint that binds at the minimum. Then the objective falls towards it. */
  private *findWalls(tightest: number, loosest: number): Search<boolean> {
    let count = -1;
    for (let room = tightest; room < 10 * loosest && !this.isLevel(); room *= 10) {
      const walls = this.wallsWithin(room);
      if (walls.length === count) continue;
      count = walls.length;
      const move = yield* this.confirmed(() => steepestMove(this.objective, walls));
      if (!move) return false;
      if (-move.change < this.fall / 3) [this.walls, this.fall] = [walls, Math.max(0, -move.change)];
    }
    return true;
  }

  private wallsWithin(room: number): Wall[] {
    return this.tangents.fans
      .slice(1)
      .map((fan) => ({ fan, equality: this.problem.constraints[fan.source - 1].equality }))
      .filter(({ fan, equality }) => equality || this.slackOf(fan) <= room * this.sizeOf(fan));
  }

  private isLevel(): boolean {
    return this.fall <= this.objective.error;
  }

  private *estimate(wall: Wall, shift: number, otherReach = 0): Search<Estimate | null> {
    const { objective, walls } = this;
    const doubt = this.fall + objective.error;
    const move = yield* this.confirmed(() => moveAfterShift(objective, walls, wall, shift, 2 * doubt));
    if (!move) return null;
    const distance = dotSize(move.direction, filled(move.direction.length, 1));
    // Each wall has units of its own, so a doubt about its slopes is first put in those of the one that shifts.
    const worst = (doubtOf: (fan: Fan) => number): number =>
      distance *
      largest(wall.fan.steepness) *
      Math.max(...walls.map(({ fan }) => doubtOf(fan) / largest(fan.steepness) || 0));
    if (worst((fan) => this.driftOf(fan)) > GRAZING) return null;
    const isMeasured = [objective, ...walls.map(({ fan }) => fan)].some(({ shape }) => !shape.linear);
    const share = (isMeasured ? MEASURED : 1e3 * ROUNDOFF) + worst(({ error }) => error);
    // The toll may have put off a long move that really does better.
    const untolled = doubt > 0 ? moveAfterShift(objective, walls, wall, shift, 0) : move;
    const forgone = untolled ? move.change - untolled.change : 0;
    const reach = distance || Math.max(1 / largest(wall.fan.steepness), otherReach);
    const error = Math.max(doubt * reach, forgone) + share * Math.abs(move.change);
    return { value: shift * move.change, error, reach };
  }

  /** Only the digits that are known; null if too few are. */
  private trusted({ value, error }: Estimate, { fan }: Wall): number | null {
    if (error <= ACCURACY * Math.abs(value) || error === 0) {
      const margin = Math.min(error, ROUNDED * Math.abs(value));
      return roundestBetween(value - margin, value + margin, value);
    }
    const { steepness, curvature } = this.objective;
    // Beside a kink the objective may be far steeper than along the way that a limit moves the answer.
    const ceiling = this.near.hasKink ? Math.abs(this.near.centre.levels[0]) : Infinity;
    const scale = Math.min(largest([...steepness, ...curvature]), ceiling) / largest(fan.steepness);
    return Math.abs(value) + error <= ZERO_ACCURACY * scale ? 0 : null;
  }

  /** Plans a move on the tangents found so far, until the model itself agrees with them along it. */
  private *confirmed(plan: () => Move | null): Search<Move | null> {
    for (let move = plan(); move; move = plan()) {
      const agrees = yield* this.tangents.confirm(move.direction);
      if (agrees !== false) return agrees ? move : null;
    }
    return null;
  }

  private slackOf({ source }: Fan): number {
    return -this.near.centre.levels[source];
  }

  private sizeOf({ source, steepness }: Fan): number {
    return Math.max(
      dotSize(steepness, filled(steepness.length, 1)),
      this.near.centre.noise[source] / ROUNDOFF / 8,
    );
  }

  /** How much a curved wall's gradient may differ at the true minimum, if that is where it grazes another. */
  private driftOf(fan: Fan): number {
    return Math.sqrt((Math.abs(this.slackOf(fan)) + 1e-12 * this.sizeOf(fan)) * largest(fan.curvature));
  }
}
