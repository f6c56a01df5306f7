import { spend } from "../evaluate/budget.js";
import type { Calendar, Day } from "../values/calendar.js";
import type { Grid } from "../values/grid.js";
import { textToDate } from "../values/text-to-number.js";
import { Unsupported } from "../unsupported.js";
import { VALUE } from "../values/scalar.js";
import { addMonths, days360, yearFraction } from "./day-counts.js";
import { declare, ensure, STRICT } from "./declare.js";
import { strictNumbers } from "./lists.js";
import type { Sought } from "./search.js";

const DAY_SECONDS = 86_400;

const within = (calendar: Calendar, serial: number) => (calendar.has(serial) ? serial : NaN);
const datePart = (part: keyof Day) =>
  declare("context date", ({ calendar }, serial) => calendar.day(serial)[part]);

function timePart(seconds: number, count: number) {
  return declare(
    "context number",
    ({ calendar }, serial) =>
      Math.floor(Math.round((within(calendar, serial) % 1) * DAY_SECONDS) / seconds) % count,
  );
}

function ofDateText(part: (serial: number) => number) {
  return declare("context scalar", ({ calendar }, text) => {
    const serial = typeof text === "string" ? textToDate(text.trim(), calendar) : undefined;
    return serial === undefined ? VALUE : part(serial);
  });
}

function now(calendar: Calendar): number {
  const time = new Date();
  const seconds = time.getHours() * 3600 + time.getMinutes() * 60 + time.getSeconds();
  return calendar.serial(time.getFullYear(), time.getMonth() + 1, time.getDate()) + seconds / DAY_SECONDS;
}

/** How many days into its week a day is, where the code says which day starts the week. */
function daysIntoWeek(calendar: Calendar, serial: number, code: number): number {
  ensure(code === 1 || code === 2 || (code >= 11 && code <= 17));
  return (calendar.weekday(serial) + 14 - (code > 10 ? code - 10 : code - 1)) % 7;
}

function isoWeek(calendar: Calendar, serial: number): number {
  const thursday = serial - daysIntoWeek(calendar, serial, 2) + 3;
  return Math.floor((thursday - calendar.serial(calendar.day(thursday).year, 1, 1)) / 7) + 1;
}

function weekNumber(calendar: Calendar, serial: number, code: number): number {
  if (code === 21) return isoWeek(calendar, serial);
  const newYear = calendar.serial(calendar.day(serial).year, 1, 1);
  return Math.floor((serial - newYear + daysIntoWeek(calendar, newYear, code)) / 7) + 1;
}

function dateDifference(calendar: Calendar, from: number, to: number, unit: string): number {
  ensure(from <= to);
  const [start, end] = [calendar.day(from), calendar.day(to)];
  const months = (end.year - start.year) * 12 + end.month - start.month - Number(end.day < start.day);
  const years = Math.floor(months / 12);
  const sinceMonths = (count: number) => to - calendar.serial(start.year, start.month + count, start.day);
  const inFirstYear =
    calendar.serial(start.year + Number(end.year > start.year + years), end.month, end.day) - from;
  if (unit.toUpperCase() === "YD" && inFirstYear !== sinceMonths(12 * years)) {
    throw new Unsupported('DATEDIF\'s "YD" where a leap day leaves the answer in doubt');
  }
  const results = {
    Y: years,
    M: months,
    D: to - from,
    YM: months % 12,
    MD: sinceMonths(months),
    YD: inFirstYear,
  };
  return results[unit.toUpperCase() as keyof typeof results] ?? NaN;
}

/** A test of working days. The weekend is a code, or seven flags from Monday on. */
function workingDays(calendar: Calendar, weekend: Sought = 1, holidays?: Grid): (serial: number) => boolean {
  const closed = new Set(holidays && strictNumbers(holidays, calendar).map(Math.floor));
  const code = Math.trunc(Number(weekend));
  if (typeof weekend === "string") ensure(/^[01]{7}$/.test(weekend), VALUE);
  else ensure(code % 10 >= 1 && code % 10 <= 7 && code < 20);
  const isOff = (day: number) => {
    if (typeof weekend === "string") return weekend[(day + 6) % 7] === "1";
    return code > 10 ? day === code - 11 : day === code - 1 || day === (code + 5) % 7;
  };
  return (serial) => !isOff(calendar.weekday(serial)) && !closed.has(serial);
}

