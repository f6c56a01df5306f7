import { addProduct, type DoubleDouble, exactProduct, doubleDoubleQuotient } from "./double-double.js";

/** Σ weights[k] × the variable nodes[k] */
export interface Factor {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

interface Entry extends DoubleDouble {
  /** What was added up to get it, without signs. */
  size: number;
}

/** The rounding of double-double arithmetic, as a share of each diagonal entry's own size: so units do not matter. */
const SLACK = 1e-30;
const MOST_UPDATES = 5_000_000;

/**
 * A quadratic form, as a sparse symmetric matrix. It is added up in double-double arithmetic, because in doubles
 * (x − y)² − 1E-18 × x² would lose its second term and pass for convex.
 */
export class QuadraticForm {
  /** The upper triangle, by row and column. */
  private readonly rows = new Map<number, Map<number, Entry>>();

  /** Adds weight × a × b. */
  add(weight: number, a: Factor, b: Factor): void {
    for (let i = 0; i < a.nodes.length; i++) {
      const scaled = exactProduct(weight, a.weights[i]);
      for (let j = a === b ? i : 0; j < b.nodes.length; j++) {
        const share = a === b || a.nodes[i] === b.nodes[j] ? b.weights[j] : b.weights[j] / 2;
        const entry = this.entry(a.nodes[i], b.nodes[j]);
        addProduct(entry, scaled, share);
        entry.size += Math.abs(scaled.high * share);
      }
    }
  }

  /** Whether it is never negative, by completing the square in one variable after another. This uses it up. */
  isSemidefinite(): boolean {
    let updates = 0;
    for (const variable of [...this.rows.keys()].sort((a, b) => a - b)) {
      const pivot = this.entry(variable, variable);
      addProduct(pivot, { high: SLACK, low: 0 }, pivot.size);
      const others = [...this.rows.get(variable)!].filter(
        ([column, { high }]) => column !== variable && high !== 0,
      );
      if (!(pivot.high > 0 || (pivot.high === 0 && others.length === 0))) return false;
      updates += others.length ** 2 / 2;
      if (updates > MOST_UPDATES) return false;
      for (const [row, entry] of others) {
        const ratio = doubleDoubleQuotient(entry, pivot);
        for (const [column, { high, low }] of others) {
          if (column >= row) addProduct(this.entry(row, column), ratio, -high, -low);
        }
      }
    }
    return true;
  }

  private entry(first: number, second: number): Entry {
    const row = this.row(Math.min(first, second));
    const column = Math.max(first, second);
    let entry = row.get(column);
    if (!entry) {
      row.set(column, (entry = { high: 0, low: 0, size: 0 }));
      this.row(column);
    }
    return entry;
  }

  private row(variable: number): Map<number, Entry> {
    let row = this.rows.get(variable);
    if (!row) this.rows.set(variable, (row = new Map()));
    return row;
  }
}
