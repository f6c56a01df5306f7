import type { Calendar, Day } from "../values/calendar.js";
import { ensure } from "./declare.js";

/** The conventions that the `basis` argument numbers. */
export const US_30_360 = 0;
export const ACTUAL = 1;
export const ACTUAL_365 = 3;
const EUROPEAN_30_360 = 4;

export const isMonthEnd = (calendar: Calendar, { year, month, day }: Day): boolean =>
  day === calendar.daysInMonth(year, month);

/** The same day so many months on, or the month's last if it has no such day or `toEnd` is set. */
export function addMonths(calendar: Calendar, serial: number, months: number, toEnd = false): number {
  const { year, month, day } = calendar.day(serial);
  const length = calendar.daysInMonth(year, month + months);
  return calendar.serial(year, month + months, toEnd ? length : Math.min(day, length));
}

/** Days in months of 30. DAYS360's US rule differs from that of the finance functions at February's end. */
export function days360(
  calendar: Calendar,
  from: number,
  to: number,
  rule: "european" | "us" | "bond",
): number {
  const [start, end] = [calendar.day(from), calendar.day(to)];
  const endsFebruary = (day: Day) => rule !== "european" && day.month === 2 && isMonthEnd(calendar, day);
  const first = endsFebruary(start) ? 30 : Math.min(start.day, 30);
  const shortensEnd = rule === "european" || (rule === "us" ? first : start.day) >= 30;
  let last = shortensEnd ? Math.min(end.day, 30) : end.day;
  if (rule === "bond" && endsFebruary(start) && endsFebruary(end)) last = 30;
  return (end.year - start.year) * 360 + (end.month - start.month) * 30 + last - first;
}

export function daysBetween(calendar: Calendar, from: number, to: number, basis: number): number {
  if (basis === US_30_360) return days360(calendar, from, to, "bond");
  return basis === EUROPEAN_30_360 ? days360(calendar, from, to, "european") : to - from;
}

/** Over more than a year, the mean length of the years touched; within one, 366 if it may hold a leap day. */
function actualYear(calendar: Calendar, from: number, to: number): number {
  const [first, last] = [calendar.day(from).year, calendar.day(to).year];
  if (first === last || to > addMonths(calendar, from, 12)) {
    return (calendar.serial(last + 1, 1, 1) - calendar.serial(first, 1, 1)) / (last - first + 1);
  }
  const holdsLeapDay = (year: number) =>
    calendar.daysInMonth(year, 2) === 29 &&
    from <= calendar.serial(year, 2, 29) &&
    calendar.serial(year, 2, 29) <= to;
  return holdsLeapDay(first) || holdsLeapDay(last) ? 366 : 365;
}

export function yearFraction(calendar: Calendar, from: number, to: number, basis: number): number {
  ensure(basis >= 0 && basis <= 4);
  const year = basis === ACTUAL ? actualYear(calendar, from, to) : basis === ACTUAL_365 ? 365 : 360;
  return daysBetween(calendar, from, to, basis) / year;
}
