import { formatArea, parseAddress, topLeft, type Area } from "../src/formula/workbook/address.js";
import { ErrorValue } from "../src/formula/values/scalar.js";
import { keyOf } from "./host/engine.js";
import type { FaultKind, RoundTrip, StandIn } from "./host/stand-in.js";

/** Works the stand-in by address and in plain data, so that a test can do so from outside the browser. */
export class Remote {
  constructor(private readonly host: StandIn) {}

  private area(address: string): Area {
    const area = parseAddress(address, this.host.book.sheets, 0);
    if (!area) throw new Error(`${address} is not in the workbook.`);
    return area;
  }

  /** Enters something as a user would, without waiting for formulas. */
  enter(address: string, entry: number | string | boolean): void {
    this.host.type(topLeft(this.area(address)), entry);
  }

  /** Resolves when every formula has its result. */
  async idle(): Promise<void> {
    while (!this.host.isIdle()) await new Promise((resolve) => setTimeout(resolve, 20));
  }

  /** A blank is null, and an error is `{ error: "#N/A" }`. */
  values(address: string): unknown[][] {
    return this.host.book.grid(this.area(address), (cell) => {
      const value = this.host.book.value(cell);
      return value instanceof ErrorValue ? { error: value.code } : value;
    });
  }

  /** The values that a formula gives, spill and all. */
  spill(address: string): unknown[][] {
    const area = this.area(address);
    return this.values(
      formatArea(this.host.book.engine.filled.get(keyOf(topLeft(area))) ?? area, this.host.book.sheets),
    );
  }

  /** Null where a cell has no formula. */
  formulas(address: string): (string | null)[][] {
    return this.host.book.grid(
      this.area(address),
      (cell) => this.host.book.formulas.get(keyOf(cell))?.text ?? null,
    );
  }

  message(address: string): string {
    return this.host.book.calls.messageAt(topLeft(this.area(address)));
  }

  select(...addresses: string[]): void {
    this.host.select(addresses.map((address) => this.area(address)));
  }

  protect(sheet: string): void {
    this.host.book.protectedSheets.add(this.host.book.sheets.indexOf(sheet));
  }

  hideFormulas(address: string): void {
    this.host.book.hiddenFormulas.push(this.area(address));
  }

  /** Puts another workbook in front, which Excel reports with this error. Without one, brings this one back. */
  sendBehind(code: string | null = null): void {
    this.host.behind = code;
  }

  setEditing(editing: boolean): void {
    this.host.setEditing(editing);
  }

  setSetting(key: string, value: unknown): void {
    this.host.book.settings.set(key, value);
  }

  showPane(): void {
    this.host.showPane(true);
  }

  hidePane(): void {
    this.host.showPane(false);
  }

  /** Spoils the add-in's next round trip but `after`. Without a kind, calls off a fault that has yet to come. */
  injectFault(kind?: FaultKind, after = 0, calling?: string): void {
    this.host.fault = kind ? { kind, after, calling } : null;
  }

  /** The round trips since this was last asked. */
  takeRoundTrips(): RoundTrip[] {
    return this.host.roundTrips.splice(0);
  }

  takeViolations(): string[] {
    return this.host.violations.splice(0);
  }

  state(): object {
    const { book, fault } = this.host;
    return {
      sheets: book.sheets,
      selection: book.selection.map((area) => formatArea(area, book.sheets)).join(","),
      calculationMode: book.calculationMode,
      settings: Object.fromEntries(book.settings),
      pictures: book.pictures.length,
      invocations: book.calls.invocations,
      cancellations: book.calls.cancellations,
      faultIsPending: fault !== null,
    };
  }
}
