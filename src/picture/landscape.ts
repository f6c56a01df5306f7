import { brokenLimits, type Probe } from "../model/result/probe.js";
import { plus, scaled } from "../numerics/vectors.js";
import type { Point } from "../solver/problem.js";
import { allowedHeights, sampleField, unitOfSample, type Field } from "./field.js";
import { lift } from "./lens.js";
import { clip } from "./polygon.js";
import { extent } from "./regression.js";
import { flatLimits, scalesOf, type Slice } from "./slice.js";
import { fromUnit, toUnit, type View } from "./view.js";

/** A point at which every input shown is whole, and every limit holds. */
export interface Choice {
  readonly values: readonly number[];
  readonly objective: number;
}

/** The model around its answer, on one or two inputs. */
export interface Landscape extends Pick<Slice, "held"> {
  readonly view: View;
  readonly field: Field;
  /** Null unless the inputs shown are whole, and few enough to draw. */
  readonly choices: readonly Choice[] | null;
}

/**
 * How much to show. "near": the allowed area, as far as it is of interest. "whole": all of it, wherever it has an
 * end. "close": the points within `NEAR_BEST` of the best.
 */
export type Span = "near" | "whole" | "close";

export const NEAR_BEST = 0.01;

type Range = readonly [number, number];

const MARGIN = 0.11;
const MOST_CHOICES = 1600;

export function landscapeOf(
  probe: Probe,
  anchor: Point,
  slice: Slice,
  span: Span,
  milliseconds: number,
): Landscape {
  const sample = (ranges: readonly Range[], finest: number, share: number) => {
    const view = viewOf(slice, ranges);
    const sampling = { ...slice, view, anchor, finest, milliseconds: share * milliseconds };
    return { view, field: sampleField(probe, sampling) };
  };
  const scout = (ranges: readonly Range[]) => sample(ranges, 33, 0.1);
  const ranges =
    span === "close"
      ? closeRanges(probe, anchor, slice, scout)
      : wideRanges(probe, anchor, slice, span, scout);
  const { view, field } = sample(ranges, span === "whole" ? 129 : 81, 1);
  const isQuick = field.size > 30 && slice.inputs.every((input) => probe.whole[input]);
  return { view, field, held: slice.held, choices: isQuick ? choicesIn(probe, anchor, slice, view) : null };
}

type Scout = (ranges: readonly Range[]) => Pick<Landscape, "view" | "field">;

const viewOf = ({ inputs }: Slice, ranges: readonly Range[]): View =>
  ranges.map(([low, high], k) => ({
    input: inputs[k],
    slopes: k ? [0] : [],
    centre: (low + high) / 2,
    half: (0.5 + MARGIN) * (high - low),
  }));

function wideRanges(probe: Probe, anchor: Point, slice: Slice, span: Span, scout: Scout): Range[] {
  const scales = scalesOf(probe, anchor);
  const [best, now] = [anchor, probe.start].map((point) => probe.at(point).objective);
  const stake = Math.abs(best) > 1e-6 * Math.abs(now) ? Math.abs(best) / 2 : Math.abs(now) || 1;
  const ranges = roomOf(probe, anchor, slice).map((room, k): Range => {
    const input = slice.inputs[k];
    const reach = [-1, 1].map((side) => {
      const distance = reachOf(probe, anchor, scaled(slice.directions[k], side), scales[input], stake);
      return Math.min(Math.max(distance, 0.15 * Math.abs(anchor[input])), 2 * scales[input]);
    });
    const width = room[0] + room[1];
    const isShown =
      width > 1e-6 * scales[input] && width < (span === "whole" ? Infinity : 12 * Math.max(...reach));
    const [down, up] = isShown
      ? room
      : reach.map((wanted, side) => (width > 0 && room[side] < 3 * wanted ? room[side] : wanted));
    const least = down + up > 1e-6 * scales[input] ? 0 : Math.max(...reach);
    return [anchor[input] - down - least, anchor[input] + up + least];
  });
  // Blank inputs are no point that anyone chose.
  const isNowOnIt = !slice.held.length && probe.start.some(Boolean);
  // A curved limit may leave far less than the straight ones do.
  const allowed = extentsWhere(scout(ranges), () => true);
  return ranges.map((range, k) => {
    const input = slice.inputs[k];
    const fitted = allowed && widthOf(allowed[k]) < 0.7 * widthOf(range) ? allowed[k] : range;
    const showsNow = isNowOnIt && Math.abs(probe.start[input] - anchor[input]) < 4 * widthOf(fitted);
    return extent([...fitted, anchor[input], showsNow ? probe.start[input] : anchor[input]]);
  });
}

