import { scaleLinear } from "d3-scale";
import { Refusal } from "../../src/formula/refusal.js";

const ABOUT_SO_MANY = 10;

function endOf(text: string, name: string, otherwise: number): number {
  const typed = text.trim().replace("−", "-");
  if (!typed) return otherwise;
  const value = typed.endsWith("%") ? Number(typed.slice(0, -1)) / 100 : Number(typed);
  if (!Number.isFinite(value)) throw new Refusal(`“${name}” must be a plain number, such as 1200 or 15%.`);
  return value;
}

/** Round values that span what was typed. An end that is left blank lies half the present value away. */
export function valuesToTry(now: number, fromText: string, toText: string): number[] {
  const reach = Math.abs(now) / 2;
  const from = endOf(fromText, "From", now - reach);
  const to = endOf(toText, "To", now + (reach || 1));
  if (!(from < to)) throw new Refusal("“From” must be less than “To”.");
  const scale = scaleLinear([from, to], [0, 1]).nice(ABOUT_SO_MANY);
  // A whole number may be a count, which has no halves.
  const isCount = Number.isInteger(now) && Math.abs(now) >= 4 && to - from >= 3;
  return scale.ticks(ABOUT_SO_MANY).filter((value) => !isCount || Number.isInteger(value));
}
