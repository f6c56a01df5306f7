import {
  areaOf,
  cellOfKey,
  enclose,
  formatArea,
  topLeft,
  type Cell,
} from "../src/formula/workbook/address.js";
import { ErrorValue } from "../src/formula/values/scalar.js";
import { drawGrid } from "./grid.js";
import { keyOf } from "./host/engine.js";
import type { StandIn } from "./host/stand-in.js";

export const element = <T extends HTMLElement = HTMLInputElement>(id: string): T =>
  document.getElementById(id) as T;

const MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** The grid, the formula bar and the sheets' tabs. */
export class Editor {
  private readonly grid = element("grid");
  private readonly entry = element("entry");
  private dragStart: Cell | null = null;
  private isDrawDue = false;
  private scrolledTo = -1;

  constructor(private readonly host: StandIn) {
    host.addEventListener("change", () => this.drawSoon());
    this.grid.onpointerdown = (event) => this.point(event, true);
    this.grid.onpointermove = (event) => event.buttons && this.point(event, false);
    this.grid.ondblclick = () => this.entry.focus();
    this.grid.onkeydown = (event) => this.keyInGrid(event);
    this.entry.onkeydown = (event) => this.keyInBar(event);
    this.entry.oninput = () => host.setEditing(true);
    this.entry.onchange = () => this.commit();
    this.entry.onblur = () => host.setEditing(false);
    this.draw();
  }

  private get active(): Cell {
    return topLeft(this.host.book.selection[0]);
  }

  private typed(): string {
    const { book } = this.host;
    const constant = book.constants.get(keyOf(this.active)) ?? "";
    if (constant instanceof ErrorValue) return constant.code;
    const mayBeMisread = typeof constant === "string" && /^[=+\-'\d]/.test(constant);
    return book.formulas.get(keyOf(this.active))?.text ?? `${mayBeMisread ? "'" : ""}${constant}`;
  }

  private commit(): void {
    this.host.setEditing(false);
    if (this.entry.value !== this.typed()) this.host.type(this.active, this.entry.value);
  }

  private move([down, across]: [number, number]): void {
    const { sheet, row, column } = this.active;
    this.host.select([areaOf({ sheet, row: Math.max(0, row + down), column: Math.max(0, column + across) })]);
  }

  private point(event: PointerEvent, starts: boolean): void {
    const key = (event.target as HTMLElement).dataset.key;
    if (!key) return;
    if (document.activeElement === this.entry) this.entry.blur();
    const cell = cellOfKey(Number(key));
    if (starts) this.dragStart = event.shiftKey ? this.active : cell;
    const area = enclose(areaOf(this.dragStart ?? cell), areaOf(cell));
    const { selection } = this.host.book;
    if (!starts && formatArea(area) === formatArea(selection.at(-1)!)) return;
    const kept = !starts ? selection.slice(0, -1) : event.ctrlKey || event.metaKey ? selection : [];
    this.host.select([...kept, area]);
  }

  private keyInGrid(event: KeyboardEvent): void {
    if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) {
      this.entry.value = "";
      return this.entry.focus();
    }
    if (MOVES[event.key]) this.move(MOVES[event.key]);
    else if (event.key === "Delete" || event.key === "Backspace") this.host.type(this.active, "");
    else if (event.key === "Enter" || event.key === "F2") this.entry.focus();
    else return;
    event.preventDefault();
  }

  private keyInBar({ key }: KeyboardEvent): void {
    if (key !== "Enter" && key !== "Escape") return;
    if (key === "Escape") this.entry.value = this.typed();
    this.commit();
    this.grid.focus();
    if (key === "Enter") this.move(MOVES.ArrowDown);
  }

  private drawSoon(): void {
    if (document.activeElement !== this.entry) this.entry.value = this.typed();
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    const { book } = this.host;
    this.isDrawDue = false;
    this.grid.replaceChildren(drawGrid(book));
    if (this.scrolledTo !== keyOf(this.active))
      this.grid.querySelector(".active")?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.scrolledTo = keyOf(this.active);
    if (document.activeElement !== this.entry) this.entry.value = this.typed();
    element("address").textContent = formatArea(book.selection[0]);
    element("message").textContent = book.calls.messageAt(this.active);
    const tabs = book.sheets.map((textContent, sheet) =>
      Object.assign(document.createElement("button"), {
        textContent,
        ariaCurrent: String(sheet === this.active.sheet),
        onclick: () => this.host.select([areaOf({ sheet, row: 0, column: 0 })]),
      }),
    );
    element("tabs").replaceChildren(...tabs);
  }
}