/** Starts from how far each input can go alone, and widens while the near-best points run off the edge. */
function closeRanges(probe: Probe, anchor: Point, slice: Slice, scout: Scout): Range[] {
  const scales = scalesOf(probe, anchor);
  const best = probe.at(anchor).objective;
  const band = NEAR_BEST * Math.abs(best);
  let reach = slice.inputs.map((input, k) => {
    const sides = [-1, 1].map((side) =>
      reachOf(probe, anchor, scaled(slice.directions[k], side), scales[input], band),
    );
    return Math.max(probe.whole[input] ? 2 : 0, Math.min(Math.max(...sides), scales[input]));
  });
  for (let tries = 0; ; tries++) {
    const ranges = slice.inputs.map((input, k): Range => [
      anchor[input] - reach[k],
      anchor[input] + reach[k],
    ]);
    const zone = extentsWhere(scout(ranges), (value) => Math.abs(value - best) <= band);
    if (!zone) return ranges;
    const runsOff = ranges.map(([low, high], k) => zone[k][0] < low || zone[k][1] > high);
    if (tries === 5 || !runsOff.includes(true)) {
      return zone.map((range, k) => {
        const [low, high] = extent([...range, anchor[slice.inputs[k]]]);
        return [low - 0.3 * (high - low), high + 0.3 * (high - low)];
      });
    }
    reach = reach.map((distance, k) => (runsOff[k] ? 2.5 * distance : distance));
  }
}

const widthOf = ([low, high]: Range) => high - low;

/** The box round the allowed samples whose objective passes a test, and a sample more. Null if there are few. */
function extentsWhere(
  { view, field }: ReturnType<Scout>,
  passes: (value: number) => boolean,
): Range[] | null {
  const points = allowedHeights(field).flatMap((height, i) =>
    height !== null && passes(field.level + height) ? [fromUnit(view, unitOfSample(i, field.size))] : [],
  );
  if (points.length < 3) return null;
  return view.map(({ half }, k) => {
    const [low, high] = extent(points.map((point) => point[k]));
    const step = (2 * half) / (field.size - 1);
    return [low - step, high + step];
  });
}

/** About how far one must go from the anchor for the objective to change by `stake`, or to have no value. */
function reachOf(probe: Probe, anchor: Point, direction: Point, scale: number, stake: number): number {
  const start = probe.at(anchor).objective;
  let distance = scale / 4096;
  while (
    distance < 4 * scale &&
    Math.abs(probe.at(plus(anchor, direction, distance)).objective - start) < stake
  )
    distance *= 1.5;
  return distance;
}

/** How far below and above the anchor the straight limits let each input go, the other free to move. */
function roomOf(probe: Probe, anchor: Point, slice: Slice): number[][] {
  const FAR = 1e7;
  const scales = slice.inputs.map((input) => scalesOf(probe, anchor)[input]);
  const steps = slice.directions.map((direction, k) => scaled(direction, scales[k]));
  let polygon: Point[] = [
    [-FAR, -FAR],
    [FAR, -FAR],
    [FAR, FAR],
    [-FAR, FAR],
  ];
  flatLimits(probe, anchor, steps).forEach((flat, at) => {
    const length = flat && !slice.kept.includes(at) && Math.hypot(...flat.slopes);
    if (!length) return;
    for (const side of probe.limits[at].relation === "=" ? [1, -1] : [1]) {
      const normal = scaled([flat.slopes[0], flat.slopes[1] ?? 0], side / length);
      polygon = clip(polygon, { normal, limit: Math.max(0, (-side * flat.value) / length) + 1e-8 });
    }
  });
  return scales.map((scale, k) =>
    extent(polygon.map((corner) => corner[k])).map((end) =>
      Math.abs(end) < FAR / 1e3 ? Math.abs(end) * scale : Infinity,
    ),
  );
}

function choicesIn(probe: Probe, anchor: Point, { directions }: Slice, view: View): Choice[] | null {
  const lows = view.map(({ centre, half }) => Math.ceil(centre - half));
  const counts = view.map(({ centre, half }, k) => Math.floor(centre + half) - lows[k] + 1);
  if (counts.some((count) => count ** 2 > MOST_CHOICES * (3 - view.length))) return null;
  return Array.from({ length: counts[0] * (counts[1] ?? 1) }, (_, i) => {
    const values = [i % counts[0], Math.floor(i / counts[0])]
      .slice(0, view.length)
      .map((place, k) => lows[k] + place);
    const placed: number[] = [];
    view.forEach(({ input }, k) => (placed[input] = values[k]));
    const point = lift(directions, view, anchor, toUnit(view, placed));
    const reading = probe.at(point);
    const isWhole = point.every((value, k) => !probe.whole[k] || Math.abs(value - Math.round(value)) < 1e-6);
    const isAllowed =
      isWhole && Number.isFinite(reading.objective) && !brokenLimits(probe.limits, reading).length;
    return isAllowed ? [{ values, objective: reading.objective }] : [];
  }).flat();
}
