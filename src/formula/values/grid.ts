import { spendOnArray } from "../evaluate/budget.js";
import { checked } from "./value-operators.js";
import { NA, type Scalar } from "./scalar.js";

/** A rectangle of values: an array, or a view of some cells or of another grid. */
export class Grid {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly at: (row: number, column: number) => Scalar,
    /** The last of this many rows is repeated down to the end. It keeps whole columns cheap. */
    readonly distinctRows = rows,
  ) {}

  /** Values row by row. If they run out early, their last row is repeated. */
  static of(rows: number, columns: number, values: readonly Scalar[]): Grid {
    const last = values.length / columns - 1;
    const at = (row: number, column: number) => values[(row < last ? row : last) * columns + column];
    return new Grid(rows, columns, at, last + 1);
  }

  static single(value: Scalar): Grid {
    return new Grid(1, 1, () => value);
  }

  static column(values: readonly Scalar[]): Grid {
    return Grid.of(values.length, 1, values);
  }

  static fromRows(rows: readonly (readonly Scalar[])[]): Grid {
    return new Grid(rows.length, rows[0].length, (row, column) => rows[row][column]);
  }

  /** Rows of calculated values, among which a NaN or an infinity becomes #NUM!. */
  static ofNumbers(rows: readonly (readonly Scalar[])[]): Grid {
    return Grid.fromRows(
      rows.map((row) => row.map((value) => (typeof value === "number" ? checked(value) : value))),
    );
  }

  get size(): number {
    return this.rows * this.columns;
  }

  /** Whether it is one row or one column. */
  get isLine(): boolean {
    return this.rows === 1 || this.columns === 1;
  }

  /** The values of the first `rows` rows, row by row. */
  values(rows = this.rows): Scalar[] {
    spendOnArray(rows * this.columns);
    const values: Scalar[] = [];
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < this.columns; column++) values.push(this.at(row, column));
    }
    return values;
  }

  /** A copy that no longer depends on what this one is a view of. */
  stored(): Grid {
    return Grid.of(this.rows, this.columns, this.values(this.distinctRows));
  }

  /** The value at a place in a larger grid: a lone row or column repeats, and what is missing is #N/A. */
  stretchedAt(row: number, column: number): Scalar {
    if (this.rows === 1) row = 0;
    if (this.columns === 1) column = 0;
    return row < this.rows && column < this.columns ? this.at(row, column) : NA;
  }

  part(top: number, left: number, rows: number, columns: number): Grid {
    const distinctRows = Math.min(rows, Math.max(1, this.distinctRows - top));
    return new Grid(rows, columns, (row, column) => this.at(top + row, left + column), distinctRows);
  }

  map(change: (value: Scalar) => Scalar): Grid {
    return Grid.of(this.rows, this.columns, this.values(this.distinctRows).map(change));
  }

  transposed(): Grid {
    return new Grid(this.columns, this.rows, (row, column) => this.at(column, row));
  }

  hasShapeOf(other: Grid): boolean {
    return this.rows === other.rows && this.columns === other.columns;
  }
}

/** Calculates each place of the shape that these grids stretch to. */
export function broadcast(grids: readonly Grid[], at: (row: number, column: number) => Scalar): Grid {
  const rows = Math.max(...grids.map((grid) => grid.rows));
  const columns = Math.max(...grids.map((grid) => grid.columns));
  const distinct = grids.map((grid) =>
    grid.rows > 1 && grid.rows < rows ? grid.rows + 1 : grid.distinctRows,
  );
  return new Grid(rows, columns, at, Math.max(...distinct)).stored();
}

/** Visits each distinct place of some grids of one shape, with the number of places that it stands for. */
export function forEachPlace(
  grids: readonly Grid[],
  visit: (row: number, column: number, count: number) => void,
): void {
  const { rows, columns } = grids[0];
  const distinctRows = Math.max(...grids.map((grid) => grid.distinctRows));
  spendOnArray(distinctRows * columns);
  for (let row = 0; row < distinctRows; row++) {
    const count = row === distinctRows - 1 ? rows - row : 1;
    for (let column = 0; column < columns; column++) visit(row, column, count);
  }
}
