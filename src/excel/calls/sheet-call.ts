import { findSheet, height, topLeft, width, type Area, type Cell } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { callsMeantIn, requestOf, type Call } from "../../model/request/call.js";
import type { Argument, Request } from "../../model/request/request.js";
import { scalarOf, type Entry } from "../host/entries.js";
import { parsePlace } from "../host/place.js";

export type ParameterName = Exclude<keyof Request, "name" | "sheet" | "caller">;

/** An argument as Excel passes it. */
export interface SheetArgument {
  readonly name: ParameterName;
  /** Empty unless the argument is a reference. */
  readonly address: string;
  readonly values: readonly (readonly unknown[])[];
}

/** A call from a cell. Omitted arguments are absent. */
export interface SheetCall {
  readonly name: Request["name"];
  readonly address: string;
  readonly args: readonly SheetArgument[];
}

/** Null unless the address is one range of this workbook. */
function areaAt(address: string, call: SheetCall, { sheets }: Workbook): Area | null {
  if (!/![$\w:]+$/.test(address)) return null;
  const { book, sheet: name, area } = parsePlace(address);
  const sheet = findSheet(sheets, name);
  return sheet < 0 || (book && book !== parsePlace(call.address).book) ? null : { ...area, sheet };
}

function valueOf({ name, values }: SheetArgument): Scalar {
  if (values.length > 1 || values[0].length > 1) {
    throw new Refusal(
      `The argument "${name}" is an array, not cells. Put it in cells, and give their range.`,
    );
  }
  return scalarIn(values[0][0]);
}

/** An error comes as an object, and so may any value, such as a formatted number. */
function scalarIn(passed: unknown = null): Scalar {
  if (passed === null || typeof passed !== "object") return passed as Scalar;
  const { code, basicType, basicValue } = passed as { code?: string; basicType?: string; basicValue?: Entry };
  if (code || basicValue === undefined) return ErrorValue.of(code ?? "#VALUE!");
  return scalarOf(basicValue, basicType as Excel.RangeValueType);
}

/** The calls of this function in a cell's formula. */
function writtenCalls(name: Request["name"], cell: Cell, workbook: Workbook): Call[] {
  const text = workbook.formula(cell.sheet, cell.row, cell.column)?.text ?? "";
  return callsMeantIn(text, cell.sheet, cell).filter((call) => call.name === name);
}

/** The request as the cell's formula spells it, if that is plain. */
async function writtenRequest(calls: readonly Call[], workbook: Workbook): Promise<Request | null> {
  if (calls.length !== 1) return null;
  return requestOf(workbook, calls[0]).catch((error) => {
    if (error instanceof Refusal) return null;
    throw error;
  });
}

/** Excel may pass 0 for a required argument that is left out. A call that gives a range would have an address. */
function leavesOutConstraints(calls: readonly Call[]): boolean {
  const kinds = calls.map(({ args }) => args?.[0]?.kind);
  return kinds.includes("omitted") && kinds.every((kind) => kind === "omitted" || kind === "range");
}

function refuseAddress(address: string): never {
  throw new Refusal(
    `${address} is not one range of this workbook. Keep the model and its formula in one workbook, ` +
      'and give scattered inputs as text, such as "B2,D7".',
  );
}

/** Loads the sheets of a call's cell and arguments, and makes its request. */
export async function requestFrom(call: SheetCall, workbook: Workbook): Promise<Request> {
  const caller = areaAt(call.address, call, workbook) ?? refuseAddress(call.address);
  const areas = call.args.map(({ address }) => areaAt(address, call, workbook));
  await workbook.load([caller, ...areas].flatMap((area) => area?.sheet ?? []));
  const calls = writtenCalls(call.name, topLeft(caller), workbook);
  const written = await writtenRequest(calls, workbook);
  const args = call.args.map((given, i): [ParameterName, Argument] => {
    // Excel may pass a union such as (B2,D7) as an error, or as its first area alone.
    const spelt = written?.[given.name];
    if (spelt && "areas" in spelt && spelt.areas.length > 1) return [given.name, spelt];
    if (given.name === "values" && !areas[i])
      return [
        given.name,
        { value: null, rows: given.values.map((row) => row.map((value) => scalarIn(value))) },
      ];
    if (given.address) return [given.name, { areas: [areas[i] ?? refuseAddress(given.address)] }];
    if (given.name === "constraints" && leavesOutConstraints(calls)) return [given.name, { value: null }];
    return [given.name, { value: valueOf(given) }];
  });
  return { name: call.name, sheet: caller.sheet, caller, ...Object.fromEntries(args) };
}

/** A blank may be passed as 0, and a number with only 15 digits. */
const isSame = (passed: number, read: Scalar | undefined) =>
  typeof read === "number" ? Math.abs(passed - read) <= 1e-13 * Math.abs(read) : passed === 0;

/**
 * The first argument whose numbers are not those that were read from its cells. Excel warns that a read
 * during a recalculation may see old values, and this is how one would show.
 */
export function findStale(call: SheetCall, request: Request, workbook: Workbook): string | null {
  const references = call.args.flatMap(({ name, address, values }) => {
    const argument = request[name]!;
    return "areas" in argument && argument.areas.length === 1
      ? [{ address, values, area: argument.areas[0] }]
      : [];
  });
  const stale = references.find(
    ({ values, area }) =>
      values.length === height(area) &&
      values[0].length === width(area) &&
      values.some((row, r) =>
        row
          .map((passed) => scalarIn(passed))
          .some(
            (value, c) =>
              typeof value === "number" &&
              !isSame(value, workbook.value(area.sheet, area.top + r, area.left + c)),
          ),
      ),
  );
  return stale?.address ?? null;
}
