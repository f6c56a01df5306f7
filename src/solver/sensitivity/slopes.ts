import { dotSize, filled, ROUNDOFF } from "../../numerics/vectors.js";
import type { Problem, Search } from "../problem.js";
import { roundestBetween } from "../snapping.js";
import type { Price } from "../result.js";
import { type Move, moveAfterShift, steepestMove, type ActiveConstraint } from "./cone.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { type Subdifferential, largest, type Tangents } from "./subdifferential.js";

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
/** Constraints that touch without crossing leave a move this unsure, and have no finite price. */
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
  private readonly objective: Subdifferential;
  private active: ActiveConstraint[] = [];
  /** How steeply the objective still falls along the active constraints. */
  private fall = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly near: Neighbourhood,
    private readonly tangents: Tangents,
  ) {
    this.objective = tangents.subdifferentials[0];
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
    if (!(yield* this.findActive(Math.max(TOUCHING, Math.min(doubtful, SURELY_BINDING)), loosest)))
      return null;
    const slopes = yield* this.priceActive();
    const more = this.activeWithin(doubtful);
    if (more.length <= this.active.length) return slopes;

    // Whether those bind is not known, so only what holds either way is.
    this.active = more;
    const others = yield* this.priceActive();
    for (const [c, other] of others) {
      const own = slopes.get(c) ?? { up: 0, down: 0 };
      others.set(c, { up: agreed(own.up, other.up), down: agreed(own.down, other.down) });
    }
    return others;
  }

  private *priceActive(): Search<Map<number, Slopes>> {
    const slopes = new Map<number, Slopes>();
    for (const constraint of this.active) {
      const down = yield* this.estimate(constraint, -1);
      const up = yield* this.estimate(constraint, 1, down?.reach);
      const isOne = up && down && Math.abs(up.value - down.value) <= up.error + down.error;
      const sides = isOne ? filled(2).map(() => (up.error <= down.error ? up : down)) : [up, down];
      const [raised, lowered] = sides.map((side) => side && this.trusted(side, constraint));
      slopes.set(constraint.subdifferential.source - 1, { up: raised, down: lowered });
    }
    return slopes;
  }

  /** The answer may stop just short of a constraint that binds at the minimum. Then the objective falls towards it. */
  private *findActive(tightest: number, loosest: number): Search<boolean> {
    let count = -1;
    for (let room = tightest; room < 10 * loosest && !this.isLevel(); room *= 10) {
      const active = this.activeWithin(room);
      if (active.length === count) continue;
      count = active.length;
      const move = yield* this.confirmed(() => steepestMove(this.objective, active));
      if (!move) return false;
      if (-move.change < this.fall / 3) [this.active, this.fall] = [active, Math.max(0, -move.change)];
    }
    return true;
  }

  private activeWithin(room: number): ActiveConstraint[] {
    return this.tangents.subdifferentials
      .slice(1)
      .map((subdifferential) => ({
        subdifferential,
        equality: this.problem.constraints[subdifferential.source - 1].equality,
      }))
      .filter(
        ({ subdifferential, equality }) =>
          equality || this.slackOf(subdifferential) <= room * this.sizeOf(subdifferential),
      );
  }

  private isLevel(): boolean {
    return this.fall <= this.objective.error;
  }

  private *estimate(constraint: ActiveConstraint, shift: number, otherReach = 0): Search<Estimate | null> {
    const { objective, active } = this;
    const slopeError = this.fall + objective.error;
    const move = yield* this.confirmed(() =>
      moveAfterShift(objective, active, constraint, shift, 2 * slopeError),
    );
    if (!move) return null;
    const distance = dotSize(move.direction, filled(move.direction.length, 1));
    // Each constraint has units of its own, so a doubt about its slopes is first put in those of the one that shifts.
    const worst = (errorOf: (subdifferential: Subdifferential) => number): number =>
      distance *
      largest(constraint.subdifferential.steepness) *
      Math.max(
        ...active.map(
          ({ subdifferential }) => errorOf(subdifferential) / largest(subdifferential.steepness) || 0,
        ),
      );
    if (worst((subdifferential) => this.driftOf(subdifferential)) > GRAZING) return null;
    const isMeasured = [objective, ...active.map(({ subdifferential }) => subdifferential)].some(
      ({ shape }) => !shape.linear,
    );
    const share = (isMeasured ? MEASURED : 1e3 * ROUNDOFF) + worst(({ error }) => error);
    // The penalty may have put off a long move that really does better.
    const unpenalised = slopeError > 0 ? moveAfterShift(objective, active, constraint, shift, 0) : move;
    const forgone = unpenalised ? move.change - unpenalised.change : 0;
    const reach = distance || Math.max(1 / largest(constraint.subdifferential.steepness), otherReach);
    const error = Math.max(slopeError * reach, forgone) + share * Math.abs(move.change);
    return { value: shift * move.change, error, reach };
  }

  /** Only the digits that are known; null if too few are. */
  private trusted({ value, error }: Estimate, { subdifferential }: ActiveConstraint): number | null {
    if (error <= ACCURACY * Math.abs(value) || error === 0) {
      const margin = Math.min(error, ROUNDED * Math.abs(value));
      return roundestBetween(value - margin, value + margin, value);
    }
    const { steepness, curvature } = this.objective;
    // Beside a kink the objective may be far steeper than along the way that a limit moves the answer.
    const ceiling = this.near.hasKink ? Math.abs(this.near.centre.levels[0]) : Infinity;
    const scale =
      Math.min(largest([...steepness, ...curvature]), ceiling) / largest(subdifferential.steepness);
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

  private slackOf({ source }: Subdifferential): number {
    return -this.near.centre.levels[source];
  }

  private sizeOf({ source, steepness }: Subdifferential): number {
    return Math.max(
      dotSize(steepness, filled(steepness.length, 1)),
      this.near.centre.noise[source] / ROUNDOFF / 8,
    );
  }

  /** How much a curved constraint's gradient may differ at the true minimum, if that is where it grazes another. */
  private driftOf(subdifferential: Subdifferential): number {
    return Math.sqrt(
      (Math.abs(this.slackOf(subdifferential)) + 1e-12 * this.sizeOf(subdifferential)) *
        largest(subdifferential.curvature),
    );
  }
}
