import { Grid } from "../values/grid.js";
import { NA } from "../values/scalar.js";
import { ascending, mean, roundTo, settled } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";

/** The value at a place, counted from 0, that may lie between two of the sorted numbers. */
function interpolate(numbers: readonly number[], rough: number): number {
  const place = settled(rough);
  ensure(place >= 0 && place <= numbers.length - 1);
  const sorted = ascending(numbers);
  const below = Math.floor(place);
  return below === place
    ? sorted[below]
    : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

export function median(numbers: readonly number[]): number {
  ensure(numbers.length > 0);
  return mean(ascending(numbers).slice((numbers.length - 1) >> 1, (numbers.length >> 1) + 1));
}

function inclusivePercentile(numbers: readonly number[], share: number): number {
  ensure(share >= 0 && share <= 1 && numbers.length > 0);
  return interpolate(numbers, share * (numbers.length - 1));
}

const exclusivePercentile = (numbers: readonly number[], share: number): number =>
  interpolate(numbers, settled(share * (numbers.length + 1)) - 1);

function kth(numbers: readonly number[], k: number, place: number): number {
  ensure(k >= 1 && k <= numbers.length);
  return ascending(numbers)[place];
}

/** The functions that pick from sorted numbers by one more argument, in AGGREGATE's order. */
export const PICKS = {
  LARGE: (numbers: number[], k: number): number => kth(numbers, k, numbers.length - Math.ceil(k)),
  SMALL: (numbers: number[], k: number): number => kth(numbers, k, Math.trunc(k) - 1),
  "PERCENTILE.INC": inclusivePercentile,
  "QUARTILE.INC": (numbers: number[], k: number): number => inclusivePercentile(numbers, Math.floor(k) / 4),
  "PERCENTILE.EXC": exclusivePercentile,
  "QUARTILE.EXC": (numbers: number[], k: number): number => exclusivePercentile(numbers, Math.floor(k) / 4),
};

/** The commonest numbers, in the order in which they first come. */
export function modes(numbers: readonly number[]): number[] {
  const counts = new Map<number, number>();
  let most = 0;
  for (const number of numbers) {
    counts.set(number, (counts.get(number) ?? 0) + 1);
    most = Math.max(most, counts.get(number)!);
  }
  ensure(most > 1, NA);
  return [...counts.keys()].filter((number) => counts.get(number) === most);
}

/** `tieShare` is how far through a run of equal numbers their rank lies. */
function rank(tieShare: number) {
  return declare("number numbers logical?", (x, numbers, rising = false) => {
    const ties = numbers.filter((number) => number === x).length;
    ensure(ties > 0, NA);
    return numbers.filter((number) => (rising ? number < x : number > x)).length + 1 + tieShare * (ties - 1);
  });
}

/** `margin` is how many places are imagined beyond each end. */
function percentRank(margin: number) {
  return declare("numbers number integer?", (numbers, x, digits = 3) => {
    ensure(digits >= 1);
    const sorted = ascending(numbers);
    const above = sorted.findIndex((number) => number >= x);
    ensure(above >= 0 && x >= sorted[0], NA);
    if (sorted.length === 1) return 1;
    const place =
      sorted[above] === x ? above : above - (sorted[above] - x) / (sorted[above] - sorted[above - 1]);
    return roundTo((place + margin) / (sorted.length - 1 + 2 * margin), digits, Math.floor);
  });
}

function frequency(data: number[], limits: number[]): Grid {
  const bins = limits.length ? limits : [0];
  const order = bins.map((_, i) => i).sort((a, b) => bins[a] - bins[b]);
  const counts = new Array<number>(bins.length + 1).fill(0);
  let next = 0;
  for (const x of ascending(data)) {
    while (next < bins.length && bins[order[next]] < x) next++;
    counts[order[next] ?? bins.length]++;
  }
  return Grid.column(counts);
}

export const ORDER_STATISTICS = {
  ...Object.fromEntries(Object.entries(PICKS).map(([name, pick]) => [name, declare("numbers number", pick)])),
  MEDIAN: declare("...numbers", median),
  "MODE.SNGL": declare("...arrayNumbers", (numbers) => modes(numbers)[0]),
  "MODE.MULT": declare("...arrayNumbers", (numbers) => Grid.column(modes(numbers))),
  "RANK.EQ": rank(0),
  "RANK.AVG": rank(0.5),
  "PERCENTRANK.INC": percentRank(0),
  "PERCENTRANK.EXC": percentRank(1),
  FREQUENCY: declare("arrayNumbers arrayNumbers", frequency),
  TRIMMEAN: declare("numbers number", (numbers, share) => {
    ensure(share >= 0 && share < 1 && numbers.length > 0);
    const cut = Math.floor(settled((numbers.length * share) / 2));
    return mean(ascending(numbers).slice(cut, numbers.length - cut));
  }),
};
