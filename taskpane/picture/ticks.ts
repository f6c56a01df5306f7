import { scaleLinear } from "d3-scale";
import type { Axis, View } from "../../src/picture/view.js";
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
export function ticksFor(centre: number, half: number, count: number, label?: Scale["label"]): Ticks {
  const marksFrom = (origin: number, format: (value: number) => string, shortens = true) => {
    const middle = centre - origin;
    const scale = scaleLinear([middle - half, middle + half], [-1, 1]);
    const values = scale.ticks(count).length > 1 ? scale.ticks(count) : scale.ticks(2 * count);
    return values.map((value) => ({
      unit: scale(value),
      label: shortens ? compact(value, format) : format(value),
    }));
  };
  const own = label && marksFrom(0, label, false);
  const fits = own?.every((mark) => mark.label.length <= LONGEST);
  if (own && fits && new Set(own.map((mark) => mark.label)).size === own.length)
    return { origin: null, marks: own };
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
  const [size, letter] = Math.abs(value) >= 1e6 ? [1e6, "M"] : [1e3, "k"];
  const lettered = format(Number((value / size).toPrecision(15))) + letter;
  if (Math.abs(value) >= 1e5 && lettered.length <= LONGEST) return lettered;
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

/** An axis to draw. A sheared one also has a formula, such as "Advertising − 3.2 × Price". */
export interface Scale extends Pick<Axis, "centre" | "half"> {
  readonly name: string;
  readonly formula?: string;
  /** In the middle of a zoom, a formula's figures would only flicker. */
  readonly moving?: boolean;
  /** Labels a tick in its cell's own way, as for a percentage or a date. */
  readonly label?: (value: number) => string;
}

export function scaleOf(view: View, k: number, labels: readonly string[], label?: Scale["label"]): Scale {
  const { input, slopes, centre, half } = view[k];
  const terms = slopes.map((slope, j) => {
    const factor = Math.abs(slope) === 1 ? "" : `${formatNumber(Math.abs(slope), 17)} × `;
    return slope ? ` ${slope > 0 ? "−" : "+"} ${factor}${labels[view[j].input]}` : "";
  });
  const name = labels[input];
  return { centre, half, name, formula: slopes.some(Boolean) ? name + terms.join("") : undefined, label };
}

export interface Labelling {
  readonly title: string;
  /** Follows the title, and says what the ticks are measured from. */
  readonly from: string;
  readonly marks: Ticks["marks"];
}

/** An axis's ticks, and its title in `room` characters. A formula is given whole or not at all. */
export function labellingOf(
  { centre, half, name, formula, moving, label }: Scale,
  count: number,
  room: number,
): Labelling {
  const { origin, marks } = ticksFor(centre, half, count, formula ? undefined : label);
  const from = origin === null ? "" : `, from ${origin}`;
  if (!formula) return { title: shorten(name, room - from.length), from, marks };
  if (!moving && formula.length + from.length <= room) return { title: formula, from, marks };
  const slanted = ", from a slanted line";
  return {
    title: shorten(name, room - slanted.length),
    from: slanted,
    marks: ticksFor(0, half, count).marks,
  };
}

/** Whole powers of ten that span these positive values, and at most `count` of them to label. */
export function decadesFor(low: number, high: number, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.max(1, Math.ceil((last - first) / (count - 1)));
  const strides = Math.max(1, Math.ceil((last - first) / stride));
  return Array.from({ length: strides + 1 }, (_, i) => last - (strides - i) * stride);
}
