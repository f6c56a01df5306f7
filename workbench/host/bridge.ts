/** office.js talks to Excel for Windows through `window.external`. This is that object. */

export type Platform = "PC" | "Mac" | "OfficeOnline";

/** The part of office.js that names the platform. */
interface Names {
  OfficeExt: { HostName: { Host: { getInstance(): { platformRemappings: { win32: Platform } } } } };
}

export interface BridgeOptions {
  /** The add-in's window. */
  readonly page: Window;
  /** What the add-in is told. The bridge is that of Windows all the same. */
  readonly platform: Platform;
  /** The minor version of ExcelApi that this Excel has. */
  readonly excelApi: number;
  readonly paneShown: boolean;
  readonly isDark: () => boolean;
  readonly execute: (
    request: string,
    delayForCellEdit: boolean,
    reply: (response: string | null) => void,
  ) => void;
}

export interface Bridge {
  readonly external: object;
  /** Sends office.js some messages, each as its category, type, target and body. */
  send(messages: readonly (readonly [number, number, string, unknown])[]): void;
}

const BATCH = 93;
const HOST_MESSAGES = 33;
const IN_CELL_EDIT = 5004;
const DELAY_FOR_CELL_EDIT = 64;
const [HIDDEN, SHOWN] = [1, 2];

/** Only the outermost array of a reply is wrapped. */
const wrap = (array: unknown[]) => ({ toArray: () => array });
type Callback = (reply: ReturnType<typeof wrap>) => void;

function contextOf({ excelApi, paneShown, isDark }: BridgeOptions): object {
  const sets = {
    ExcelApi: `1.${excelApi}`,
    SharedRuntime: "1.1",
    CustomFunctions: "1.7",
    DelayForCellEdit: "1.1",
  };
  return {
    GetAppType: () => 1,
    GetAppVersionMajor: () => 16,
    GetAppVersionMinor: () => 1,
    GetAppUILocale: () => "en-US",
    GetAppDataLocale: () => "en-US",
    GetSolutionRef: () => "workbench",
    GetDocUrl: () => "Book.xlsx",
    GetAppCapabilities: () => 0,
    GetControlIntegrationLevel: () => 0,
    GetActivationMode: () => 2,
    GetSupportedMatrix: () => JSON.stringify(sets),
    GetInitialDisplayMode: () => (paneShown ? SHOWN : HIDDEN),
    GetOfficeThemeInfo: () => JSON.stringify({ bodyBackgroundColor: isDark() ? 0x262626 : 0xffffff }),
    GetSettings: () => ({ Read() {}, Write() {} }),
  };
}

export function createBridge(options: BridgeOptions): Bridge {
  let handler: ((event: number, messages: ReturnType<typeof wrap>) => void) | undefined;
  const accept = (callback: Callback) => setTimeout(() => callback(wrap([0])));
  const external = {
    // The last field turns on the shared runtime and custom functions. The one before keeps telemetry off.
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetContext() {
      const { Host } = (options.page as unknown as Names).OfficeExt.HostName;
      Host.getInstance().platformRemappings.win32 = options.platform;
      return contextOf(options);
    },
    Execute(dispatchId: number, [batch]: unknown[][], callback: Callback) {
      if (dispatchId !== BATCH) return accept(callback);
      options.execute(batch[4] as string, Boolean(Number(batch[6]) & DELAY_FOR_CELL_EDIT), (response) =>
        callback(wrap(response === null ? [IN_CELL_EDIT] : [0, [200, [], response]])),
      );
    },
    RegisterEvent(event: number, _target: string, given: typeof handler, callback: Callback) {
      if (event === HOST_MESSAGES) handler = given;
      accept(callback);
    },
    UnregisterEvent: (_event: number, _target: string, callback: Callback) => accept(callback),
  };
  return {
    external,
    send(messages) {
      const entries = messages.map(([category, type, target, body]) => [
        category,
        type,
        target,
        JSON.stringify(body),
        "",
        false,
      ]);
      setTimeout(() => handler?.(HOST_MESSAGES, wrap(entries)));
    },
  };
}
