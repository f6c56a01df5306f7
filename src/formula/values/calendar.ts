/** A day of Excel's calendar, which has a 29 February 1900 and a 0 January 1900. Months count from 1. */
export interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const DAY_MILLISECONDS = 86_400_000;
const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_1904 = 1462;
const SERIAL_OF_10000 = 2_958_466;
const FALSE_LEAP_DAY = 60;

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

/** Converts between days and the serial numbers of one of Excel's two date systems. */
export class Calendar {
  private static readonly from1900 = new Calendar(0);
  private static readonly from1904 = new Calendar(SERIAL_OF_1904);

  private constructor(private readonly shift: number) {}

  static of(date1904: boolean): Calendar {
    return date1904 ? Calendar.from1904 : Calendar.from1900;
  }

  has(serial: number): boolean {
    return serial >= 0 && serial + this.shift < SERIAL_OF_10000;
  }

  /** Months and days past their ends carry over. */
  serial(year: number, month: number, day: number): number {
    const first = Date.UTC(year, month - 1, 1) / DAY_MILLISECONDS + SERIAL_OF_1970;
    return (first <= FALSE_LEAP_DAY ? first - 1 : first) + day - 1 - this.shift;
  }

  day(serial: number): Day {
    const whole = Math.floor(serial) + this.shift;
    if (whole === 0) return { year: 1900, month: 1, day: 0 };
    if (whole === FALSE_LEAP_DAY) return { year: 1900, month: 2, day: 29 };
    const date = new Date((whole + (whole < FALSE_LEAP_DAY ? 1 : 0) - SERIAL_OF_1970) * DAY_MILLISECONDS);
    return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
  }

  /** 0 for Sunday to 6 for Saturday. */
  weekday(serial: number): number {
    return (Math.floor(serial) + this.shift + 6) % 7;
  }

  daysInMonth(year: number, month: number): number {
    return this.serial(year, month + 1, 1) - this.serial(year, month, 1);
  }
}
