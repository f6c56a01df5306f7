import type { Calendar } from "../values/calendar.js";
import { numberToText } from "../values/coerce.js";
import { Unsupported } from "../unsupported.js";
import { VALUE } from "../values/scalar.js";
import { roundTo } from "./arithmetic.js";
import { datePartOf, formatDate } from "./date-format.js";
import { ensure } from "./declare.js";

const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|general|AM\/PM|A\/P|E[+-]0+|y+|m+|d+|h+|s+|[^]/gi;
/** Colours, fills and the locale of US English leave no mark on a text. */
const UNSEEN = /^\[(black|blue|cyan|green|magenta|red|white|yellow|\$-409)\]$|^\*./i;
const CURRENCY = /^\[\$([^-\]]+)(?:-[\dA-F]{1,4})?\]$/i;
/** What each placeholder shows where it has no digit. */
const FILLERS: Partial<Record<string, string>> = { "0": "0", "#": "", "?": " " };

type Shown = (string | undefined)[];

const isPlaceholder = (token: string | undefined) => FILLERS[token ?? ""] !== undefined;
const withGroups = (digits: string) => digits.replace(/\B(?=(\d{3})+$)/g, ",");

/** A number's size with so many decimals, which Excel fills with zeros after 15 digits. */
export function fixedDigits(value: number, decimals: number, grouped: boolean): string {
  const [mantissa, exponent] = Math.abs(roundTo(value, decimals)).toExponential(14).split("e");
  const point = Math.max(Number(exponent), 0) + 1;
  const digits = ("0".repeat(Math.max(-Number(exponent), 0)) + mantissa.replace(".", "")).padEnd(
    point + decimals,
    "0",
  );
  const whole = grouped ? withGroups(digits.slice(0, point)) : digits.slice(0, point);
  return decimals > 0 ? `${whole}.${digits.slice(point, point + decimals)}` : whole;
}

function sectionsOf(format: string): string[][] {
  ensure(format.length <= 255, VALUE);
  const sections: string[][] = [[]];
  for (const token of format.match(TOKEN) ?? []) {
    if (token === ";") sections.push([]);
    else if (!UNSEEN.test(token)) sections.at(-1)!.push(token);
  }
  return sections;
}

/** Splits a size into a mantissa and a power of ten that is a multiple of `step`. */
function scientific(size: number, step: number, decimals: number): [number, number] {
  const powerOf = (number: number) =>
    Math.floor(Number(number.toExponential(14).split("e")[1]) / step) * step;
  const rounded = roundTo(size, decimals - powerOf(size));
  return [rounded / Number(`1e${powerOf(rounded)}`), powerOf(rounded)];
}

/** Deals a number's digits out to the placeholders, outwards from the point. */
function formatDigits(size: number, tokens: readonly string[]): Shown {
  const shown: Shown = [];
  const places = tokens.flatMap((token, i) => (isPlaceholder(token) ? i : []));
  if (places.length === 0) return shown;
  const point = tokens.includes(".") ? tokens.indexOf(".") : Infinity;
  const [before, after] = [places.filter((i) => i < point), places.filter((i) => i > point)];
  let grouped = false;
  tokens.forEach((token, i) => {
    if (token === "%") size *= 100;
    if (token !== "," || !(isPlaceholder(tokens[i - 1]) || shown[i - 1] === "")) return;
    shown[i] = "";
    if (isPlaceholder(tokens[i + 1])) grouped = true;
    else size /= 1000;
  });
  ensure(Number.isFinite(size), VALUE);
  const mark = tokens.findIndex((token) => /^E[+-]/i.test(token));
  if (mark >= 0) {
    const [mantissa, power] = scientific(size, Math.max(before.length, 1), after.length);
    const sign = power < 0 ? "-" : tokens[mark][1].replace("-", "");
    shown[mark] = tokens[mark][0] + sign + String(Math.abs(power)).padStart(tokens[mark].length - 2, "0");
    size = mantissa;
  }
  const [whole, decimals = ""] = fixedDigits(size, after.length, false).replace(/^0/, "").split(".");
  const needed = decimals.replace(/0+$/, "");
  after.forEach((i, k) => (shown[i] = needed[k] ?? FILLERS[tokens[i]]));
  const spare = whole.length - before.length;
  const front = before.map((i, k) =>
    k === 0 && spare > 0 ? whole.slice(0, spare + 1) : (whole[spare + k] ?? FILLERS[tokens[i]]),
  );
  before.forEach((i, k) => (shown[i] = !grouped ? front[k] : k === 0 ? withGroups(front.join("")) : ""));
  if (point < Infinity) shown[point] = before.length ? "." : `${whole}.`;
  return shown;
}

function literal(token: string): string | undefined {
  if (token[0] === "[") return CURRENCY.exec(token)?.[1];
  if (token.length > 1) return { '"': token.slice(1, -1), "\\": token[1], _: " " }[token[0]];
  return /[$€£¥%+\-/():,.!^&'~{}<>= acfijklopqrtuvwxz]/i.test(token) ? token : undefined;
}

function joined(tokens: readonly string[], shown: Shown, format: string): string {
  const pieces = tokens.map((token, i) => shown[i] ?? literal(token));
  const isFraction = tokens.includes("/") && tokens.some(isPlaceholder);
  if (isFraction || pieces.includes(undefined)) throw new Unsupported(`the number format "${format}"`);
  return pieces.join("");
}

/** A number in one of Excel's formats. Conditions, fractions and foreign dates are declined. */
export function formatNumber(value: number, format: string, calendar: Calendar): string {
  const sections = sectionsOf(format);
  const own = sections[value < 0 ? 1 : value === 0 ? 2 : 0];
  const tokens = own && !own.includes("@") ? own : sections[0];
  if (tokens.some(datePartOf)) return joined(tokens, formatDate(value, tokens, calendar), format);
  const shown = formatDigits(Math.abs(value), tokens);
  const general = numberToText(Math.abs(value));
  tokens.forEach((token, i) => {
    if (/^(@|general)$/i.test(token) && general.length < 12) shown[i] = general;
  });
  const isNegative = value < 0 && tokens === sections[0] && /[1-9]/.test(shown.join(""));
  return (isNegative ? "-" : "") + joined(tokens, shown, format);
}

/** A text in one of Excel's formats, which leaves it alone unless it has a section for texts. */
export function formatText(text: string, format: string): string {
  const sections = sectionsOf(format);
  const tokens = sections[3] ?? sections.find((section) => section.includes("@")) ?? ["@"];
  return joined(
    tokens,
    tokens.map((token) => (token === "@" ? text : undefined)),
    format,
  );
}
