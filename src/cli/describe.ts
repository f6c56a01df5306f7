import { isAnswered, type Run } from "../model/result/answer.js";
import { outputOf, type Spill } from "../model/result/output.js";
import { harmless, widthOf } from "./terminal.js";

const CONVEXITY = { proved: " (proved convex)", tested: " (tested convex)", violated: " (not convex)" };

/** One problem for a person to read. The log, the region and the prices follow if the formula asks for them. */
export function describe(title: string, run: Run): string {
  const { answer, output } = run;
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
  const detail = ["log", "region", "prices"].includes(output) ? outputOf(run) : null;
  const body = [
    ...aligned(lines),
    ...(answer.message ? [answer.message] : []),
    ...(Array.isArray(detail) ? ["", ...aligned(detail)] : []),
  ];
  return [`${title}: ${status}`, ...body.map((line) => line && `  ${line}`)].join("\n");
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
