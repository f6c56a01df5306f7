import type { Token } from "@borgar/fx";
import {
  areaOf,
  contains,
  formatArea,
  formatCell,
  type Area,
  type Cell,
} from "../../src/formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../../src/formula/values/scalar.js";
import { PARAMETERS } from "../../src/model/request/request.js";
import type { Platform } from "./bridge.js";
import { BUSY, inFormula, keyOf } from "./engine.js";
import { areaOfToken, argumentsAt, textOf } from "./expand.js";
import { entryOf, typeOf } from "./range.js";
import { dependsOn } from "./precedents.js";
import type { Spreadsheet } from "./spreadsheet.js";

export interface CallOptions {
  /** Another add-in's functions, which return their argument late. Meanwhile they show #BUSY! or their old result. */
  readonly lateFunctions?: Readonly<Record<string, "busy" | "old">>;
  readonly lateMilliseconds?: number;
  /** On Mac a cell shows no message, and on the web a call's arguments are limited. */
  readonly platform?: Platform;
  /** What an omitted argument that functions.json calls required arrives as. Microsoft doesn't say. */
  readonly omittedAs?: null | 0;
  /** Whether every value is passed as a data type, and not errors alone. */
  readonly richArguments?: boolean;
}

/** A row of `SetInvocationArrayResults`: the id, whether it succeeded, the value or message, an error's code. */
export type ResultRow = [number, boolean, unknown, number?];

/** The way to the add-in's functions. */
export interface Runtime {
  invoke(messages: unknown[][]): void;
  cancel(ids: number[]): void;
}

/** A call of a custom function within a formula. */
interface Call {
  readonly cell: Cell;
  readonly name: string;
  readonly tokens: readonly Token[];
  readonly args: readonly (() => { values: Scalar[][] | null; address: string })[];
  /** Its result, as it is written in a formula. */
  result: string;
  message: string;
  /** "due" to be invoked, "done", or the id of the invocation under way. */
  state: "due" | "done" | number;
}

const OUR_FUNCTION = /^(?:\w+[._])?(CG(?:MIN|MAX|SEEK|SWEEP|WHATIF))$/i;
/** No code of office.js's: Excel gives this error without calling. */
const CALC = -1;
const ERROR_CODES: Record<number, string> = {
  [CALC]: "#CALC!",
  1: "#N/A",
  2: "#NAME?",
  5: "#DIV/0!",
  6: "#NUM!",
};
/** Cancelable, and taking errors and data types, as functions.json asks. */
const FLAGS = 1 | 4 | 8;
const MAX_WEB_BYTES = 5_000_000;
const LATE_MILLISECONDS = 60;
/** Arguments that are expressions are calculated here, far from any model. */
const SCRATCH = { row: 500_000, column: 16_000, spacing: 100 };

function passed(value: Scalar, isRich = false): unknown {
  if (!isRich && !(value instanceof ErrorValue)) return value;
  const basicType = typeOf(value);
  const type = basicType === "Double" ? "FormattedNumber" : basicType;
  return { value: JSON.stringify({ type, basicType, basicValue: entryOf(value) }) };
}

/** An error within a result comes as an object. */
type Returned = string | number | boolean | { readonly code: string };

const inArray = (value: Returned) => (typeof value === "object" ? value.code : inFormula(value));

/** Calls custom functions as Excel does: when a precedent changes, cancelling a call that is under way. */
export class Calls {
  /** For each cell with calls, its formula as text and calls in turn. */
  private readonly formulas = new Map<number, (string | Call)[]>();
  private runtime: Runtime | null = null;
  private scratchCells = 0;
  invocations = 0;
  cancellations = 0;

  constructor(
    private readonly book: Spreadsheet,
    private readonly options: CallOptions,
  ) {}

  private callsAt = (key: number) =>
    (this.formulas.get(key) ?? []).filter((part) => typeof part !== "string");
  private all = () => [...this.formulas.keys()].flatMap(this.callsAt);

  isBusy(): boolean {
    return this.all().some(({ state }) => state !== "done");
  }

  /** The message of the error that a cell's function gave, if it did. */
  messageAt(cell: Cell): string {
    if (this.options.platform === "Mac") return "";
    return this.callsAt(keyOf(cell)).find(({ message }) => message)?.message ?? "";
  }

  connect(runtime: Runtime | null): void {
    this.runtime = runtime;
    for (const call of this.all()) if (call.state !== "done") call.state = "due";
    this.invokeDue();
  }

  /** Takes charge of a formula if it calls a custom function. */
  adopt(cell: Cell, tokens: readonly Token[]): boolean {
    const parts: (string | Call)[] = [];
    for (let i = 0; i < tokens.length; i++) {
      const { type, value } = tokens[i];
      const name =
        type === "func" && (this.options.lateFunctions?.[value] ? value : OUR_FUNCTION.exec(value)?.[1]);
      if (!name) {
        parts.push(value);
        continue;
      }
      const { args, end } = argumentsAt(tokens, i);
      const call = {
        cell,
        name: name.toUpperCase(),
        tokens: tokens.slice(i, end),
        result: inFormula(BUSY),
        message: "",
      };
      parts.push({ ...call, args: args.map((arg) => this.argument(arg, cell)), state: "due" });
      i = end - 1;
    }
    if (parts.every((part) => typeof part === "string")) return false;
    this.formulas.set(keyOf(cell), parts);
    this.show(cell);
    return true;
  }

