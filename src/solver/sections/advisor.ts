import { times } from "../../geometry/matrices.js";
import { between, dot, minus, norm, plus, type Vector } from "../../geometry/vectors.js";
import type { Point } from "../problem.js";
import { levelForecast, smoothForecast, type Forecast } from "./forecast.js";
import { isFeasible, OBJECTIVE, type Reading } from "./reader.js";
import type { State } from "./state.js";

/** Shares of the gap above the bound at which to aim, where the objective has kinks. */
const FIRST_AIM = 0.3;
const BOLDEST_AIM = 0.001;
const BOLD_AIM = 0.05;
const WARY_AIM = 0.1;
const WARIEST_AIM = 0.5;
/** Shares of the expected gain by which a forecast was off. */
const EXACT_MISS = 0.001;
const GOOD_MISS = 0.5;
const FROM_BEST = 1;
const KNOWN = 0.01;
const CERTIFY = 0.5;
const FINISH = 1e9;

/** Says where the planes so far put the minimum, and learns how far to trust that. */
export class Advisor {
  private aim = FIRST_AIM;
  /** The forecast behind the last step, in the inputs' own units, and the best value before it. */
  private last: { point: Point; value: number; isSmooth: boolean; best: number } | null = null;
  private wasExact = false;
  /** Kept until the region next changes. */
  private smooth: { frame: unknown; planes: number; forecast: Forecast | null } | null = null;

  constructor(private readonly state: State) {}

  /** Where to take the next gradient, in round coordinates. */
  advise(step: number): Vector | null {
    const { state } = this;
    const forecast = state.floor && (this.smoothForecast() ?? this.kinkedForecast());
    if (!forecast) return null;
    const { local, value, hessian } = forecast;
    this.last = {
      point: state.region.frame.pointAt(local),
      value,
      isSmooth: hessian !== null,
      best: state.best,
    };
    return this.certifyingPoint(forecast, step) ?? local;
  }

  /** Compares the last forecast, if the step followed one, with what was found. */
  learn(reading: Reading | null): void {
    if (!reading?.hasValue) this.last = null;
    const { last } = this;
    this.wasExact = false;
    if (!reading || !last || last.isSmooth) return;
    const miss = (reading.levels[OBJECTIVE] - last.value) / (last.best - last.value);
    this.wasExact = miss < EXACT_MISS && isFeasible(reading);
    if (this.wasExact) this.aim = BOLDEST_AIM;
    else if (miss < GOOD_MISS) this.aim = Math.max(BOLD_AIM, this.aim / 2);
    else this.aim = Math.min(WARIEST_AIM, Math.max(WARY_AIM, this.aim * 2));
  }

  /** A point whose value alone is expected to close the gap. */
  finishingPoint(): Point | null {
    const { floor, boxGap, boxBound, eps, region } = this.state;
    if (!floor || boxGap <= eps) return null;
    const smooth = this.smoothForecast();
    if (smooth) return smooth.value - boxBound <= 0.9 * eps ? region.frame.pointAt(smooth.local) : null;
    return this.wasExact && boxGap < FINISH * eps ? region.frame.pointAt(floor.local) : null;
  }

  private smoothForecast(): Forecast | null {
    const { state, last } = this;
    const { frame } = state.region;
    const planes = state.cuts.planes.length;
    if (this.smooth?.frame !== frame || this.smooth.planes !== planes) {
      const near = last?.isSmooth ? last.point : (state.reader.best?.point ?? state.newest[0].point);
      this.smooth = { frame, planes, forecast: smoothForecast(state, frame.localOf(near)) };
    }
    return this.smooth.forecast;
  }

  private kinkedForecast(): Forecast | null {
    const { state } = this;
    const { reader, floor, region } = state;
    if (!reader.best || !floor) return null;
    const from = region.frame.localOf(between(state.rules.centre(region), reader.best.point, FROM_BEST));
    return levelForecast(state, from, floor.value + this.aim * (state.best - floor.value));
  }

  /**
   * Once a smooth minimum is found, another gradient there adds nothing. The bound needs planes from round
   * it: as far off as costs a part of eps, in the direction where the bound is weakest.
   */
  private certifyingPoint({ local, value, hessian }: Forecast, step: number): Vector | null {
    const { best, eps, cuts, floor, region } = this.state;
    if (!hessian || !floor || best - value > eps / 2) return null;
    const bend = (move: Vector): number => dot(move, times(hessian, move)) / 2;
    const moves = cuts.live.map(({ plane }) => minus(region.frame.localOf(plane.point), local));
    if (!moves.some((move) => bend(move) < KNOWN * eps || norm(move) < 2 * step)) return null;
    const weakest = minus(floor.local, local);
    return plus(local, weakest, Math.min(0.5, Math.sqrt((CERTIFY * eps) / bend(weakest)) || 0.5));
  }
}
