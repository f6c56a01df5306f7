import { spend } from "../evaluate/budget.js";
import { toText } from "../values/coerce.js";
import { forEachValue, unlessError } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import type { Value } from "../evaluate/value.js";
import { forEachPlace, Grid } from "../values/grid.js";
import { MAX_TEXT_LENGTH } from "../values/value-operators.js";
import { textToNumber } from "../values/text-to-number.js";
import { Unsupported } from "../unsupported.js";
import { ErrorValue, NA, VALUE, type Scalar } from "../values/scalar.js";
import { roundTo } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { fixedDigits, formatNumber, formatText } from "./number-format.js";
import { wildcardTest } from "./wildcards.js";

/** What Windows' Western code page has from 128 to 159. Elsewhere it agrees with Unicode. */
const WESTERN = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export const textOf = (value: Scalar): string => unlessError(toText(value));
const ofText = (calculate: (text: string) => Scalar) => declare("text", calculate);
/** Excel never lengthens a text to change its case, as ß to SS would. */
const upper = (text: string) => text.replace(/[^ß]+/g, (run) => run.toUpperCase());

function join(texts: readonly string[], separators: readonly string[] = [""]): string {
  return texts.reduce((joined, text, i) => {
    ensure(joined.length <= MAX_TEXT_LENGTH, VALUE);
    return i === 0 ? text : joined + separators[(i - 1) % separators.length] + text;
  }, "");
}

function concatenate(context: Context, values: Value[]): string {
  const texts: string[] = [];
  const add = (value: Scalar, count: number) =>
    texts.push(textOf(value).repeat(Math.min(count, MAX_TEXT_LENGTH + 1)));
  for (const value of values)
    if (!forEachValue(value, context, add)) add(context.reader.one(value, context.site.home), 1);
  return join(texts);
}

function joinWith(separators: Grid, skipsEmpty: boolean, grids: Grid[]): string {
  const texts: string[] = [];
  for (const grid of grids) {
    forEachPlace([grid], (row, column, count) => {
      const text = textOf(grid.at(row, column));
      if (!text && skipsEmpty) return;
      ensure(count === 1, VALUE);
      texts.push(text);
    });
  }
  return join(texts, separators.values().map(textOf));
}

function finder(indexOf: (sought: string, text: string, from: number) => number) {
  return declare("text text integer?", (sought, text, start = 1) => {
    ensure(start >= 1 && start <= text.length + 1, VALUE);
    return indexOf(sought, text, start - 1) + 1 || VALUE;
  });
}

function search(sought: string, text: string, from: number): number {
  if (!/[*?~]/.test(sought)) return text.toLowerCase().indexOf(sought.toLowerCase(), from);
  const matches = wildcardTest(`${sought.replace(/(^|[^~])~$/, "$1")}*`);
  for (let at = from; at <= text.length; at++) {
    spend(text.length - at);
    if (matches(text.slice(at))) return at;
  }
  return -1;
}

/** Where instances are counted, they may overlap. */
function substitute(text: string, old: string, replacement: string, instance?: number): string {
  ensure((instance ?? 1) >= 1, VALUE);
  if (!old) return text;
  if (instance === undefined) return join(text.split(old), [replacement]);
  let at = text.indexOf(old);
  while (at >= 0 && --instance > 0) at = text.indexOf(old, at + 1);
  return at < 0 ? text : text.slice(0, at) + replacement + text.slice(at + old.length);
}

function character(point: number): string {
  ensure(point >= 1 && point <= 0x10ffff, VALUE);
  ensure(point < 0xd800 || point > 0xdfff, NA);
  return String.fromCodePoint(point);
}

/** A value as VALUETOTEXT and ARRAYTOTEXT write it. Form 1 puts texts in quotes. */
function written(value: Scalar, form = 0): string {
  ensure(form === 0 || form === 1, VALUE);
  if (value instanceof ErrorValue) return value.code;
  return form && typeof value === "string" ? `"${value.replaceAll('"', '""')}"` : textOf(value);
}

function arrayToText(grid: Grid, form = 0): string {
  const texts = grid.values().map((value) => written(value, form));
  if (!form) return join(texts, [", "]);
  return `{${join(texts, [...",".repeat(grid.columns - 1), ";"])}}`;
}

function numberValue(text: string, point = ".", group = point[0] === "," ? "." : ","): number | ErrorValue {
  const [whole, ...decimals] = text.replace(/\s/g, "").split(point[0]);
  ensure(point && point[0] !== group[0] && decimals.length < 2 && !decimals[0]?.includes(group[0]), VALUE);
  const plain = [whole.split(group[0]).join(""), ...decimals].join(".");
  const bare = plain.replace(/%+$/, "");
  const number = plain ? textToNumber(bare) : 0;
  return number === undefined ? VALUE : number / 100 ** (plain.length - bare.length);
}

