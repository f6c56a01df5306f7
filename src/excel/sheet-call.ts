import { findSheet, height, width, type Area } from "../formula/address.js";
import { Refusal } from "../formula/refusal.js";
import { ErrorValue, type Scalar } from "../formula/values.js";
import type { Workbook } from "../formula/workbook.js";
import type { Argument, Request } from "../model/request.js";
import { parsePlace } from "./place.js";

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

/** Splits "Model!B2,'a, b'!D7" at the commas between its areas. */
const AREA = /('([^']|'')*'|[^!]*)![^,;]*/g;

function areasOf(address: string, call: SheetCall, workbook: Workbook): Area[] {
  const parts = /^[^!]*![^!]*$|^'([^']|'')*'![^!]*$/.test(address) ? [address] : address.match(AREA);
  return (parts ?? [address]).map((part) => {
    const { book, sheet: name, area } = parsePlace(part.replace(/^[,;]\s*/, ""));
    const sheet = findSheet(workbook.sheets, name);
    if (sheet < 0 || (book && book !== parsePlace(call.address).book)) {
      throw new Refusal(
        `${address} is not in this workbook. Keep the model and its formula in one workbook.`,
      );
    }
    return { ...area, sheet };
  });
}

function valueOf({ name, values }: SheetArgument): Scalar {
  if (values.length > 1 || values[0].length > 1) {
    throw new Refusal(
      `The argument "${name}" is an array, not cells. Put it in cells, and give their range.`,
    );
  }
  const value = values[0][0] ?? null;
  if (value === null || typeof value !== "object") return value as Scalar;
  // An error comes as an object, and so may a formatted number.
  const { code, basicValue } = value as { code?: string; basicValue?: unknown };
  return typeof basicValue === "number" ? basicValue : ErrorValue.of(code ?? String(basicValue ?? "#VALUE!"));
}

export function requestFrom(call: SheetCall, workbook: Workbook): Request {
  const [caller] = areasOf(call.address, call, workbook);
  const args = call.args.map((given): [ParameterName, Argument] => [
    given.name,
    given.address ? { areas: areasOf(given.address, call, workbook) } : { value: valueOf(given) },
  ]);
  return { name: call.name, sheet: caller.sheet, caller, ...Object.fromEntries(args) };
}

/** A blank may be passed as 0, and a number with only 15 digits. */
const isSame = (passed: number, read: Scalar | undefined) =>
  typeof read === "number" ? Math.abs(passed - read) <= 1e-13 * Math.abs(read) : passed === 0;

/**
 * The first argument whose numbers are not those that were read from its cells. Excel warns that a read
 * during a recalculation may see old values, and this is how one would show.
 */
export async function findStale(
  call: SheetCall,
  request: Request,
  workbook: Workbook,
): Promise<string | null> {
  const references = call.args.flatMap(({ name, address, values }) => {
    const argument = request[name]!;
    return "areas" in argument && argument.areas.length === 1
      ? [{ address, values, area: argument.areas[0] }]
      : [];
  });
  await workbook.load(references.map(({ area }) => area.sheet));
  const stale = references.find(
    ({ values, area }) =>
      values.length === height(area) &&
      values[0].length === width(area) &&
      values.some((row, r) =>
        row.some(
          (value, c) =>
            typeof value === "number" &&
            !isSame(value, workbook.value(area.sheet, area.top + r, area.left + c)),
        ),
      ),
  );
  return stale?.address ?? null;
}