function countWorkdays(from: number, to: number, isWorking: (serial: number) => boolean): number {
  spend(Math.abs(to - from));
  let count = 0;
  for (let day = Math.min(from, to); day <= Math.max(from, to); day++) count += Number(isWorking(day));
  return from <= to ? count : -count;
}

function addWorkdays(
  calendar: Calendar,
  from: number,
  count: number,
  isWorking: (serial: number) => boolean,
): number {
  let day = from;
  for (let left = Math.abs(count); left > 0; left -= Number(isWorking(day))) {
    ensure(calendar.has((day += Math.sign(count))));
    spend(1);
  }
  return day;
}

function monthsOn(toEnd: boolean) {
  return declare(
    "context date integer",
    ({ calendar }, serial, months) => within(calendar, addMonths(calendar, serial, months, toEnd)),
    STRICT,
  );
}

export const DATES = {
  DATE: declare("context number number number", ({ calendar }, ...parts) => {
    const [year, month, day] = parts.map(Math.floor);
    ensure(year >= 0 && year <= 9999);
    return within(calendar, calendar.serial(year < 1900 ? year + 1900 : year, month, day));
  }),
  TIME: declare("integer integer integer", (hours, minutes, seconds) => {
    const total = hours * 3600 + minutes * 60 + seconds;
    ensure(total >= 0 && Math.max(hours, minutes, seconds) < 32_768);
    return (total % DAY_SECONDS) / DAY_SECONDS;
  }),
  DATEVALUE: ofDateText(Math.floor),
  TIMEVALUE: ofDateText((serial) => serial % 1),
  TODAY: declare("context", ({ calendar }) => Math.floor(now(calendar))),
  NOW: declare("context", ({ calendar }) => now(calendar), { volatile: true }),
  YEAR: datePart("year"),
  MONTH: datePart("month"),
  DAY: datePart("day"),
  HOUR: timePart(3600, 24),
  MINUTE: timePart(60, 60),
  SECOND: timePart(1, 60),
  WEEKDAY: declare("context date integer?", ({ calendar }, serial, code = 1) =>
    code === 3 ? daysIntoWeek(calendar, serial, 2) : daysIntoWeek(calendar, serial, code) + 1,
  ),
  WEEKNUM: declare(
    "context date integer?",
    ({ calendar }, serial, code = 1) => weekNumber(calendar, serial, code),
    STRICT,
  ),
  ISOWEEKNUM: declare("context date", ({ calendar }, serial) => isoWeek(calendar, serial)),
  EDATE: monthsOn(false),
  EOMONTH: monthsOn(true),
  DAYS: declare("date date", (to, from) => to - from),
  DAYS360: declare("context date date logical?", ({ calendar }, from, to, isEuropean) =>
    days360(calendar, from, to, isEuropean ? "european" : "us"),
  ),
  DATEDIF: declare("context date date text", ({ calendar }, ...args) => dateDifference(calendar, ...args)),
  YEARFRAC: declare(
    "context date date integer?",
    ({ calendar }, from, to, basis = 0) =>
      yearFraction(calendar, Math.min(from, to), Math.max(from, to), basis),
    STRICT,
  ),
  NETWORKDAYS: declare(
    "context date date array?",
    ({ calendar }, from, to, holidays) => countWorkdays(from, to, workingDays(calendar, 1, holidays)),
    STRICT,
  ),
  "NETWORKDAYS.INTL": declare(
    "context date date scalar? array?",
    ({ calendar }, from, to, ...daysOff) => countWorkdays(from, to, workingDays(calendar, ...daysOff)),
    STRICT,
  ),
  WORKDAY: declare(
    "context date number array?",
    ({ calendar }, from, count, holidays) =>
      addWorkdays(calendar, from, Math.floor(count), workingDays(calendar, 1, holidays)),
    STRICT,
  ),
  "WORKDAY.INTL": declare(
    "context date integer scalar? array?",
    ({ calendar }, from, count, weekend, holidays) =>
      weekend === "1111111"
        ? VALUE
        : addWorkdays(calendar, from, count, workingDays(calendar, weekend, holidays)),
    STRICT,
  ),
};
