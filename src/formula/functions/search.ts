import { spend } from "../evaluate/budget.js";
import type { Grid } from "../values/grid.js";
import { compare } from "../values/value-operators.js";
import { ErrorValue, type Scalar } from "../values/scalar.js";
import { hasWildcards, wildcardTest } from "./wildcards.js";

export type Sought = Exclude<Scalar, ErrorValue>;

/** What values that match exactly have in common. */
export const matchKey = (value: Scalar): Scalar => (typeof value === "string" ? value.toLowerCase() : value);

/** Searches by scanning, before an index pays for itself. */
const SEARCHES_BEFORE_INDEX = 4;
const MIN_INDEXED = 32;

/** Remembers where the values of grids are, once a grid has been searched often. */
export class Indexes {
  private readonly known = new WeakMap<Grid, number | Map<Scalar, number[]>>();

  constructor(private readonly keyOf: (value: Scalar) => Scalar) {}

  /** The places among the first `length` that hold this value's key; undefined while there is no index. */
  find(
    grid: Grid,
    length: number,
    at: (place: number) => Scalar,
    value: Scalar,
  ): readonly number[] | undefined {
    if (length < MIN_INDEXED) return undefined;
    let index = this.known.get(grid) ?? 0;
    if (typeof index === "number") {
      if (index < SEARCHES_BEFORE_INDEX) return void this.known.set(grid, index + 1);
      index = new Map();
      for (let place = 0; place < length; place++) {
        const key = this.keyOf(at(place));
        if (!index.get(key)?.push(place)) index.set(key, [place]);
      }
      this.known.set(grid, index);
    }
    return index.get(this.keyOf(value)) ?? [];
  }
}

const columnIndexes = new Indexes(matchKey);
const rowIndexes = new Indexes(matchKey);

/** The first column or first row of a grid, to search in. Each search gives a place from 0, or -1. */
export class Line {
  /** Places beyond this many are like the last of them. */
  private readonly length: number;
  private readonly at: (place: number) => Scalar;

  constructor(
    private readonly grid: Grid,
    private readonly down = grid.columns === 1,
  ) {
    this.length = down ? grid.distinctRows : grid.columns;
    this.at = down ? (place) => grid.at(place, 0) : (place) => grid.at(0, place);
  }

  private scan(test: (value: Scalar) => boolean, backwards: boolean): number {
    spend(this.length);
    for (let i = 0; i < this.length; i++) {
      const place = backwards ? this.length - 1 - i : i;
      if (test(this.at(place))) return backwards && i === 0 && this.down ? this.grid.rows - 1 : place;
    }
    return -1;
  }

  exact(sought: Sought, wildcards: boolean, backwards = false): number {
    if (wildcards && typeof sought === "string" && hasWildcards(sought)) {
      const matches = wildcardTest(sought);
      return this.scan((value) => typeof value === "string" && matches(value), backwards);
    }
    const indexes = this.down ? columnIndexes : rowIndexes;
    const places = backwards ? undefined : indexes.find(this.grid, this.length, this.at, sought);
    if (places) return places[0] ?? -1;
    const key = matchKey(sought);
    return this.scan((value) => matchKey(value) === key, backwards);
  }

  /** The match, or else the nearest value above (side 1) or below (side -1), in any order. */
  nearest(sought: Sought, side: number, backwards: boolean): number {
    let best: Sought = null;
    const found = this.scan((value) => {
      if (value === null || value instanceof ErrorValue) return sought === value;
      const beyond = sought === null ? -side : side * order(value, sought);
      if (beyond > 0 && (best === null || side * order(value, best) < 0)) best = value;
      return beyond === 0;
    }, backwards);
    return found >= 0 || best === null ? found : this.exact(best, false, backwards);
  }

  /**
   * The last value that isn't past the one sought, by bisection, in a line that rises (direction 1) or falls.
   * Values of other types are passed over. It halves as Excel does, which matters if the line isn't sorted.
   */
  sorted(sought: Sought, direction: number): number {
    const isCandidate = (place: number) => sought !== null && typeof this.at(place) === typeof sought;
    let found = -1;
    let high = this.down && isCandidate(this.length - 1) ? this.grid.rows - 1 : this.length - 1;
    for (let low = 0; low <= high;) {
      const middle = (low + high) >> 1;
      let place = middle;
      while (place <= high && !isCandidate(place)) place++;
      spend(place - middle);
      const past = place > high ? 1 : direction * order(this.at(place) as Sought, sought);
      if (past > 0) high = middle - 1;
      else [found, low] = [place, place + 1];
      if (past !== 0) continue;
      while (direction > 0 && found < high && matchKey(this.at(found + 1)) === matchKey(sought)) found++;
      while (direction < 0 && found > 0 && matchKey(this.at(found - 1)) === matchKey(sought)) found--;
      break;
    }
    return found;
  }

  /** XLOOKUP's bisection: the match, or else the neighbour on the given side (0 for none). */
  bisect(sought: Sought, direction: number, side: number): number {
    const orderAt = (place: number) => {
      const value = this.at(place);
      if (value === null || sought === null) return Number(value === null) - Number(sought === null);
      return value instanceof ErrorValue ? 1 : order(value, sought);
    };
    let low = 0;
    for (let high = this.length; low < high;) {
      const middle = (low + high) >> 1;
      if (direction > 0 ? orderAt(middle) < 0 : orderAt(middle) >= 0) low = middle + 1;
      else high = middle;
    }
    const notBelow = direction > 0 ? low : low - 1;
    const within = (place: number) => (place >= 0 && place < this.length ? place : -1);
    if (within(notBelow) >= 0 && orderAt(notBelow) === 0) return notBelow;
    return side === 0 ? -1 : within(side > 0 ? notBelow : notBelow - direction);
  }
}

/** As the operators compare, except that numbers must agree to the last bit. */
export function order(a: Sought, b: Sought): number {
  return typeof a === "number" && typeof b === "number" ? Math.sign(a - b) : compare(a, b);
}
