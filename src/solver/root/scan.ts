import type { LocalProblem, Trial } from "../local/local-problem.js";
import type { Search } from "../problem.js";
import type { Gauge } from "./gauge.js";
import { Line } from "./line.js";

const BATCH = 8;
const EVEN_PARTS = 64;
const CLOSER_PARTS = 12;

type Accept = (trial: Trial) => Search<boolean>;

/** With one free input: works outward from its present value, and gives the nearest point that `accept` takes. */
export function* scan(gauge: Gauge, start: Trial, accept: Accept): Search<Trial | null> {
  const line = new Line(gauge);
  const found = yield* walk(line, start, rungs(gauge.task, line.input), accept, null);
  if (!found) return null;
  // Wide rungs can step over a pair of roots, so look again more closely as far as the one found.
  const step = (line.place(found) - line.place(start)) / (CLOSER_PARTS - 0.5);
  const even = Array.from(
    { length: 2 * CLOSER_PARTS + 1 },
    (_, k) => line.place(start) + (k - CLOSER_PARTS) * step,
  );
  return yield* walk(line, start, even, accept, found);
}

function* walk(
  line: Line,
  start: Trial,
  places: readonly number[],
  accept: Accept,
  known: Trial | null,
): Search<Trial | null> {
  const { gauge } = line;
  const offset = (trial: Trial): number => line.place(trial) - line.place(start);
  let waiting = outward(gauge.task, line.input, places);
  let found = known;
  /** Each side's points, outward. Both begin with the start. */
  const sides = [[start], [start]];
  const sideOf = (place: number): Trial[] => sides[Number(place > line.place(start))];
  const isNearer = (trial: Trial): boolean =>
    !found || Math.abs(offset(trial)) < (1 - 1e-7) * Math.abs(offset(found));

  while (waiting.length > 0) {
    for (const far of yield* line.probe(waiting.splice(0, BATCH))) {
      const side = sideOf(line.place(far));
      const near = side.at(-1)!;
      const before = side.at(-2) ?? sides.find((other) => other !== side)![1];
      side.push(far);
      const candidates = isNearer(near) ? yield* line.between(near, far) : [];
      if (before && (isNearer(before) || isNearer(near)))
        candidates.push(...(yield* line.dip(before, near, far)));
      // On a stretch that is all on target, the constraints may first allow a later point.
      if (gauge.miss(near) === 0 && gauge.miss(far) === 0 && !gauge.holds(near)) candidates.push(far);
      for (const trial of candidates) if (isNearer(trial) && (yield* accept(trial))) found = trial;
    }
    waiting = waiting.filter((place) => isNearer(sideOf(place).at(-2) ?? start));
  }
  return found;
}

/** The places to try: ever wider rungs each way, rungs closing on 0, and the bounds' even parts. */
function rungs(task: LocalProblem, i: number): number[] {
  const [start, lower, upper] = [task.start[i], task.lower[i], task.upper[i]];
  const size = task.size(task.start, i);
  const places = [0, lower, upper];
  const growth = (share: number): number =>
    share < 0.03 ? 3 : share < 20 ? 1.4 : share < 1e9 ? 2.5 : Math.sqrt(share);
  for (let share = 1e-4; share < 1e150; share *= growth(share))
    places.push(start + share * size, start - share * size);
  for (let share = 0.1; share > 1e-16; share *= Math.max(share, 0.03))
    places.push(share * size, -share * size);
  if (task.width(i) < Infinity)
    for (let k = 1; k < EVEN_PARTS; k++) places.push(lower + (k / EVEN_PARTS) * (upper - lower));
  return places;
}

/** The places that the input may take, nearest first. */
function outward(task: LocalProblem, i: number, places: readonly number[]): number[] {
  const [start, lower, upper] = [task.start[i], task.lower[i], task.upper[i]];
  const { whole } = task.problem.inputs[i];
  const usable = places.map((x) => (whole ? (x > start ? Math.floor(x) : Math.ceil(x)) + 0 : x));
  const isOutward = (a: number, b: number): number => (a > start ? a - b : b - a);
  return [...new Set(usable)]
    .filter((x) => x >= lower && x <= upper && x !== start && (!whole || Number.isSafeInteger(x)))
    .sort(
      (a, b) =>
        Math.abs(a - start) - Math.abs(b - start) || (a > start === b > start ? isOutward(a, b) : b - a),
    );
}
