import loadIronCalc from "@ironcalc/wasm";
import type { Book } from "./book.js";
import { Editor, element } from "./editor.js";
import { StandIn, type StandInOptions } from "./host/stand-in.js";
import { Remote } from "./remote.js";

const EMPTY: Book = {
  sheets: ["Sheet1"],
  cells: [],
  merges: [],
  hiddenRows: [],
  names: [],
  tables: [],
  settings: { date1904: false, manual: false, precisionAsDisplayed: false },
};

interface OpenOptions extends StandInOptions {
  /** The add-in's page. */
  readonly page?: string;
  /** False leaves the grid undrawn, which is quicker. */
  readonly grid?: boolean;
}

const ironCalc = loadIronCalc();

/** What the add-in's page and the tests reach as `workbench`. */
const workbench = {
  host: null as StandIn | null,
  remote: null as Remote | null,
  page: "",

  async open(
    book: Book,
    { page = "/add-in/index.html", grid = true, ...options }: OpenOptions,
  ): Promise<void> {
    await ironCalc;
    this.host?.close();
    this.host = new StandIn(book, options);
    this.remote = new Remote(this.host);
    this.page = page;
    this.setDark(this.host.dark);
    if (grid) new Editor(this.host);
    await this.loadAddIn();
  },

  /** Starts the add-in afresh, as Excel does when the workbook is opened again. */
  loadAddIn(): Promise<unknown> {
    element("pane").replaceChildren(
      Object.assign(document.createElement("iframe"), { title: "CGMIN", src: this.page }),
    );
    return new Promise((resolve) =>
      this.host!.addEventListener("ready", () => resolve(null), { once: true }),
    );
  },

  setDark(dark: boolean): void {
    element("dark").checked = this.host!.dark = dark;
    document.documentElement.classList.toggle("dark", dark);
  },
};

const show = (book: Book) => workbench.open(book, { showPane: true, dark: element("dark").checked });

async function fetchAndShow(address: string, file?: File): Promise<void> {
  try {
    const response = await fetch(address, file && { method: "POST", body: file });
    if (!response.ok) throw new Error(await response.text());
    await show(await response.json());
  } catch (error) {
    element("message").textContent =
      error instanceof WebAssembly.RuntimeError
        ? "The stand-in can't calculate this workbook; its chain of formulas may be too deep. Reload the page."
        : (error as Error).message;
  }
}

async function startDemo(): Promise<void> {
  const examples = element<HTMLSelectElement>("examples");
  const file = element("file");
  const names: string[] = await (await fetch("/examples")).json();
  examples.append(...names.map((name) => new Option(`Example: ${name.replaceAll("-", " ")}`, name)));
  const showExample = () => (examples.value ? fetchAndShow(`/examples/${examples.value}`) : show(EMPTY));
  examples.onchange = showExample;
  file.onchange = () => file.files?.[0] && fetchAndShow("/book", file.files[0]).then(() => (file.value = ""));
  element("dark").checked = matchMedia("(prefers-color-scheme: dark)").matches;
  element("dark").onchange = () => workbench.setDark(element("dark").checked);
  examples.value = names.find((name) => name.includes("depot")) ?? names[0] ?? "";
  await showExample();
}

Object.assign(window, { workbench });
if (location.search !== "?bare") void startDemo();
