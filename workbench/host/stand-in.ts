import { areaOf, formatArea, type Area, type Cell } from "../../src/formula/workbook/address.js";
import type { Book } from "../book.js";
import { Batch, isOfficesOwn, type BatchHost, type BatchRequest } from "./batch.js";
import { createBridge, type Bridge } from "./bridge.js";
import type { ResultRow } from "./calls.js";
import { HostError, type ApiOptions, type HostObject, type Session } from "./host-object.js";
import { INTRODUCED } from "./requirement-sets.js";
import { Spreadsheet, type SpreadsheetOptions } from "./spreadsheet.js";
import { sheetId, workbook } from "./workbook.js";

export interface StandInOptions extends SpreadsheetOptions, ApiOptions {
  readonly excelApi?: number;
  readonly showPane?: boolean;
  readonly dark?: boolean;
  /** How many milliseconds a round trip takes. */
  readonly latency?: number;
  /** How many calls of custom functions go in one message. */
  readonly callsPerMessage?: number;
}

export interface RoundTrip {
  /** "office" is what office.js sends for its own ends, such as functions' results. */
  kind: "read" | "write" | "office";
  bytes: number;
  readonly sheetsRead: string[];
}

/**
 * What goes wrong with one of the add-in's round trips. It fails before its first action, half-way, or after
 * its last; or the user starts to edit a cell; or Excel loses it; or the add-in is closed half-way through it;
 * or it stalls until `setEditing(false)`.
 */
export type FaultKind = "before" | "halfway" | "after" | "editing" | "lost" | "closed" | "stalled";

const MAX_QUEUED = 50;
const MAX_BYTES = 5_000_000;
const [FUNCTIONS, INVOKE, CANCEL] = [1, 1000, 1001];
const [EVENTS, CHANGED, SELECTION_CHANGED, VISIBILITY_CHANGED] = [65536, 10, 14, 65539];

const failure = (Code: string) => JSON.stringify({ Results: [], Error: { Code, Message: Code } });

/** Plays Excel for the real office.js, and notes whatever Excel would not allow. */
export class StandIn extends EventTarget implements Session, BatchHost {
  readonly book: Spreadsheet;
  readonly workbook: HostObject;
  readonly references = new Map<string, HostObject>();
  readonly roundTrips: RoundTrip[] = [];
  readonly violations: string[] = [];
  dark: boolean;
  behind: string | null = null;
  /** The fault to come, after this many more of the add-in's round trips have passed, or of those `calling` a method. */
  fault: { kind: FaultKind; after: number; calling?: string } | null = null;
  private readonly excelApi: number;
  private paneShown: boolean;
  private bridge: Bridge | null = null;
  private queued = 0;
  /** While a cell is edited, the batches that wait for it. */
  private delayed: (() => void)[] | null = null;
  private edited: Area | null = null;

  constructor(
    book: Book,
    readonly options: StandInOptions = {},
  ) {
    super();
    this.excelApi = options.excelApi ?? 13;
    this.paneShown = options.showPane ?? false;
    this.dark = options.dark ?? false;
    this.book = new Spreadsheet(book, options);
    this.workbook = workbook(this);
  }

  /** The `window.external` for a newly loaded add-in. The one before it is heard no more. */
  connect(page: Window): object {
    this.close();
    const bridge = createBridge({
      page,
      platform: this.options.platform ?? "PC",
      excelApi: this.excelApi,
      paneShown: this.paneShown,
      isDark: () => this.dark,
      execute: (request, delay, reply) => this.receive(bridge, request, delay, reply),
    });
    this.bridge = bridge;
    return bridge.external;
  }

  close(): void {
    this.bridge = null;
    this.book.calls.connect(null);
  }

  isIdle(): boolean {
    return this.queued === 0 && !this.book.calls.isBusy();
  }

  showPane(shown: boolean): void {
    this.paneShown ||= shown;
    this.bridge?.send([[EVENTS, VISIBILITY_CHANGED, "", { visibility: shown ? "Visible" : "Hidden" }]]);
  }

  type(cell: Cell, entry: number | string | boolean): void {
    this.book.enter(cell, entry);
    this.edited = areaOf(cell);
    this.afterChanges();
  }

  setEditing(editing: boolean): void {
    const { delayed } = this;
    this.delayed = editing ? (delayed ?? []) : null;
    if (!editing) delayed?.forEach((run) => run());
  }

  select(areas: Area[]): void {
    this.book.selection = areas;
    this.sendEvent(SELECTION_CHANGED, areas[0]);
    this.dispatchEvent(new Event("change"));
  }

