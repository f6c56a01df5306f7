import type { Area, Cell } from "../address.js";
import type { Expression } from "../syntax.js";

/** Something to calculate: some cells, or a tree taken as an array formula in `cell`. */
export type Source = Area | { readonly cell: Cell; readonly tree: Expression };
