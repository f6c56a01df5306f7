import { MONTH_NAMES, type Calendar } from "../values/calendar.js";
import { VALUE } from "../values/scalar.js";
import { ensure } from "./declare.js";

const DAY_NAMES = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const UNIT_SECONDS: Partial<Record<string, number>> = { h: 3600, m: 60, s: 1 };

/** Which part of a date a format's token stands for: y, m, d, h, s, a for AM/PM, or "" for none. */
export function datePartOf(token: string): string {
  return /^(?:\[(?=[hms]+\])|(?=[ymdhs]|A.*P))(.)/i.exec(token)?.[1].toLowerCase() ?? "";
}

/** What each token of a date's format shows; undefined for those that are no part of a date. */
export function formatDate(
  serial: number,
  tokens: readonly string[],
  calendar: Calendar,
): (string | undefined)[] {
  ensure(calendar.has(serial), VALUE);
  const seconds = Math.round(serial * 86_400);
  const days = Math.floor(seconds / 86_400);
  const { year, month, day } = calendar.day(days);
  const hour = Math.floor(seconds / 3600) % 24;
  const parts = tokens.map(datePartOf);
  const isMinutes = (i: number) =>
    parts.slice(0, i).join("").endsWith("h") || parts.slice(i + 1).join("")[0] === "s";
  return tokens.map((token, i) => {
    const { length } = token;
    const padded = (n: number) => String(n).padStart(Math.min(length, 2), "0");
    const named = (name: string) => (length === 3 ? name.slice(0, 3) : name);
    const unit = token[0] === "[" && UNIT_SECONDS[parts[i]];
    if (unit) return String(Math.floor(seconds / unit)).padStart(length - 2, "0");
    switch (parts[i]) {
      case "y":
        return String(year).slice(length > 2 ? 0 : 2);
      case "m":
        if (length > 2) return length === 5 ? MONTH_NAMES[month - 1][0] : named(MONTH_NAMES[month - 1]);
        return padded(isMinutes(i) ? Math.floor(seconds / 60) % 60 : month);
      case "d":
        return length > 2 ? named(DAY_NAMES[calendar.weekday(days)]) : padded(day);
      case "h":
        return padded(parts.includes("a") ? hour % 12 || 12 : hour);
      case "s":
        return padded(seconds % 60);
      case "a":
        return (length === 3 ? token : "AM/PM").split("/")[Number(hour >= 12)];
    }
  });
}
