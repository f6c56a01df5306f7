import type { Area } from "../../src/formula/workbook/address.js";
import type { Platform } from "./bridge.js";
import type { Spreadsheet } from "./spreadsheet.js";

/**
 * An object of Excel's API. `type` is its class in the typings. Its other members are functions under the
 * protocol's names: `Name` gets a property or calls a method, and `setName` sets a property.
 */
export interface HostObject {
  readonly type: string;
  readonly items?: readonly HostObject[];
  readonly [member: string]: unknown;
}

/** Ways in which one Excel may differ from another. */
export interface ApiOptions {
  /** Whether `Range.formulas` gives a spilled cell's value, not "". Microsoft doesn't say which Excel does. */
  readonly spilledEntries?: boolean;
  /** Whether it gives the value of a hidden formula on a protected sheet. Nor does Microsoft say this. */
  readonly concealsFormulas?: boolean;
  /** Whether the decimal mark is a comma. Except on the web, names' formulas are then in German. */
  readonly german?: boolean;
  readonly platform?: Platform;
}

/** What the API's objects act on. */
export interface Session {
  readonly book: Spreadsheet;
  readonly options: ApiOptions;
  /** While another workbook is in front, the error with which a sheet's names are refused. */
  readonly behind: string | null;
  /** Makes a change to the workbook, which a worksheet function must never do. */
  change(make: () => void, edited?: Area): void;
  noteRead(area: Area): void;
  select(areas: Area[]): void;
}

/** An error that Excel would report for a batch. */
export class HostError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function collection(type: string, items: readonly HostObject[], members: object = {}): HostObject {
  const matches = (key: string) => (item: HostObject) =>
    [item.Id, item.Name].some(
      (get) => typeof get === "function" && String(get()).toUpperCase() === key.toUpperCase(),
    );
  return {
    type,
    items,
    GetItem(key: string) {
      const item = items.find(matches(key));
      if (!item) throw new HostError("ItemNotFound", "The requested resource doesn't exist.");
      return item;
    },
    ...members,
  };
}
