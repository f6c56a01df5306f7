import { between } from "../../../numerics/vectors.js";
import { MOST_INPUTS, type Point, type Search } from "../../problem.js";
import { hop } from "../basin-hopping.js";
import type { Box } from "../box.js";
import { scatteredPoint, spreadPoint } from "../starts.js";
import { amongData, type DataRanges } from "./data-ranges.js";
import { descendFrom, withLinearInputsSet, type Descent, type Effort } from "./descend.js";
import { sumOfSquares } from "./levenberg-marquardt.js";
import type { Evaluation, NonlinearProgram } from "./nonlinear-program.js";
import { isFeasible } from "./restoration.js";
import { FAR_VALUE, noiseOf } from "./sqp.js";

/** A descent, with where it set out and how far rounding may have moved its value. */
export interface Restart extends Descent {
  readonly from: Evaluation;
  readonly noise: number;
  readonly dampsAlike?: boolean;
}

/** Ends whose values differ by less than this share are in the same valley. */
const SAME = 1e-7;
const SCREENED = 16;
const ALIKE = { dampsAlike: true, projected: [], share: 1e-5 };

/** Descents from the user's values, from spread points, and from hops off the best end (multistart and basin hopping). */
export class Restarts {
  readonly ends: Restart[] = [];
  best: Restart | null = null;
  private readonly linear: readonly number[];
  /** The inputs that must be searched over, since no formula gives their best setting. */
  private readonly searched: readonly number[];
  private readonly ranges: DataRanges;
  private drawn = 0;
  private lastGain = 0;

  constructor(
    private readonly program: NonlinearProgram,
    private readonly box: Box,
    private readonly onGain: (at: Evaluation) => void,
  ) {
    const isUnconstrained = (i: number): boolean => program.rows.every(({ slope }) => slope?.[i] === 0);
    this.linear = program.linearInputs(box.free.filter(isUnconstrained));
    this.ranges = program.dataRanges();
    const others = box.free.filter((i) => !this.linear.includes(i));
    this.searched = others.length > 0 ? others : box.free;
  }

  /** It yields no points, but pauses between descents so that it can be cancelled. */
  *run(hints: readonly Point[], budget: number): Search<void> {
    const { program, box } = this;
    for (const [k, hint] of hints.entries()) {
      if (k > 0 && (!program.spend(0) || program.work > budget / 2)) break;
      const point = box.clip(hint);
      if (k === 0 && this.mayBeAlike) this.follow(program.evaluate(point), ALIKE);
      this.follow(program.evaluate(point), { projected: [] });
      if (k === 0 && this.linear.length > 0) this.follow(this.settled(point));
      yield [];
    }
    for (let round = 0; program.spend(0) && program.work < budget && !this.isConvincing(budget); round++) {
      const isHop = round % 2 === 1 && this.best;
      // Scattered starts and equal damping go together, and have most of the turns while they lead.
      const isAlike = this.mayBeAlike && ((round >> 1) % 3 === 1) !== !!this.best?.dampsAlike;
      if (isAlike)
        this.follow(this.scattered(isHop ? this.best!.at.point : box.start, isHop ? 0.5 : 1), ALIKE);
      else
        this.follow(isHop ? this.hopped(round >> 1) : this.sampled(round >> 1), { fitsFirst: round % 4 < 2 });
      yield [];
    }
  }

  /** Takes the best end to full precision, and steps off it once in case it is a saddle. False if it is still gaining. */
  *polish(): Search<boolean> {
    const { program, box } = this;
    const { dampsAlike } = this.best!;
    const effort = { mostSteps: 200 + 10 * box.free.length, share: 0, dampsAlike };
    for (let round = 0; round < 8 && program.spend(0); round++) {
      const before = this.best!;
      const projected = round % 2 === 0 && !dampsAlike && program.misses?.isSumOfSquares ? this.linear : [];
      const end = this.ended(before.from, descendFrom(program, box, before.at, { ...effort, projected }));
      if (
        end.isFeasible &&
        end.at.value <= before.at.value + before.noise &&
        end.noise <= 10 * before.noise + before.at.value - end.at.value
      )
        this.take(end);
      yield [];
      if (before.at.value < FAR_VALUE) return true;
      if (!end.isSettled && this.isGain(end, before, 1e-10)) continue;
      const polished = this.best!;
      const beside = this.scattered(polished.at.point, 1e-3);
      this.consider(
        this.ended(beside, descendFrom(program, box, beside, { ...this.effort(), projected: [] })),
      );
      if (program.smoothness.jumps && box.free.length > MOST_INPUTS) yield* this.poll();
      if (this.best === polished) return true;
    }
    return false;
  }

