import { scaleLinear } from "d3-scale";
import type { View } from "../../src/picture/view.js";
import { formatNumber, formatSigned, shorten } from "../words/numbers.js";

export interface Ticks {
  /** What the labels are measured from; null where they are the values themselves. */
  readonly origin: string | null;
  /** Each tick's place, from −1 to 1, and its label. */
  readonly marks: readonly { readonly unit: number; readonly label: string }[];
}

/** The longest label that fits beside an axis. */
const LONGEST = 7;

/** About `count` ticks for centre ± half. Where their values would be long, they are offsets from a round one. */
export function ticksFor(centre: number, half: number, count: number): Ticks {
  const marksFrom = (origin: number, format: (value: number) => string) => {
    const middle = centre - origin;
    const scale = scaleLinear([middle - half, middle + half], [-1, 1]);
    const values = scale.ticks(count).length > 1 ? scale.ticks(count) : scale.ticks(2 * count);
    return values.map((value) => ({ unit: scale(value), label: compact(value, format) }));
  };
  const plain = marksFrom(0, (value) => formatNumber(value, 16));
  const holdsZero = Math.abs(centre) <= 4 * half;
  if (holdsZero || (plain.length > 1 && plain.every((mark) => mark.label.length <= LONGEST))) {
    return { origin: null, marks: plain };
  }
  const origin = roundestWithin(centre, half);
  return { origin: formatNumber(origin, 17), marks: marksFrom(origin, (value) => formatSigned(value, 4)) };
}

function compact(value: number, format: (value: number) => string): string {
  const text = format(value);
  if (text.length <= LONGEST) return text;
  const [mantissa, exponent] = Number(value.toPrecision(15)).toExponential().split("e");
  const short = `${format(Number(mantissa))}E${formatNumber(Number(exponent))}`;
  return mantissa.replace(/\D/g, "").length <= 2 ? short : text;
}

function roundestWithin(centre: number, half: number): number {
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(centre.toPrecision(digits));
    if (Math.abs(rounded - centre) <= half) return rounded;
  }
  return centre;
}

/** What an axis of a view measures, such as "Advertising − 3.2 × Price", in about so many characters. */
export function axisName(view: View, k: number, labels: readonly string[], room: number): string {
  const { input, slopes } = view[k];
  const terms = slopes.flatMap((slope, j) => {
    const factor = Math.abs(slope) === 1 ? "" : `${formatNumber(Math.abs(slope), 17)} × `;
    return slope ? [{ before: ` ${slope > 0 ? "−" : "+"} ${factor}`, input: view[j].input }] : [];
  });
  const parts = [{ before: "", input }, ...terms];
  const each = (room - parts.reduce((sum, part) => sum + part.before.length, 0)) / parts.length;
  return parts
    .map((part) => part.before + shorten(labels[part.input], Math.max(5, Math.floor(each))))
    .join("");
}

/** Whole powers of ten that span these positive values, and at most `count` of them to label. */
export function decadesFor(low: number, high: number, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.max(1, Math.ceil((last - first) / (count - 1)));
  const strides = Math.max(1, Math.ceil((last - first) / stride));
  return Array.from({ length: strides + 1 }, (_, i) => last - (strides - i) * stride);
}
