const MINUS = "−";
const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 20 });

/** A number to so many significant digits, in Excel's E notation where it is very large or small. */
export function formatNumber(value: number, digits = 9, large = 1e12): string {
  if (value === 0) return "0";
  const rounded = Number(value.toPrecision(Math.min(digits, 17)));
  const size = Math.abs(rounded);
  const text =
    size < 1e-4 || size >= large
      ? size.toExponential().replace("e+", "E").replace("e", "E")
      : size >= 10_000
        ? GROUPED.format(size)
        : String(size);
  return `${rounded < 0 ? "-" : ""}${text}`.replaceAll("-", MINUS);
}

export const formatSigned = (value: number, digits?: number): string =>
  `${value > 0 ? "+" : ""}${formatNumber(value, digits)}`;

/** A size to two digits, in few characters. */
export const formatShort = (value: number): string => formatNumber(value, 2, 1e5);

/** A gap is a promise, so it is never rounded down. */
export function formatGap(gap: number): string {
  if (gap <= 0) return "0";
  const nearest = Number(gap.toPrecision(2));
  const lastPlace = 10 ** (Math.floor(Math.log10(gap)) - 1);
  return formatNumber(nearest < gap ? nearest + lastPlace : nearest, 2);
}

/** A value with enough digits to show a change of the given size. */
export function formatWithin(value: number, change: number): string {
  const digits = Math.ceil(Math.log10(Math.abs(value) / change)) + 2;
  return formatNumber(value, Number.isFinite(digits) ? Math.max(3, Math.min(15, digits)) : 9);
}

export const formatCount = (count: number): string => GROUPED.format(count);

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : noun.endsWith("x") ? "es" : "s"}`;

export const formatDuration = (milliseconds: number): string =>
  milliseconds < 1000 ? `${formatNumber(milliseconds, 2)} ms` : `${formatNumber(milliseconds / 1000, 2)} s`;

/** Text cut to so many characters, with an ellipsis if any were lost. */
export function shorten(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most
    ? text
    : `${characters
        .slice(0, Math.max(1, most - 1))
        .join("")
        .trimEnd()}…`;
}

/** A share as a percentage of two digits, or of three where two would say "all". */
export function formatShare(share: number): string {
  if (share > 0 && share < 1e-5) return "under 0.001%";
  return `${formatNumber(100 * share, share >= 0.995 ? 3 : 2)}%`;
}
