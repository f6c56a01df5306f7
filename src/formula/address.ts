/** A cell's place. `sheet` indexes `Workbook.sheets`; rows and columns count from 0. */
export interface Cell {
  readonly sheet: number;
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, both ends included. */
export interface Area {
  readonly sheet: number;
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}
