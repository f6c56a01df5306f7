import { parseStructRef, tokenize, type Token } from "@borgar/fx";
import {
  contains,
  findSheet,
  formatArea,
  parseAddress,
  type Area,
  type Cell,
} from "../../src/formula/workbook/address.js";
import type { Table } from "../../src/formula/workbook/workbook.js";
import type { Book } from "../book.js";
import { QUOTE } from "./engine.js";

export interface Definitions extends Pick<Book, "sheets" | "names" | "tables"> {
  /** Functions that this Excel has and the add-in can't see into, each as a LAMBDA. */
  readonly macros: Readonly<Record<string, string>>;
}

const MAX_DEPTH = 8;
const isSame = (a: string, b: string) => a.toUpperCase() === b.toUpperCase();

export const textOf = (tokens: readonly Token[]): string => tokens.map(({ value }) => value).join("");

export const areaOfToken = ({ type, value }: Token, sheets: readonly string[], sheet: number): Area | null =>
  type === "range" || type === "range_beam" ? parseAddress(value, sheets, sheet) : null;

function tableArea(table: Table, sections: readonly string[], columns: readonly string[], home: Cell): Area {
  const { area, hasHeader, hasTotals } = table;
  const rowsOf: Record<string, number[]> = {
    all: [area.top, area.bottom],
    data: [area.top + Number(hasHeader), area.bottom - Number(hasTotals)],
    headers: [area.top],
    totals: [area.bottom],
    "this row": [home.row],
  };
  const rows = (sections.length ? sections : ["data"]).flatMap((section) => rowsOf[section]);
  const at = columns.map((name) => area.left + table.columns.findIndex((column) => isSame(column, name)));
  const [left, right] = at.length ? [Math.min(...at), Math.max(...at)] : [area.left, area.right];
  return { sheet: area.sheet, top: Math.min(...rows), bottom: Math.max(...rows), left, right };
}

function definitionOf({ type, value }: Token, home: Cell, book: Definitions): string | undefined {
  const reference = type === "structured" ? parseStructRef(value) : undefined;
  if (!reference && type !== "range_named" && type !== "func") return undefined;
  const tableName = reference ? reference.table : type === "range_named" && value;
  const table = book.tables.find(({ name, area }) =>
    tableName ? isSame(name, tableName) : reference && contains(area, home),
  );
  if (table)
    return formatArea(
      tableArea(table, reference?.sections ?? [], reference?.columns ?? [], home),
      book.sheets,
    );

  const [, scope, name] = /^(?:'?(.*?)'?!)?([^!]*)$/.exec(value)!;
  const sheet = scope ? findSheet(book.sheets, scope) : home.sheet;
  const named = book.names.filter((defined) => isSame(defined.name, name));
  const defined = named.find((each) => each.sheet === sheet) ?? named.find((each) => each.sheet === null);
  if (type !== "func") return defined?.formula;
  return (
    book.macros[name.toUpperCase()] ?? (defined?.formula.startsWith("LAMBDA(") ? defined.formula : undefined)
  );
}

/** A formula's tokens with names, tables and macros spelt out, since IronCalc takes few of them. */
export function expand(formula: string, home: Cell, book: Definitions, depth = 0): Token[] {
  return tokenize(formula).flatMap((token) => {
    if (token.type === "string")
      return { ...token, value: `"${token.value.slice(1, -1).replaceAll('""', QUOTE)}"` };
    const definition = depth < MAX_DEPTH && definitionOf(token, home, book);
    if (!definition) return token;
    const tokens = expand(definition, home, book, depth + 1);
    if (tokens.length === 1 || token.type === "func") return tokens;
    return [{ type: "operator", value: "(" }, ...tokens, { type: "operator", value: ")" }];
  });
}

/** The arguments of the function at `start`, and the position after its closing bracket. */
export function argumentsAt(tokens: readonly Token[], start: number): { args: Token[][]; end: number } {
  const args: Token[][] = [[]];
  let end = start + 2;
  for (let depth = 0; end < tokens.length; end++) {
    const { type, value } = tokens[end];
    if (type === "operator" && "({".includes(value)) depth++;
    if (type === "operator" && ")}".includes(value) && depth-- === 0) break;
    if (value === "," && depth === 0) args.push([]);
    else if (type !== "whitespace") args[args.length - 1].push(tokens[end]);
  }
  return { args, end: end + 1 };
}
