import { isAnswered, type Answer, type AnswerCell, type Run } from "../model/result/answer.js";
import { outputOf, type Spill } from "../model/result/output.js";
import { harmless, widthOf } from "./terminal.js";

const CONVEXITY = { proved: " (proved convex)", tested: " (tested convex)", violated: " (not convex)" };

/** One problem for a person to read. A longer output follows if the formula asks for it. */
export function describe(title: string, run: Run): string {
  const { answer, output, whatIf } = run;
  if (whatIf) {
    const shown = (value: AnswerCell["value"]) =>
      typeof value === "boolean" ? String(value).toUpperCase() : (value ?? "");
    return titled(title, aligned(whatIf.cells.map(({ address, value }) => [address, shown(value)])));
  }
  const table = run.sweep && outputOf(run);
  if (Array.isArray(table)) return titled(title, [...aligned(table), ...sweepNotes(run.sweep!.answers)]);
  const lines: Spill = [];
  if (isAnswered(answer)) {
    const name =
      run.objectiveLabel && run.objectiveLabel !== "Objective"
        ? `Objective: ${run.objectiveLabel}`
        : "Objective";
    for (const { label, address, value } of answer.inputs) lines.push([label, address, value ?? ""]);
    lines.push([name, answer.objectiveCell ?? "", answer.objective ?? ""]);
    if (answer.gap !== null) lines.push(["Gap", "", Number(answer.gap.toPrecision(2))]);
  }
  const status = `${answer.status}${answer.convexity && isAnswered(answer) ? CONVEXITY[answer.convexity] : ""}`;
  const detail = ["log", "region", "prices", "ranges"].includes(output) ? outputOf(run) : null;
  const body = [
    ...aligned(lines),
    ...(answer.message ? [answer.message] : []),
    ...(Array.isArray(detail) ? ["", ...aligned(detail)] : []),
  ];
  return titled(`${title}: ${status}`, body);
}

const titled = (title: string, body: string[]) =>
  [title, ...body.map((line) => line && `  ${line}`)].join("\n");

/** Each message once, after the first value that it is for. */
function sweepNotes(answers: readonly Answer[]): string[] {
  const notes = new Map<string, string>();
  for (const { message, sweep } of answers)
    if (message && !notes.has(message)) notes.set(message, `At ${shown(String(sweep!.value))}: ${message}`);
  return [...notes.values()];
}

function shown(value: number | string): string {
  if (typeof value === "string") return harmless(value).replaceAll("\n", " ");
  const rounded = Number(value.toPrecision(10));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** Columns of numbers stand to the right, and columns of text to the left. */
function aligned(lines: Spill): string[] {
  const texts = lines.map((line) => line.map(shown));
  const columns = (lines[0] ?? []).map((_, column) => ({
    width: texts.reduce((most, line) => Math.max(most, widthOf(line[column])), 0),
    numeric: lines.some((line) => typeof line[column] === "number"),
  }));
  const padded = (text: string, column: number) => {
    const padding = " ".repeat(columns[column].width - widthOf(text));
    return columns[column].numeric ? padding + text : text + padding;
  };
  return texts.map((line) => line.map(padded).join("  ").trimEnd());
}
