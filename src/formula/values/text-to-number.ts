import { Calendar, MONTH_NAMES } from "./calendar.js";
import { Unsupported } from "../unsupported.js";

const DECIMAL = /^([+-]?) *[$€]? *([+-]?)((?:\d+(?:,\d{3,})*(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) *(%?)$/i;
const FRACTION = /^(-?)(\d+) (\d+)\/(\d+)$/;
const TIME =
  /(?:^| +)(\d{1,4})(?::(\d{1,4})(?::(\d{1,4}(?:\.\d+)?))?|(?= [AP]M?$| ?[AP]M$)) ?(?:([AP])M?)?$/i;

function readDecimal(text: string): number | undefined {
  const inBrackets = /^\([^+-]*\)$/.test(text);
  const match = DECIMAL.exec(inBrackets ? text.slice(1, -1) : text);
  if (!match || (match[1] && match[2])) return undefined;
  const size = Number(match[3].replaceAll(",", "")) / (match[4] ? 100 : 1);
  if (!Number.isFinite(size)) return undefined;
  return inBrackets || match[1] + match[2] === "-" ? 0 - size : size;
}

function readFraction(text: string): number | undefined {
  const match = FRACTION.exec(text);
  if (!match || Number(match[4]) === 0) return undefined;
  return (match[1] ? -1 : 1) * (Number(match[2]) + Number(match[3]) / Number(match[4]));
}

function monthNamed(word: string): number {
  const start = word.toLowerCase();
  return word.length < 3 ? 0 : MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(start)) + 1;
}

function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 30 ? 2000 : 1900);
}

/** The year, month and day of a date whose parts may be in any of the orders that Excel reads in English. */
function orderDate(parts: string[], text: string): number[] | undefined {
  const named = parts.findIndex((part) => monthNamed(part) > 0);
  const digits = parts.filter((part) => /^\d{1,4}$/.test(part));
  if (digits.length + (named < 0 ? 0 : 1) !== parts.length || (named < 0 && text.includes(" ")))
    return undefined;
  const [first, second, third] = digits.map(Number);
  if (parts.length === 2) {
    const year = digits.find((part) => part.length === 4);
    if (year) return [Number(year), named < 0 ? Math.min(first, second) : monthNamed(parts[named]), 1];
    if (named < 0 && Math.min(first, second) > 12) return undefined;
    throw new Unsupported(`the text "${text}" as a date, which has no year`);
  }
  if (named >= 0) {
    const month = monthNamed(parts[named]);
    return digits[0].length === 4 ? [first, month, second] : [fullYear(digits[1]), month, first];
  }
  return digits[0].length === 4 ? [first, second, third] : [fullYear(digits[2]), first, second];
}

function readDate(text: string, calendar: Calendar): number | undefined {
  const spaced = text.trimEnd().replace(/\d(?=[a-z]{3})|[a-z]{3}(?=\d)/gi, "$& ");
  const parts = spaced.split(/ *[/-] *|, +| +/);
  const date = parts.length === 2 || parts.length === 3 ? orderDate(parts, text.trimEnd()) : undefined;
  if (!date) return undefined;
  const [year, month, day] = date;
  if (year < 1900 || month < 1 || month > 12 || day < 1 || day > calendar.daysInMonth(year, month))
    return undefined;
  const serial = calendar.serial(year, month, day);
  return calendar.has(serial) ? serial : undefined;
}

/** The serial number of a date, a time of day, or both. */
export function textToDate(text: string, calendar: Calendar): number | undefined {
  if (text.length > 255 || text.startsWith(" ")) return undefined;
  const time = TIME.exec(text);
  if (!time) return readDate(text, calendar);
  const [hours, minutes, seconds] = time.slice(1, 4).map((part) => Number(part ?? 0));
  if (time[4] && hours > 12) return undefined;
  const hour = time[4] ? (hours % 12) + (time[4].toUpperCase() === "P" ? 12 : 0) : hours;
  const date = time.index === 0 ? 0 : readDate(text.slice(0, time.index), calendar);
  return date === undefined ? undefined : date + (hour * 3600 + minutes * 60 + seconds) / 86_400;
}

/** The number that Excel, set to US English, takes a text for in arithmetic. */
export function textToNumber(text: string, calendar = Calendar.of(false)): number | undefined {
  if (text.length > 255 || !/\d/.test(text)) return undefined;
  const bare = text.replace(/^ +| +$/g, "");
  return readDecimal(bare) ?? readFraction(bare) ?? textToDate(text, calendar);
}