  forget(cell: Cell): void {
    this.cancel(this.callsAt(keyOf(cell)));
    this.formulas.delete(keyOf(cell));
  }

  private argument(tokens: readonly Token[], { sheet }: Cell): Call["args"][number] {
    const { book } = this;
    const valuesIn = (area: Area) => book.grid(area, (cell) => book.value(cell));
    if (!tokens.length) return () => ({ values: null, address: "" });
    const area = tokens.length === 1 && areaOfToken(tokens[0], book.sheets, sheet);
    if (area) return () => ({ values: valuesIn(area), address: formatArea(area, book.sheets) });
    const text = textOf(tokens);
    const constant = /^"[^"]*"$/.test(text) ? text.slice(1, -1) : Number(text);
    if (!Number.isNaN(constant)) return () => ({ values: [[constant]], address: "" });
    const scratch = {
      sheet,
      row: SCRATCH.row + SCRATCH.spacing * this.scratchCells++,
      column: SCRATCH.column,
    };
    book.engine.setFormula(scratch, `=${text}`);
    const filled = () => book.engine.filled.get(keyOf(scratch)) ?? areaOf(scratch);
    return () => ({ values: book.grid(filled(), (cell) => book.engine.result(cell)), address: "" });
  }

  private show(cell: Cell): void {
    const parts = this.formulas.get(keyOf(cell))!;
    this.book.engine.setFormula(
      cell,
      parts.map((part) => (typeof part === "string" ? part : part.result)).join(""),
    );
  }

  private cancel(calls: readonly Call[]): void {
    const ids = calls.flatMap(({ state }) => (typeof state === "number" ? [state] : []));
    this.cancellations += ids.length;
    if (ids.length) this.runtime?.cancel(ids);
  }

  /** Calculates the workbook after these areas have changed. */
  calculate(changed: readonly Area[]): void {
    const isAffected = ({ tokens, cell }: Call) => dependsOn(this.book, tokens, cell.sheet, changed, true);
    this.restart(changed.length ? this.all().filter(isAffected) : []);
  }

  private restart(affected: readonly Call[]): void {
    this.cancel(affected);
    for (const call of affected) {
      call.state = "due";
      if (this.options.lateFunctions?.[call.name] !== "old") call.result = inFormula(BUSY);
      call.message = "";
      this.show(call.cell);
    }
    this.book.engine.calculate();
    this.invokeDue();
  }

  private invokeDue(): void {
    const { lateMilliseconds = LATE_MILLISECONDS, omittedAs = null, platform, richArguments } = this.options;
    const messages: unknown[][] = [];
    for (const call of this.runtime ? this.all() : []) {
      const args = call.state === "due" && call.args.map((read) => read());
      if (!args || args.some(({ values }) => values?.flat().includes(BUSY))) continue;
      const id = (call.state = ++this.invocations);
      if (this.options.lateFunctions?.[call.name]) {
        setTimeout(() => this.receive([[id, true, args[0].values]]), lateMilliseconds);
        continue;
      }
      while (args.length < PARAMETERS[call.name as keyof typeof PARAMETERS].length)
        args.push({ values: null, address: "" });
      const values = args.map(
        (arg) => arg.values?.map((row) => row.map((value) => passed(value, richArguments))) ?? null,
      );
      if (omittedAs !== null) values[0] ??= [[omittedAs]];
      if (platform === "OfficeOnline" && JSON.stringify(values).length > MAX_WEB_BYTES) {
        setTimeout(() => this.receive([[id, false, "", CALC]]));
        continue;
      }
      const addresses = args.map(({ address }) => address);
      messages.push([id, call.name, values, formatCell(call.cell, this.book.sheets), FLAGS, addresses]);
    }
    if (messages.length) this.runtime!.invoke(messages);
  }

  /** Takes results. Those of cancelled calls still arrive, and are dropped. */
  receive(rows: readonly ResultRow[]): void {
    const underWay = new Map(this.all().map((call) => [call.state, call]));
    for (const [id, succeeded, value, code = 0] of rows) {
      const call = underWay.get(id);
      if (!call) continue;
      const matrix = succeeded && (value as Returned[][]).map((row) => row.map(inArray).join(",")).join(";");
      call.result = succeeded ? `{${matrix}}` : (ERROR_CODES[code] ?? "#VALUE!");
      call.message = succeeded ? "" : String(value);
      call.state = "done";
      this.show(call.cell);
    }
    this.book.engine.calculate();
    this.followSpills(rows.flatMap(([id]) => underWay.get(id) ?? []));
  }

  /** A result's spill changes cells that other calls may have read while they were blank. */
  private followSpills(ended: readonly Call[]): void {
    const spills = ended.flatMap(({ cell }) => this.book.engine.filled.get(keyOf(cell)) ?? []);
    const affected = this.all().filter(({ tokens, cell }) => {
      const others = spills.filter((spill) => !contains(spill, cell));
      return others.length && dependsOn(this.book, tokens, cell.sheet, others, false);
    });
    if (affected.length) this.restart(affected);
    else this.invokeDue();
  }
}
