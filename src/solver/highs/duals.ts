import type { Evaluation } from "../evaluation.js";
import type { Price } from "../result.js";
import { type Form, sizeAt, valueAt } from "./form.js";
import type { Ledger } from "./ledger.js";
import type { Row } from "./linear-model.js";
import type { SolvedPiece } from "./piece.js";
import { isBound } from "./programs.js";
import { type Session, withSession } from "./session.js";

/** A row with less room than this share of its terms binds. */
const TOUCHING = 1e-9;
/** Where the answer is degenerate each price takes a solve. This bounds their number × the program's size. */
const MOST_WORK = 1e6;
const MOST_WORK_WHEN_ASKED = 1e8;
/** What one solve costs at least, in the same measure. */
const SOLVE_WORK = 1500;

/** The objective's slope as a right side moves one way, and how far that holds. The slope is null if it can't move. */
interface Slope {
  readonly slope: number | null;
  readonly reach: number;
}

/** A row of the piece, at the answer. */
interface Placed {
  readonly row: Row;
  /** Among the program's rows; −1 for a bound. */
  readonly index: number;
  readonly room: number;
  /** How far its limit moves for each unit of the constraint's right side. */
  readonly rate: number;
}

/** Each constraint's slack, and no prices. */
export function slacksAt({ levels, noise }: Evaluation, ledger: Ledger): Price[] {
  return ledger.problem.constraints.map(({ equality }, c) => {
    const binds = equality || -levels[c + 1] <= 1e3 * noise[c + 1];
    return { slack: binds ? 0 : -levels[c + 1], binds, up: null, down: null };
  });
}

/**
 * Prices the constraints at the best point, with every decision held fixed. The second result says whether some
 * were left out for the work that they would take.
 */
export function pricesOf(solved: SolvedPiece, ledger: Ledger): { prices: Price[]; isPartial: boolean } {
  const { reformulation, piece, program, outcome } = solved;
  const { model, squares, divisor, curves } = reformulation;
  const hasRanges = !model.decisions.size && !squares.length && !divisor;
  const prices = slacksAt(ledger.best!, ledger);
  return withSession(program, (session) => {
    const pricer = new Pricer(solved, session);
    const byConstraint: Placed[][] = prices.map(() => []);
    for (const placed of pricer.rows) byConstraint[placed.row.constraint ?? -1]?.push(placed);
    const isOptimal =
      session.run({ basis: outcome.basis, milliseconds: ledger.timeLeft + 1000 }).kind === "optimal";
    if (!isOptimal) return { prices, isPartial: true };

    const set = (c: number, [up, down]: Slope[]) => {
      const binds =
        prices[c].binds || (byConstraint[c].some(({ room }) => !room) && !!(up.slope || down.slope));
      // Tangents put small kinks in what is a smooth curve.
      const isSmooth = curves.needed.length && Math.abs(up.slope! - down.slope!) < 1e-3 * Math.abs(up.slope!);
      const [rising, falling] = isSmooth
        ? [0, 1].map(() => (up.slope! + down.slope!) / 2)
        : [up.slope, down.slope];
      const range = hasRanges &&
        !byConstraint[c].some(({ row }) => row.per) && { range: { up: up.reach, down: down.reach } };
      prices[c] = { slack: binds ? 0 : prices[c].slack, binds, up: rising, down: falling, ...range };
    };
    const open: { c: number; known: (Slope | null)[] }[] = [];
    byConstraint.forEach((rows, c) => {
      if (!rows.length) return prices[c].binds || (prices[c] = { ...prices[c], up: 0, down: 0 });
      const known = pricer.byBasis(rows);
      if (known.includes(null)) open.push({ c, known });
      else set(c, known as Slope[]);
    });

    const size = piece.rows.reduce((sum, { form }) => sum + form.columns.length, SOLVE_WORK);
    let solves = (ledger.settings.wantsPrices ? MOST_WORK_WHEN_ASKED : MOST_WORK) / size;
    const isOnBounds = ({ c }: { c: number }) => Number(byConstraint[c].every(({ index }) => index < 0));
    let isPartial = false;
    for (const { c, known } of open.sort((a, b) => isOnBounds(a) - isOnBounds(b))) {
      const slopes = known.map(
        (slope, side) =>
          slope ??
          (solves-- > 0 && ledger.timeLeft > 0 ? pricer.byProbe(byConstraint[c], side ? -1 : 1) : null),
      );
      if (slopes.includes(null)) isPartial = true;
      else set(c, slopes as Slope[]);
    }
    return { prices, isPartial };
  });
}

