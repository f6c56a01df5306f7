import { formatCell } from "../formula/workbook/address.js";
import { toText } from "../formula/values/coerce.js";
import { recalculate, type Recalculated } from "../formula/evaluate/recalculate.js";
import { Refusal } from "../formula/refusal.js";
import { CALC, ErrorValue, SPILL, VALUE, type Scalar } from "../formula/values/scalar.js";
import type { Workbook } from "../formula/workbook/workbook.js";
import { readXlsxFile } from "../xlsx/read.js";
import { harmless } from "./terminal.js";

const MAX_LISTED = 50;

/** To nine digits, and whatever is next to nothing counts as 0. */
function agrees(fresh: Scalar, saved: Scalar): boolean {
  // For the sake of older versions of Excel, files save the newer errors as #VALUE!.
  if (saved === VALUE && (fresh === SPILL || fresh === CALC)) return true;
  if (typeof fresh !== "number" || typeof saved !== "number") return (fresh ?? "") === (saved ?? "");
  return Math.abs(fresh - saved) <= Math.max(1e-9 * Math.abs(saved), 1e-12);
}

function show(value: Scalar): string {
  if (value instanceof ErrorValue) return value.code;
  return typeof value === "string" ? JSON.stringify(value) : String(toText(value)) || "a blank";
}

const count = (number: number, noun: string) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

function section(heading: string, lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  const more = lines.length > MAX_LISTED ? [`… and ${count(lines.length - MAX_LISTED, "other")}`] : [];
  return [heading, ...[...lines.slice(0, MAX_LISTED), ...more].map((line) => `  ${line}`), ""];
}

function likelyCauses({ settings }: Workbook): string[] {
  return [
    ...(settings.manual
      ? ["Calculation is set to manual, so the saved results may be stale: press F9 and save."]
      : []),
    ...(settings.precisionAsDisplayed
      ? ['"Set precision as displayed" is on, so Excel rounds every result.']
      : []),
  ];
}

/** The report for a person, and whether every cell was calculated and none differs. */
function report(cells: Iterable<Recalculated>, workbook: Workbook): { text: string; passed: boolean } {
  const tally = { agree: 0, unsaved: 0, declined: 0 };
  const differences: string[] = [];
  const reasons = new Set<string>();
  for (const { cell, saved, fresh } of cells) {
    if (fresh instanceof Refusal) {
      tally.declined++;
      reasons.add(fresh.message);
    } else if (saved === undefined) tally.unsaved++;
    else if (agrees(fresh, saved)) tally.agree++;
    else
      differences.push(
        `${formatCell(cell, workbook.sheets)} is ${show(fresh)}, but was saved as ${show(saved)}`,
      );
  }
  const total = tally.agree + tally.unsaved + tally.declined + differences.length;
  const parts = Object.entries({
    "as saved": tally.agree,
    "calculated with no saved result to compare": tally.unsaved,
    different: differences.length,
    "not calculated": tally.declined,
  }).flatMap(([words, number]) => (number ? `${number.toLocaleString("en")} ${words}` : []));
  const lines = [
    ...section("Different from the saved result:", differences),
    ...section("Likely cause:", differences.length ? likelyCauses(workbook) : []),
    ...section("Not calculated (this matters only where a cell depends on the inputs):", [...reasons]),
    total ? `${count(total, "formula cell")}: ${parts.join(", ")}.` : "The workbook has no formulas.",
  ];
  return { text: lines.join("\n"), passed: tally.declined + differences.length === 0 };
}

function toJson(cells: Iterable<Recalculated>, { sheets }: Workbook): string {
  const lines: string[] = [];
  for (const { cell, fresh } of cells) {
    const value = fresh instanceof Refusal ? null : fresh instanceof ErrorValue ? fresh.code : (fresh ?? "");
    lines.push(`\n  ${JSON.stringify(formatCell(cell, sheets))}: ${JSON.stringify(value)}`);
  }
  return `{${lines.join(",")}\n}`;
}

/** `cgmin recalc`. Gives the exit status, and throws a Refusal for a file that can't be read. */
export async function recalc(path: string, { json = false }: { json?: boolean } = {}): Promise<number> {
  const workbook = await readXlsxFile(path);
  const cells = recalculate(workbook);
  const { text, passed } = json ? { text: toJson(cells, workbook), passed: true } : report(cells, workbook);
  console.log(harmless(text));
  return passed ? 0 : 1;
}
