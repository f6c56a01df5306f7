import type { Cell } from "../formula/workbook/address.js";
import { Calendar } from "../formula/values/calendar.js";
import { textToDate } from "../formula/values/text-to-number.js";
import { quoted, type Viewpoint } from "./wording.js";

/** The zeros of scripts whose digits Unicode's compatibility forms leave alone. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];
const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|kr\.?|zł)`;
const AMOUNT = new RegExp(
  String.raw`^([+-]?) ?(${CURRENCY}?) ?([+-]?) ?([\d.,](?:[\d.,' ]*[\d.])?)(e[+-]?\d+)? ?(%|${CURRENCY})?$`,
  "iu",
);

/** Text without the differences that a reader doesn't see: odd spaces, wide forms and invisible marks. */
export function plain(text: string): string {
  if (/^[!-~]+( [!-~]+)*$/.test(text)) return text;
  return text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

function inLatinDigits(text: string): string {
  return text
    .replace(/[^\0-\x7f]/g, (character) => {
      const code = character.charCodeAt(0);
      const zero = ZEROS.find((zero) => code >= zero && code <= zero + 9);
      return zero ? String(code - zero) : character;
    })
    .replace(/[−–]/g, "-")
    .replace(/[’٬]/g, "'")
    .replace("٫", ".");
}

/** The digits as JavaScript writes them if `mark` is the decimal mark, or null if they can't be read so. */
function withDecimalMark(digits: string, mark: string): string | null {
  const [whole, fraction = "", ...more] = digits.split(mark);
  // Groups are threes or, as in India, twos before the last three.
  const grouped = /^[1-9]\d{0,2}(\D)(\d{3}\1)*\d{3}$|^[1-9]\d?(,\d{2})+,\d{3}$/.test(whole);
  const fits = !more.length && /^\d*$/.test(fraction) && (grouped || /^\d*$/.test(whole));
  return fits && (whole || fraction) ? `${whole.replace(/\D/g, "")}.${fraction}` : null;
}

/** Every number that the text may stand for: none for words, and two for "1,200". */
export function readingsOf(text: string, date1904 = false): number[] {
  // A raised 2 or a half would pass for digits once made plain.
  if (text.length > 60 || /\p{No}/u.test(text)) return [];
  const tidy = inLatinDigits(plain(text));
  if (/^\d{4}-\d\d-\d\d$/.test(tidy)) return [textToDate(tidy, Calendar.of(date1904)) ?? []].flat();
  const match = AMOUNT.exec(tidy.replace(/^\((.*)\)$/, "-$1"));
  if (!match || (match[1] && match[3])) return [];
  const [, sign, currency, innerSign, digits, exponent = "e0", suffix] = match;
  const power = Number(exponent.slice(1)) - (suffix === "%" ? 2 : 0);
  const readings = [".", ","].flatMap((mark) => withDecimalMark(digits, mark) ?? []);
  // No one writes $1,200 for a dollar and twenty cents.
  if (readings.length === 2 && /^[$£¥₹]$/.test(currency) && digits.includes(",")) readings.pop();
  const numbers = readings.map((reading) => Number(`${sign}${innerSign}${reading}e${power}`) + 0);
  return [...new Set(numbers)].filter(Number.isFinite);
}

/** The one number that a cell's text stands for. */
export function numberInText(text: string, cell: Cell, from: Viewpoint): number {
  const readings = readingsOf(text, from.workbook.settings.date1904);
  if (readings.length === 1) return readings[0];
  const fault = readings.length ? `which could mean ${readings.join(" or ")}` : "where a number is needed";
  throw from.refusal(cell, `holds the text ${quoted(text)}, ${fault}. Type it as a number.`);
}
