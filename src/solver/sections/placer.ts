import { times } from "../../geometry/matrices.js";
import { between, dot, minus, norm, plus, type Vector } from "../../geometry/vectors.js";
import type { Point } from "../problem.js";
import { spreadSequence } from "../spread.js";
import { LONGEST_STEP, type Measurement } from "./differences.js";
import { balancedStep } from "./measure.js";
import { CHEAP_DIMENSIONS, promisedShare } from "./methods.js";
import { levelForecast, smoothForecast, type Forecast } from "./model-point.js";
import { isFeasible, OBJECTIVE } from "./reader.js";
import type { State } from "./state.js";

export interface Placement {
  readonly point: Point;
  readonly step: number;
  readonly placed: "centre" | "model";
}
const T = (name: string, value: number): number => Number(process.env[name] ?? value);

export class Placer {
  private readonly nextJitter: () => number[];
  private suggestion: Point | null = null;
  private allowedVolume = 0;
  private watched: unknown = null;
  private last: { forecast: Forecast; point: Point; best: number } | null = null;
  private share = 0.3;
  private wallTries = 0;
  private trusted = false;
  private cached: Forecast | null | undefined;

  constructor(private readonly state: State) {
    this.nextJitter = spreadSequence(state.part.space.free.length);
  }

  suggest(point: Point): void {
    this.suggestion = point;
  }

  wantsToClearWalls(): boolean {
    const { state } = this;
    return (
      !!state.rules.usesModel &&
      !state.cuts.isEmpty &&
      state.boxGap <= state.eps &&
      !(state.best - state.bound <= state.eps) &&
      this.wallTries < 2 * state.region.dimension
    );
  }

  next(failures: number): Placement {
    const { state } = this;
    const { region } = state;
    const factor = [1, 1, 1 / 30, 30][failures % 4];
    const step = Math.min(
      LONGEST_STEP,
      Math.max(balancedStep(state) * factor, state.differences.shortestStep(region)),
    );
    const centre = state.rules.centre(region);
    const room = 0.9 * region.clearance(centre);
    const onPace = state.rules.usesModel && this.isOnPace();
    let target: Vector | null = null;
    if (this.suggestion) target = region.frame.localOf(this.suggestion);
    else if (this.wantsToClearWalls()) target = this.towardsWall();
    else if (onPace && failures < 2) target = this.modelPoint(step);
    this.suggestion = null;
    this.cached = undefined;
    if (target) {
      const point = this.pulledIn(region.frame.pointAt(target), centre, Math.min(step, room));
      return { point, step: Math.min(step, room), placed: "model" };
    }
    this.last = null;
    if (failures < (state.rules.usesModel ? 3 : 1))
      return { point: centre, step: Math.min(step, room), placed: "centre" };
    const jitter = this.nextJitter().map((share) => share - 0.5);
    const local = plus(region.frame.localOf(centre), jitter, room / 5);
    return { point: region.frame.pointAt(local), step: Math.min(step, 0.75 * room), placed: "centre" };
  }

  finishingPoint({ reading, planes }: Measurement): Point | null {
    const { state, last } = this;
    if (!state.rules.usesModel || planes.length === 0 || !reading.hasValue) this.last = null;
    if (!state.rules.usesModel || planes.length === 0 || !reading.hasValue || !state.floor) return null;
    this.trusted = false;
    if (last && !last.forecast.hessian) {
      const miss = (reading.levels[OBJECTIVE] - last.forecast.value) / (last.best - last.forecast.value);
      this.trusted = miss < 1e-3 && isFeasible(reading);
      this.share = this.trusted
        ? T("S0", 0.001)
        : miss < T("M1", 0.5)
          ? Math.max(T("S1", 0.05), this.share / 2)
          : Math.min(T("S2", 0.5), Math.max(0.1, this.share * 2));
    }
    if (state.boxGap <= state.eps) return null;
    const smooth = (this.cached = smoothForecast(state, this.near()));
    if (smooth)
      return smooth.value - state.boxBound <= 0.9 * state.eps
        ? state.region.frame.pointAt(smooth.local)
        : null;
    return this.trusted && state.boxGap < T("FIN", 1e9) * state.eps
      ? state.region.frame.pointAt(state.floor.local)
      : null;
  }

  private near(): Vector {
    const { state, last } = this;
    return state.region.frame.localOf(
      last?.forecast.hessian ? last.point : (state.reader.best?.point ?? state.newest[0].point),
    );
  }

  private modelPoint(step: number): Vector | null {
    const { state } = this;
    const { frame } = state.region;
    if (!state.floor || state.newest.length === 0) return null;
    let forecast = smoothForecast(state, this.near());
    if (!forecast && state.reader.best) {
      const from = between(
        frame.localOf(state.rules.centre(state.region)),
        frame.localOf(state.reader.best.point),
        T("FROM", 1),
      );
      forecast = levelForecast(
        state,
        from,
        state.floor.value + this.share * (state.best - state.floor.value),
      );
    }
    if (!forecast) return null;
    this.last = { forecast, point: frame.pointAt(forecast.local), best: state.best };
    if (!forecast.hessian) return forecast.local;
    const { hessian, local } = forecast;
    const bend = (move: Vector): number => dot(move, times(hessian, move)) / 2;
    const known = state.cuts.live.map(({ plane }) => minus(frame.localOf(plane.point), local));
    if (
      state.best - forecast.value > state.eps / 2 ||
      !known.some((move) => bend(move) < T("KN", 0.01) * state.eps || norm(move) < 2 * step)
    )
      return local;
    const away = minus(state.floor.local, local);
    return plus(local, away, Math.min(0.5, Math.sqrt((T("CE", 0.5) * state.eps) / bend(away))));
  }

  private towardsWall(): Vector {
    const { state } = this;
    const { frame, polytope } = state.region;
    this.wallTries++;
    this.last = null;
    const slope = frame.slopeOf(state.box.insideOf(state.box.touchedBy(state.region)[0]).normal);
    const corner = polytope.vertices.reduce((a, b) => (dot(slope, b.at) > dot(slope, a.at) ? b : a));
    return between(frame.localOf(state.reader.best!.point), corner.at, 0.1);
  }

  private pulledIn(point: Point, centre: Point, step: number): Point {
    const { region } = this.state;
    const share = region.faces().reduce((most, face) => {
      const [here, there] = [region.clearance(point, [face]), region.clearance(centre, [face])];
      return here < 1.05 * step ? Math.max(most, (1.05 * step - here) / (there - here)) : most;
    }, 0);
    return between(point, centre, Math.min(share, 1));
  }

  private isOnPace(): boolean {
    const { region } = this.state;
    const volume = region.dimension <= CHEAP_DIMENSIONS ? region.volume() : region.frame.unitVolume;
    if (this.watched !== region) [this.watched, this.allowedVolume] = [region, volume * T("CREDIT", 1)];
    const allowed = this.allowedVolume;
    this.allowedVolume *= promisedShare(region.dimension);
    return volume <= allowed * 1.001;
  }
}
