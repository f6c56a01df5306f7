import type { Area, Cell } from "../formula/workbook/address.js";
import type { Expression } from "../formula/syntax/expression.js";

/** Something to calculate: some cells, or a tree taken as an array formula in `cell`. */
export type Source = Area | { readonly cell: Cell; readonly tree: Expression };