class Pricer {
  readonly rows: Placed[];
  private readonly point: Float64Array;
  /** By column, its bounds that bind. */
  private readonly bounds = new Map<number, Placed[]>();
  /** And those that don't. */
  private readonly spare = new Map<number, Placed[]>();
  /** What the rewriting took for granted, and a loosened constraint could undo. */
  private readonly assumed: Form[];
  private ranging?: ReturnType<Session["ranging"]> | null = null;
  private isCone = false;

  constructor(
    private readonly solved: SolvedPiece,
    private readonly session: Session,
  ) {
    const point = (this.point = solved.outcome.point!);
    const roomOf = (form: Form) => {
      const room = -valueAt(form, point);
      const least = 1e-3 * Math.abs(form.weights[0] ?? 0) * (session.units.columns[form.columns[0]] ?? 0);
      return room > TOUCHING * Math.max(sizeAt(form, point), least) ? room : 0;
    };
    let next = 0;
    this.rows = solved.piece.rows.map((row) => ({
      row,
      index: isBound(row) ? -1 : next++,
      room: row.equality ? 0 : roomOf(row.form),
      rate: row.per ? valueAt(row.per, point) : 1,
    }));
    for (const placed of this.rows) {
      const [column] = placed.row.form.columns;
      const byColumn = placed.room ? this.spare : this.bounds;
      if (placed.index < 0) byColumn.set(column, [...(byColumn.get(column) ?? []), placed]);
    }
    this.assumed = solved.reformulation.model.assumed.filter((form) => !roomOf(form));
  }

  /** The slopes up and down; null for a way that the basis can't tell of. */
  byBasis(rows: readonly Placed[]): (Slope | null)[] {
    const tight = rows.filter(({ room }) => !room);
    const reach = rows.reduce(
      (least, { room, rate }) => (room ? Math.min(least, room / rate) : least),
      Infinity,
    );
    if (!tight.length)
      return [
        { slope: 0, reach: Infinity },
        { slope: 0, reach },
      ];
    if (rows.length > 1 || this.assumed.length) return [null, null];
    const [{ row, index, rate }] = rows;
    const { columns, weights, constant } = row.form;
    if (index < 0 && this.bounds.get(columns[0])!.length > 1) return [null, null];
    if (this.ranging === null) this.ranging = this.session.ranging();
    if (!this.ranging) return [null, null];
    const found = index < 0 ? this.ranging.column(columns[0]) : this.ranging.row(index);
    if (!found) return [row.equality ? null : { slope: 0, reach: Infinity }, null];

    const weight = index < 0 ? weights[0] : 1;
    const unit = index < 0 ? this.session.units.columns[columns[0]] : this.session.units.rows[index];
    const at = -constant / weight;
    const ends = weight > 0 ? [found.highest, found.lowest] : [found.lowest, found.highest];
    const slope = (found.slope * rate) / weight;
    return ends.map((end, side) => {
      if (!side && !slope && !row.equality) return { slope: 0, reach: Infinity };
      const distance = Math.min(
        Math.abs(end - at),
        index < 0 ? this.roomOfColumn(columns[0], Math.sign(end - at), row) : Infinity,
      );
      return distance > TOUCHING * Math.max(Math.abs(at), unit)
        ? { slope, reach: distance * Math.abs(weight) }
        : null;
    });
  }

