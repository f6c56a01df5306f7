import { brokenLimits, type Limit, type Probe, type Reading } from "../model/result/probe.js";
import { MOST_INPUTS, type Point } from "../solver/problem.js";
import { Slicer } from "./slice.js";

/** A point that is weighed against the answer. */
export interface Alternative {
  readonly point: Point;
  /** Null where the sheet gives an error. */
  readonly objective: number | null;
  /** The limits that it breaks, as places among them. */
  readonly broken: readonly number[];
}

/** A limit with its two sides at the answer or, where there is none, as the sheet stands. */
export interface LimitInUse extends Limit {
  readonly used: number | null;
  readonly allowed: number | null;
}

/** What a reader needs beside the answer to decide on it, as plain data. */
export interface Decision {
  /** The sheet as it stands. */
  readonly now: Alternative;
  /** The answer in round figures; null if it is in them already. */
  readonly rounded: Alternative | null;
  readonly limits: readonly LimitInUse[];
  readonly whole: readonly boolean[];
  readonly target: number | null;
  /** The inputs of the first landscape, and how many can be chosen freely. Null where there is no landscape. */
  readonly axes: { readonly first: readonly number[]; readonly freedom: number } | null;
}

const orNull = (value: number) => (Number.isFinite(value) ? value : null);

const alternativeOf = (probe: Probe, point: Point, reading: Reading = probe.at(point)): Alternative => ({
  point,
  objective: orNull(reading.objective),
  broken: brokenLimits(probe.limits, reading),
});

/** @param sign is −1 where more is better. */
export function decisionOf(probe: Probe, best: Point | null, sign: number): Decision {
  const reading = probe.at(best ?? probe.start);
  const slicer = probe.start.length <= MOST_INPUTS ? new Slicer(probe, best ?? probe.start) : null;
  const first = slicer?.first;
  return {
    now: alternativeOf(probe, probe.start),
    rounded: best && roundedOf(probe, best, sign),
    limits: probe.limits.map((limit, at) => ({
      ...limit,
      used: orNull(reading.used[at]),
      allowed: orNull(reading.allowed[at]),
    })),
    whole: probe.whole,
    target: probe.target,
    axes: slicer && first?.length ? { first, freedom: slicer.freedom } : null,
  };
}

/** The round figures on each side of a value: two digits, as a person would set it. The nearer comes first. */
function roundFigures(value: number, whole: boolean, largest: number): number[] {
  if (whole) return [value];
  if (Math.abs(value) <= 1e-7 * largest) return [0];
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 1);
  const nearest = Math.round(value / step);
  const other = Math.abs(value / step - nearest) < 1e-5 ? [] : [nearest + Math.sign(value / step - nearest)];
  return [nearest, ...other].map((count) => Number((count * step).toPrecision(12)));
}

/** The best way of rounding that breaks no limit, else the nearest. Many inputs all go the same way. */
function roundedOf(probe: Probe, best: Point, sign: number): Alternative | null {
  const largest = best.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const figures = best.map((value, i) => roundFigures(value, probe.whole[i], Math.min(1, largest)));
  if (figures.every(({ length }) => length === 1)) return null;
  const points =
    best.length <= MOST_INPUTS
      ? figures.reduce<Point[]>(
          (starts, ends) => starts.flatMap((start) => ends.map((end) => [...start, end])),
          [[]],
        )
      : [
          figures.map(([nearest]) => nearest),
          ...[Math.min, Math.max].map((pick) => figures.map((both) => pick(...both))),
        ];
  const tried = points.map((point) => alternativeOf(probe, point));
  const cost = ({ objective }: Alternative) =>
    probe.target === null ? sign * objective! : Math.abs(objective! - probe.target);
  const allowed = tried.filter(({ objective, broken }) => objective !== null && !broken.length);
  return allowed.sort((a, b) => cost(a) - cost(b))[0] ?? tried[0];
}
