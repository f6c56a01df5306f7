import type { Area } from "../../formula/workbook/address.js";
import type { Argument } from "../../formula/evaluate/call.js";
import { Reference } from "../../formula/evaluate/value.js";
import { Grid } from "../../formula/values/grid.js";
import type { Rule, Rules } from "./rule-tools.js";
import { isMoving, UNLOWERABLE } from "./term.js";
import { lowerIndex, lowerLookup } from "./moving-lookups.js";

/** The arguments, or parts of them, whose values a function looks at. */
type Keys = (args: readonly Argument[]) => readonly Argument[];

const allBut =
  (...carried: number[]): Keys =>
  (args) =>
    args.filter((_, position) => !carried.includes(position));

const NONE: Keys = () => [];

/** The first column of a table, or its first row. */
function edge(table: Argument, down: boolean): Argument {
  if (table instanceof Grid)
    return down ? table.part(0, 0, table.rows, 1) : table.part(0, 0, 1, table.columns);
  if (!(table instanceof Reference)) return table;
  const first = (area: Area) => (down ? { ...area, right: area.left } : { ...area, bottom: area.top });
  return new Reference(table.areas.map(first));
}

const tableKeys =
  (down: boolean): Keys =>
  ([sought, table, ...rest]) => [sought, edge(table, down), ...rest];

const lookupKeys: Keys = (args) => {
  const [sought, table] = args;
  if (args[2] !== undefined) return [sought, table];
  if (table instanceof Grid) return [sought, edge(table, table.rows >= table.columns)];
  const [area] = table instanceof Reference ? table.areas : [];
  return [sought, area ? edge(table, area.bottom - area.top >= area.right - area.left) : table];
};

/** TOCOL looks at the values if it is told to leave some out. */
const flattenKeys: Keys = (args) => (args[1] ? args : args.slice(1));

/** These carry nothing, but the shape or kind of their results follows from their arguments. */
export const LOOKING = "INDIRECT SEQUENCE MUNIT SORT UNIQUE TRIMRANGE TEXTSPLIT MODE.MULT DGET".split(" ");

const KEYS: Readonly<Record<string, Keys>> = {
  VLOOKUP: tableKeys(true),
  HLOOKUP: tableKeys(false),
  LOOKUP: lookupKeys,
  XLOOKUP: allBut(2, 3),
  FILTER: allBut(0, 2),
  EXPAND: allBut(0, 3),
  WRAPROWS: allBut(0, 2),
  WRAPCOLS: allBut(0, 2),
  TOCOL: flattenKeys,
  TOROW: flattenKeys,
  MAKEARRAY: allBut(2),
  ...each("INDEX OFFSET TAKE DROP CHOOSEROWS CHOOSECOLS SORTBY", allBut(0)),
  ...each("TRANSPOSE HSTACK VSTACK MAP BYROW BYCOL SCAN REDUCE", NONE),
  ...each("ROW COLUMN AREAS ISFORMULA SHEETS", NONE),
  // A lone value has one row, unless it is an error.
  ...each("ROWS COLUMNS", (args) => args.filter(isMoving)),
  ...each(LOOKING.join(" "), allBut()),
};

function each(names: string, keys: Keys): Record<string, Keys> {
  return Object.fromEntries(names.split(" ").map((name) => [name, keys]));
}

const carry =
  (keys: Keys): Rule =>
  (call, tools) => {
    const lookedAt = keys(call.args);
    if (!lookedAt.some(tools.holdsMoving)) return tools.plainly(call);
    const tiers = call.name === "INDEX" ? lowerIndex(call, tools) : lowerLookup(call, lookedAt, tools);
    if (tiers === undefined) throw UNLOWERABLE;
    return tiers;
  };

/** Functions that only pick or rearrange values. With fixed keys, the general evaluator carries moving terms through. */
export const CARRIERS: Rules = Object.fromEntries(
  Object.entries(KEYS).map(([name, keys]) => [name, carry(keys)]),
);
