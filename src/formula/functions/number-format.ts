import { MONTH_NAMES, type Calendar } from "../calendar.js";
import { numberToText } from "../coerce.js";
import { Unsupported } from "../unsupported.js";
import { VALUE } from "../values.js";
import { roundTo } from "./arithmetic.js";
import { ensure } from "./declare.js";

const DAY_NAMES = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const TOKEN = /"[^"]*"|[\\_].|AM\/PM|y+|m+|d+|h+|s+|[#0][#0,]*(?:\.[#0]*)?(?:E\+0+)?|\.[#0]+|[^]/gi;

const isDigits = (token: string) => /^\.?[#0]/.test(token);
const isDatePart = (token: string) => /^([ymdhs]|AM\/PM)/i.test(token);

/** A number's size with so many decimals, which Excel fills with zeros after 15 digits. */
export function fixedDigits(value: number, decimals: number, grouped: boolean): string {
  const [mantissa, exponent] = Math.abs(roundTo(value, decimals)).toExponential(14).split("e");
  const point = Math.max(Number(exponent), 0) + 1;
  const digits = ("0".repeat(Math.max(-Number(exponent), 0)) + mantissa.replace(".", "")).padEnd(
    point + decimals,
    "0",
  );
  const whole = grouped ? digits.slice(0, point).replace(/\B(?=(\d{3})+$)/g, ",") : digits.slice(0, point);
  return decimals > 0 ? `${whole}.${digits.slice(point, point + decimals)}` : whole;
}

function formatDigits(size: number, pattern: string): string {
  const [mantissa, exponentPattern] = pattern.split(/E\+/i);
  if (exponentPattern) {
    const rounded = roundTo(
      size,
      Math.max(mantissa.length - 2, 0) - Number(size.toExponential().split("e")[1]),
    );
    const [digits, exponent] = rounded.toExponential(14).split("e");
    return `${formatDigits(Number(digits), mantissa)}E${exponent[0]}${exponent.slice(1).padStart(exponentPattern.length, "0")}`;
  }
  const [wholePattern, decimalPattern] = mantissa.split(".");
  const zeros = (part: string) => part.replace(/[^0]/g, "").length;
  const [whole, decimals = ""] = fixedDigits(
    size,
    decimalPattern?.length ?? 0,
    wholePattern.includes(","),
  ).split(".");
  const front = whole.replace(/^0$/, "").padStart(zeros(wholePattern), "0");
  return decimalPattern === undefined
    ? front
    : `${front}.${decimals.replace(/0+$/, "").padEnd(zeros(decimalPattern), "0")}`;
}

function formatDate(serial: number, tokens: string[], calendar: Calendar): (string | undefined)[] {
  ensure(calendar.has(serial), VALUE);
  const seconds = Math.round(serial * 86_400);
  const days = Math.floor(seconds / 86_400);
  const { year, month, day } = calendar.day(days);
  const hour = Math.floor(seconds / 3600) % 24;
  const kinds = tokens.map((token) => (isDatePart(token) ? token[0].toLowerCase() : ""));
  return tokens.map(({ length }, i) => {
    const two = (n: number) => String(n).padStart(Math.min(length, 2), "0");
    const named = (name: string) => (length === 3 ? name.slice(0, 3) : name);
    const isMinutes =
      kinds.slice(0, i).join("").endsWith("h") ||
      kinds
        .slice(i + 1)
        .join("")
        .startsWith("s");
    switch (kinds[i]) {
      case "y":
        return String(year).slice(length > 2 ? 0 : 2);
      case "m":
        if (length > 2) return length === 5 ? MONTH_NAMES[month - 1][0] : named(MONTH_NAMES[month - 1]);
        return two(isMinutes ? Math.floor(seconds / 60) % 60 : month);
      case "d":
        return length > 2 ? named(DAY_NAMES[calendar.weekday(days)]) : two(day);
      case "h":
        return two(kinds.includes("a") ? hour % 12 || 12 : hour);
      case "s":
        return two(seconds % 60);
      case "a":
        return hour < 12 ? "AM" : "PM";
    }
  });
}

function literal(token: string): string | undefined {
  if (token.length > 1) return { '"': token.slice(1, -1), "\\": token[1], _: " " }[token[0]];
  return "$€£¥%+-/():,.!^&'~{}<>= x".includes(token) ? token : undefined;
}

/** TEXT's everyday formats: fixed, grouped, percent, scientific, dates and times. The rest is declined. */
export function formatNumber(value: number, format: string, calendar: Calendar): string {
  ensure(format.length <= 255, VALUE);
  if (/^(@|general)$/i.test(format) && (format === "@" || numberToText(value).length < 12))
    return numberToText(value);
  const sections = format.split(";");
  const chosen = value < 0 ? 1 : value === 0 ? 2 : 0;
  const tokens: string[] = (sections[chosen] ?? sections[0]).match(TOKEN) ?? [];
  const patterns = tokens.filter(isDigits);
  const isDate = tokens.some(isDatePart);
  const size = Math.abs(value) * 100 ** tokens.filter((token) => token === "%").length;
  ensure(Number.isFinite(size), VALUE);
  const parts = isDate
    ? formatDate(value, tokens, calendar)
    : tokens.map((token) => (isDigits(token) ? formatDigits(size, token) : undefined));
  const shown = tokens.map((token, i) => parts[i] ?? literal(token));
  const isPlain = (pattern: string) => /^(#[#,]*0+|[#,]*#|0*)(\.0*#*)?$|^0(\.0+)?E\+0+$/i.test(pattern);
  const hasOddPattern =
    patterns.length > Number(!isDate) ||
    !patterns.every(isPlain) ||
    (patterns.length && tokens.includes(","));
  if (shown.includes(undefined) || hasOddPattern) throw new Unsupported(`the number format "${format}"`);
  const isNegative = value < 0 && sections.length === 1 && /[1-9]/.test(parts.join(""));
  return (isNegative ? "-" : "") + shown.join("");
}
