import { tokenize } from "@borgar/fx";
import type { Sense } from "../result/answer.js";

export const FUNCTION_NAMES = { min: "CGMIN", max: "CGMAX", seek: "CGSEEK" } as const;

/** A formula cut round its first call of CGMIN, CGMAX or CGSEEK, with every part as it was typed. */
export interface CallText {
  /** All that comes before the function's own name, its namespace included. */
  readonly before: string;
  readonly sense: Sense;
  readonly args: readonly string[];
  readonly after: string;
}

/** Null if the formula has no such call, or doesn't close it. */
export function readCall(formula: string): CallText | null {
  const tokens = tokenize(formula);
  const senseOf = (name: string) =>
    (Object.keys(FUNCTION_NAMES) as Sense[]).find(
      (sense) => name.toUpperCase().split(".").at(-1) === FUNCTION_NAMES[sense],
    );
  const start = tokens.findIndex(({ type, value }) => type === "func" && senseOf(value));
  if (start < 0) return null;
  const textOf = (from: number, to?: number) =>
    tokens
      .slice(from, to)
      .map(({ value }) => value)
      .join("");
  const sense = senseOf(tokens[start].value)!;
  const args: string[] = [];
  for (let [at, from, depth] = [start + 2, start + 2, 0]; at < tokens.length; at++) {
    const sign = tokens[at].type === "operator" ? tokens[at].value : "";
    if (sign === "(" || sign === "{") depth++;
    else if (depth > 0) depth -= Number(sign === ")" || sign === "}");
    else if (sign === "," || sign === ")") {
      args.push(textOf(from, at).trim());
      from = at + 1;
      if (sign === ")")
        return {
          before: textOf(0, start + 1).slice(0, -FUNCTION_NAMES[sense].length),
          sense,
          args,
          after: textOf(from),
        };
    }
  }
  return null;
}

export const argumentList = (args: readonly (string | undefined)[]): string =>
  args.join(",").replace(/,+$/, "");

export const writeCall = ({ before, sense, args, after }: CallText): string =>
  `${before}${FUNCTION_NAMES[sense]}(${argumentList(args)})${after}`;

/** A list of ranges as a dialog shows it, from an argument in which it is text or in brackets. */
export const listIn = (argument = ""): string =>
  /^"[^]*"$/.test(argument)
    ? argument.slice(1, -1).replaceAll('""', '"')
    : argument.replace(/^\(([^()]*)\)$/, "$1");

/** Several areas go as text, since Excel may not pass a union to an add-in. */
export const asArgument = (list: string): string =>
  !list.includes("(") && tokenize(list).some(({ value }) => value === ",")
    ? `"${list.replaceAll('"', '""')}"`
    : list;