function fixed(
  value: number,
  decimals: number,
  grouped: boolean,
  signed: (digits: string, isNegative: boolean) => string,
) {
  return decimals > 127 ? VALUE : signed(fixedDigits(value, decimals, grouped), roundTo(value, decimals) < 0);
}

function code(text: string): number | ErrorValue {
  if (!text) return VALUE;
  if (WESTERN.includes(text[0])) return 128 + WESTERN.indexOf(text[0]);
  if (text.charCodeAt(0) > 255) throw new Unsupported("CODE of a character outside the Western alphabet");
  return text.charCodeAt(0);
}

export const TEXT = {
  LEN: ofText((text) => text.length),
  LOWER: ofText((text) => text.toLowerCase()),
  UPPER: ofText(upper),
  PROPER: ofText((text) => text.replace(/\p{L}+/gu, (word) => upper(word[0]) + word.slice(1).toLowerCase())),
  TRIM: ofText((text) => text.split(" ").filter(Boolean).join(" ")),
  CLEAN: ofText((text) => text.replace(/[^ -\uffff]/g, "")),
  CODE: ofText(code),
  UNICODE: ofText((text) => text.codePointAt(0) ?? VALUE),
  CHAR: declare("integer", (n) => (n < 1 || n > 255 ? VALUE : (WESTERN[n - 128] ?? String.fromCharCode(n))), {
    givesOther: true,
  }),
  UNICHAR: declare("integer", character, { givesOther: true }),
  EXACT: declare("text text", (a, b) => a === b),
  LEFT: declare("text number?", (text, count = 1) => (count < 0 ? VALUE : text.slice(0, count))),
  RIGHT: declare("text number?", (text, count = 1) =>
    count < 0 ? VALUE : text.substring(text.length - Math.trunc(count)),
  ),
  MID: declare("text integer number", (text, start, count) =>
    start < 1 || count < 0 ? VALUE : text.slice(start - 1, start - 1 + count),
  ),
  REPLACE: declare("text integer number text", (text, start, count, replacement) =>
    start < 1 || count < 0 ? VALUE : text.slice(0, start - 1) + replacement + text.slice(start - 1 + count),
  ),
  SUBSTITUTE: declare("text text text integer?", substitute),
  REPT: declare("text number", (text, count) =>
    count < 0 || text.length * Math.trunc(count) > MAX_TEXT_LENGTH ? VALUE : text && text.repeat(count),
  ),
  FIND: finder((sought, text, from) => text.indexOf(sought, from)),
  SEARCH: finder(search),
  CONCATENATE: declare("...text", join),
  CONCAT: declare("context ...value", concatenate),
  TEXTJOIN: declare("grid logical?? ...grid", (separators, skipsEmpty = true, grids) =>
    joinWith(separators, skipsEmpty, grids),
  ),
  T: declare("context value", ({ reader }, value) => {
    const textIn = (item: Scalar) => (typeof item === "string" || item instanceof ErrorValue ? item : "");
    return value instanceof Grid ? value.map(textIn) : textIn(reader.grid(value).at(0, 0));
  }),
  VALUE: declare("context scalar", ({ calendar }, value) =>
    typeof value === "string"
      ? (textToNumber(value, calendar) ?? VALUE)
      : typeof value === "boolean"
        ? VALUE
        : (value ?? 0),
  ),
  VALUETOTEXT: declare("any integer?", written),
  ARRAYTOTEXT: declare("array integer?", arrayToText),
  NUMBERVALUE: declare("text text?? text??", numberValue),
  TEXT: declare("context scalar text", ({ calendar }, value, format) => {
    const number = typeof value === "string" ? textToNumber(value, calendar) : (value ?? 0);
    return typeof number === "number"
      ? formatNumber(number, format, calendar)
      : formatText(textOf(value), format);
  }),
  FIXED: declare(
    "number integer?? logical?",
    (value, decimals = 2, plain = false) =>
      fixed(value, decimals, !plain, (digits, minus) => (minus ? `-${digits}` : digits)),
    { givesOther: true },
  ),
  DOLLAR: declare(
    "number integer??",
    (value, decimals = 2) =>
      fixed(value, decimals, true, (digits, minus) => (minus ? `($${digits})` : `$${digits}`)),
    { givesOther: true },
  ),
};
