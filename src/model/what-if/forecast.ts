import type { Forecast, Point } from "../../solver/problem.js";

/** A forecast reaches this many times as far as the last one missed by. */
const CAUTION = 4;
/** And at least this share of the input's size. A smaller box saves no steps, and is more often wrong. */
const LEAST_REACH = 3e-3;
/** An input near 0 counts as this share of the largest. */
const LEAST_SIZE = 0.1;
/** Nothing is forecast further on than this many times the last step. */
const LONGEST_STEP = 4;

interface Stop {
  readonly value: number;
  readonly point: Point;
}

const onLineThrough = (a: Stop, b: Stop, value: number): Point =>
  b.point.map((x, i) => x + ((x - a.point[i]) * (value - b.value)) / (b.value - a.value));

/** The last answers of a sweep, which tell where the next is likely to be. */
export class Path {
  private stops: Stop[] = [];

  /** @param point is null where there was no proved answer. The path then starts again. */
  add(value: unknown, point: Point | null): void {
    this.stops = point && typeof value === "number" ? [...this.stops.slice(-2), { value, point }] : [];
  }

  /** One for each input; null if there is too little to go by. */
  forecastsAt(value: unknown): Forecast[] | null {
    if (this.stops.length < 3 || typeof value !== "number") return null;
    const [first, second, last] = this.stops;
    if (Math.abs(value - last.value) > LONGEST_STEP * Math.abs(last.value - second.value)) return null;
    const lastGuess = onLineThrough(first, second, last.value);
    const largest = Math.max(...last.point.map(Math.abs));
    const forecasts = onLineThrough(second, last, value).map((guess, i) => {
      const size = Math.abs(last.point[i]) + LEAST_SIZE * largest;
      return {
        value: guess,
        reach: Math.max(CAUTION * Math.abs(last.point[i] - lastGuess[i]), LEAST_REACH * size),
      };
    });
    return forecasts.every(({ value, reach }) => reach > 0 && Number.isFinite(value + reach))
      ? forecasts
      : null;
  }
}