  change(make: () => void, edited?: Area): void {
    if (!this.paneShown)
      this.violate("The workbook was changed with no pane open, so by a worksheet function.");
    this.roundTrips.at(-1)!.kind = "write";
    this.edited = edited ?? this.edited;
    make();
  }

  noteRead({ sheet }: Area): void {
    const { sheetsRead } = this.roundTrips.at(-1)!;
    if (!sheetsRead.includes(this.book.sheets[sheet])) sheetsRead.push(this.book.sheets[sheet]);
  }

  use(member: string, exists: boolean): void {
    if (exists && (INTRODUCED[member] ?? 1) <= this.excelApi) return;
    this.violate(
      exists ? `${member} is not in ExcelApi 1.${this.excelApi}.` : `The stand-in has no ${member}.`,
    );
    throw new HostError("ApiNotFound", `${member} is not available.`);
  }

  housekeeping(name: string, [first]: unknown[]): void {
    if (name === "_RemoveReference") this.references.delete(first as string);
    if (name === "SetInvocationArrayResults") this.book.calls.receive(first as ResultRow[]);
    if (name !== "_SetOsfControlContainerReadyForCustomFunctions") return;
    this.book.calls.connect({
      invoke: (calls) => this.sendCalls(calls),
      cancel: (ids) =>
        this.bridge?.send(ids.map((invocationId) => [FUNCTIONS, CANCEL, "", { invocationId }])),
    });
    this.dispatchEvent(new Event("ready"));
  }

  private sendCalls(calls: unknown[][]): void {
    const { callsPerMessage = Infinity, latency = 0 } = this.options;
    this.bridge?.send(calls.splice(0, callsPerMessage).map((call) => [FUNCTIONS, INVOKE, "", call]));
    if (calls.length) setTimeout(() => this.sendCalls(calls), latency);
  }

  private violate(rule: string): void {
    if (!this.violations.includes(rule)) this.violations.push(rule);
  }

  private sendEvent(type: number, area: Area): void {
    const details = { address: formatArea(area), worksheetId: sheetId(area.sheet) };
    this.bridge?.send([[EVENTS, type, "Workbook", details]]);
  }

  private afterChanges(): void {
    this.book.catchUp();
    if (this.edited) this.sendEvent(CHANGED, this.edited);
    this.edited = null;
    this.dispatchEvent(new Event("change"));
  }

  private takeFault({ Actions }: BatchRequest): FaultKind | undefined {
    const { fault } = this;
    if (fault?.calling && !Actions.some(({ Name }) => Name === fault.calling)) return undefined;
    if (!fault || fault.after-- > 0) return undefined;
    this.fault = null;
    return fault.kind;
  }

  private receive(
    from: Bridge,
    text: string,
    delay: boolean,
    reply: (response: string | null) => void,
  ): void {
    const request: BatchRequest = JSON.parse(text);
    const fault = isOfficesOwn(request) ? undefined : this.takeFault(request);
    if (fault === "lost") return;
    if (fault === "editing" || fault === "stalled") this.setEditing(true);
    if (this.queued >= MAX_QUEUED) {
      this.violate(`More than ${MAX_QUEUED} batches were queued.`);
      return reply(failure("GeneralException"));
    }
    const run = () => {
      const mustWait = this.delayed && !isOfficesOwn(request);
      if (mustWait && (delay || fault === "stalled")) return void this.delayed!.push(run);
      this.queued--;
      if (from !== this.bridge) return;
      const response = mustWait ? null : this.execute(request, new Blob([text]).size, fault);
      if (fault === "closed") this.close();
      else reply(response);
    };
    this.queued++;
    setTimeout(run, this.options.latency);
  }

  private execute(request: BatchRequest, bytes: number, fault?: FaultKind): string {
    const trip: RoundTrip = { kind: isOfficesOwn(request) ? "office" : "read", bytes, sheetsRead: [] };
    this.roundTrips.push(trip);
    if (bytes > MAX_BYTES) return failure("RequestPayloadSizeLimitExceeded");
    const all = request.Actions.length;
    const failAt: Partial<Record<FaultKind, number>> = {
      before: 0,
      halfway: all >> 1,
      closed: all >> 1,
      after: all,
    };
    const response = JSON.stringify(new Batch(request, this).run(fault && failAt[fault]));
    trip.bytes = Math.max(bytes, new Blob([response]).size);
    if (trip.kind !== "read") this.afterChanges();
    return trip.bytes > MAX_BYTES ? failure("ResponsePayloadSizeLimitExceeded") : response;
  }
}