  /**
   * Slopes know nothing of jumps. So move each input a little, and to each bound, and descend from there with it
   * held, as are the inputs on their bounds, where a set-up charge would begin.
   */
  private *poll(): Search<void> {
    const { program, box } = this;
    for (const i of box.free) {
      const { point } = this.best!.at;
      const nearby = [1e-2, -1e-2, 1e-6, -1e-6].map((share) => point[i] + share * box.size(point, i));
      const ends = [-1, 1].flatMap((side) =>
        box.isOpen(i, side) ? [] : (side < 0 ? box.lower : box.upper)[i],
      );
      for (const place of [...ends, ...nearby]) {
        const moved = box.clip(this.best!.at.point.map((x, j) => (j === i ? place : x)));
        if (moved[i] === this.best!.at.point[i] || !program.spend(0)) continue;
        const held = box.holding(moved, (j) => j === i || moved[j] === box.lower[j]);
        const start = program.evaluate(moved);
        const mostSteps = ends.includes(place) ? 5 : 0;
        this.consider(this.ended(start, descendFrom(program, held, start, { mostSteps, share: 1e-10 })));
      }
      yield [];
    }
  }

  /** The best point, with the user's own value, or else sign, for each input where that makes no difference. */
  familiar(): Evaluation {
    const { program, box } = this;
    const { noise } = this.best!;
    let { at } = this.best!;
    const ceiling = at.value + noise;
    const attempt = (change: (x: number, i: number) => number): void => {
      const point = box.clip(at.point.map(change));
      if (point.every((x, i) => x === at.point[i])) return;
      const next = program.evaluate(point);
      if (
        next.value <= ceiling &&
        isFeasible(program, box, next) &&
        program.roundingError(point) <= 10 * noise
      )
        at = next;
    };
    const isOpposed = (i: number): boolean => at.point[i] < 0 !== box.start[i] < 0;
    for (const chosen of box.free) attempt((x, i) => (i === chosen ? box.start[i] : x));
    attempt((x, i) => (isOpposed(i) ? -x : x));
    for (const chosen of box.free) attempt((x, i) => (i === chosen && isOpposed(i) ? -x : x));
    return at;
  }

  /** Whether this is a fit of so many inputs that they may well be of one kind. */
  private get mayBeAlike(): boolean {
    return (
      !!this.program.misses?.isSumOfSquares && this.box.free.length > MOST_INPUTS && this.ranges.size === 0
    );
  }

  private scattered(centre: Point, share: number): Evaluation {
    return this.program.evaluate(scatteredPoint(this.box, centre, share, ++this.drawn));
  }

  private effort(): Effort {
    const mostSteps = this.program.misses?.isSumOfSquares ? 60 : 40 + 8 * this.box.free.length;
    return { mostSteps, share: 1e-10, rival: this.best?.at, projected: this.linear };
  }

  private follow(start: Evaluation, effort: Partial<Effort> = {}): void {
    const end = this.ended(
      start,
      descendFrom(this.program, this.box, start, { ...this.effort(), ...effort }),
    );
    this.ends.push(Object.assign(end, { dampsAlike: effort.dampsAlike }));
    if (end.isFeasible && (!this.best || this.isGain(end, this.best, SAME))) this.lastGain = this.ends.length;
    this.consider(end);
  }

  private ended(from: Evaluation, descent: Descent): Restart {
    const { program, box } = this;
    const { at, multipliers } = descent;
    if (!descent.isFeasible) return { ...descent, from, noise: 0 };
    const slopes = program.rows.length > 0 ? program.slopes(at.point, box) : null;
    return { ...descent, from, noise: noiseOf(program, at, slopes ?? [], multipliers) };
  }

  /** Of equal ends the first is kept, since it came from the user's own values. */
  private consider(end: Restart): void {
    const { best } = this;
    if (!end.isFeasible) return;
    if (!best || this.isGain(end, best, 1e-9)) this.take(end);
  }

  private take(end: Restart): void {
    this.best = end;
    this.onGain(end.at);
  }