  /** Solves for the best direction in which the rows that bind can follow. Null if that fails. */
  byProbe(rows: readonly Placed[], way: 1 | -1): Slope | null {
    const { session, solved } = this;
    const tight = rows.filter(({ room }) => !room);
    if (!this.isCone) this.keepOnlyCone();
    const [{ row, index, rate }] = tight;
    const [column] = row.form.columns;
    const shift =
      (way *
        (index < 0
          ? session.units.columns[column] * Math.abs(row.form.weights[0])
          : session.units.rows[index])) /
      rate;
    const moved = new Set(rows);
    for (const placed of tight) this.place(placed, (other) => (moved.has(other) ? shift * other.rate : 0));
    const { kind, point: direction } = session.run({ options: { presolve: "off" } });
    for (const placed of tight) this.place(placed, () => 0);
    if (kind === "infeasible") return { slope: null, reach: 0 };
    if (!direction) return null;
    const riseOf = (form: Form) => {
      const [rise, size] = [
        valueAt(form, direction) - form.constant,
        sizeAt(form, direction) - Math.abs(form.constant),
      ];
      return Math.abs(rise) > TOUCHING * size ? rise : 0;
    };
    if (this.assumed.some((form) => riseOf({ ...form, constant: 0 }) > 0)) return { slope: null, reach: 0 };

    let reach = Infinity;
    for (const placed of this.rows) {
      if (!placed.room) continue;
      const closing =
        riseOf({ ...placed.row.form, constant: 0 }) - (moved.has(placed) ? shift * placed.rate : 0);
      if (closing > 0) reach = Math.min(reach, (placed.room / closing) * Math.abs(shift));
    }
    const { cost } = solved.program;
    const slope = riseOf({ columns: [...cost.keys()], weights: cost, constant: 0 }) / shift + 0;
    return { slope, reach };
  }

  /** How far a column's bound can move one way before it meets another of its bounds. */
  private roomOfColumn(column: number, way: number, row: Row): number {
    const { lower, upper } = this.solved.program;
    const isOwnEnd = row.equality || Math.sign(row.form.weights[0]) === way;
    if (!isOwnEnd) return Math.abs((way > 0 ? upper : lower)[column] - this.point[column]);
    return (this.spare.get(column) ?? []).reduce(
      (least, { row: { form }, room }) =>
        form.weights[0] * way > 0 ? Math.min(least, room / Math.abs(form.weights[0])) : least,
      Infinity,
    );
  }

  private keepOnlyCone(): void {
    const { session } = this;
    this.isCone = true;
    this.solved.piece.ranges.forEach((_, column) => this.placeColumn(column, () => 0));
    for (const placed of this.rows) {
      if (placed.index < 0) continue;
      if (placed.room) session.setLimits(placed.index, -Infinity, Infinity);
      else this.place(placed, () => 0);
    }
  }

  private place(placed: Placed, limitOf: (placed: Placed) => number): void {
    const { row, index } = placed;
    if (index < 0) this.placeColumn(row.form.columns[0], limitOf);
    else this.session.setLimits(index, row.equality ? limitOf(placed) : -Infinity, limitOf(placed));
  }

  private placeColumn(column: number, limitOf: (placed: Placed) => number): void {
    const { lo, hi } = this.solved.piece.ranges[column];
    let [lower, upper] = [this.point[column] > lo ? -Infinity : 0, this.point[column] < hi ? Infinity : 0];
    for (const placed of this.bounds.get(column) ?? []) {
      const { form, equality } = placed.row;
      const edge = limitOf(placed) / form.weights[0];
      if (equality || form.weights[0] > 0) upper = Math.min(upper, edge);
      if (equality || form.weights[0] < 0) lower = Math.max(lower, edge);
    }
    this.session.setBounds(column, lower, upper);
  }
}