  /** Each is taken at the worst that its rounding allows, so noise can't pass for a gain. */
  private isGain(end: Restart, over: Restart, share: number): boolean {
    return end.at.value + end.noise + share * Math.abs(over.at.value) < over.at.value + over.noise;
  }

  /** Whether more descents are unlikely to gain. Each further valley found makes another likelier. */
  private isConvincing(budget: number): boolean {
    const { best, ends, program, searched } = this;
    if (!best) return ends.length > 150 + 10 * searched.length;
    if (best.at.value + best.noise < FAR_VALUE) return true;
    if (program.misses?.isSumOfSquares && isExactFit(best)) return true;
    const values = ends.flatMap(({ at, isFeasible }) => (isFeasible ? at.value : [])).sort((a, b) => a - b);
    const valleys = values.filter(
      (value, k) => k === 0 || value - values[k - 1] > 1e-3 * Math.abs(value) + best.noise,
    ).length;
    const hits = values.filter(
      (value) => value - best.at.value <= 1e-6 * Math.abs(value) + best.noise,
    ).length;
    if (valleys > 2 && program.work < budget / 4) return false;
    const patience = (8 + 2 * Math.min(searched.length, 20)) * Math.min(valleys, 8);
    return (
      ends.length - this.lastGain >
      patience * (hits > ends.length / 3 ? 0.6 : 1) * (values.length < ends.length / 2 ? 2 : 1)
    );
  }

  private settled(point: Point): Evaluation {
    return withLinearInputsSet(this.program, this.box, this.box.clip(point), this.linear);
  }

  /** Where there are constraints to meet, a value says little before they are met, so any point with one will do. */
  private screened(draw: (k: number) => Point, count: number): Evaluation[] {
    const wanted = this.program.rows.some(({ equality }) => equality) ? 1 : count;
    const valued: Evaluation[] = [];
    let last: Evaluation;
    let tries = 0;
    do {
      last = this.settled(draw(++this.drawn));
      if (last.value < Infinity) valued.push(last);
    } while (valued.length < wanted && ++tries < 4 * SCREENED && this.program.spend(0));
    const inside = valued.filter(({ excess }) => excess.every((over) => over <= 0));
    return inside.length > 0 ? inside.sort((a, b) => a.value - b.value) : [valued[0] ?? last];
  }

  private sampled(round: number): Evaluation {
    const { box } = this;
    const isScattered = round % (box.free.length > MOST_INPUTS ? 2 : 4) === 1;
    const draw = (k: number): Point => {
      if (this.ranges.size > 0 && round % 4 !== 1)
        return amongData(box, this.ranges, box.start, this.searched, k);
      return isScattered ? scatteredPoint(box, box.start, [1, 0.2, 4, 0.02][k % 4], k) : spreadPoint(box, k);
    };
    return this.elsewhere(this.screened(draw, round % 3 === 2 ? 1 : SCREENED));
  }

  private hopped(round: number): Evaluation {
    const { box, searched } = this;
    const { point } = this.best!.at;
    const turn = (round >> 1) % searched.length;
    // A place and its width usually stand side by side.
    const draw = (k: number): Point =>
      this.ranges.size > 0 && round % 2 === 0
        ? amongData(box, this.ranges, point, searched.slice(turn, turn + 2), k)
        : hop(box, point, searched, searched[this.ranges.size > 0 ? turn : round % searched.length], k);
    return this.elsewhere(this.screened(draw, round % 3 === 2 ? 1 : SCREENED));
  }

  /** The first of these starts that doesn't seem to lie on the slopes of the best valley. */
  private elsewhere(starts: readonly Evaluation[]): Evaluation {
    const best = this.best?.at;
    const drains = ({ point, value }: Evaluation): boolean => {
      if (!best || value < best.value) return false;
      return (
        value <= best.value + SAME * Math.abs(best.value) ||
        this.settled(between(point, best.point, 0.4)).value < value
      );
    };
    return starts.slice(0, -1).find((start, k) => k > 5 || !drains(start)) ?? starts.at(-1)!;
  }
}

/** Whether the misses are as small as their rounding, so that nothing can do better. */
function isExactFit({ at, noise }: Restart): boolean {
  return (
    at.residuals.every((miss) => miss === 0) ||
    (at.value >= 0 && at.value <= 10 * noise && sumOfSquares(at) <= 10 * noise)
  );
}
