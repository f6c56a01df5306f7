import type { AnswerPrice } from "../../src/model/result/answer.js";
import type { LimitInUse } from "../../src/picture/decision.js";
import { extent } from "../../src/picture/regression.js";
import type { Subject } from "../run/subject.js";
import { formatSigned, shorten } from "./numbers.js";

/** Things that are counted, so that "Workshop hours" can become "One more workshop hour". */
const COUNTED =
  /^(.*\b(?:hour|minute|day|week|month|shift|unit|tonne|ton|pallet|seat|litre|liter|acre))s(?: used| needed)?$/i;

/** A price gets multiplied, so it keeps about three digits whatever the format. */
const PRICE_PRECISION = 0.001;

export const isKink = ({ price, priceDown }: AnswerPrice): boolean =>
  price === null || priceDown === null
    ? price !== priceDown
    : Math.abs(price - priceDown) > 1e-4 * Math.max(Math.abs(price), Math.abs(priceDown));

/** The objective's change as a binding constraint's limit moves by one: upward and, at a kink, downward. */
export function describePrice(price: AnswerPrice): string[] {
  const change = (slope: number | null, move: number) =>
    slope === null ? "no price" : formatSigned(slope * move, 5);
  if (!isKink(price)) return [change(price.price, 1)];
  return [`${change(price.price, 1)} if raised`, `${change(price.priceDown, -1)} if lowered`];
}

/** What a move of the limit up (1) or down (−1) does to the objective per unit, and how far that holds. */
function sideOf({ reversed }: LimitInUse, price: AnswerPrice, way: number) {
  // A price is of the right side, and a reversed limit's figure is on the left.
  const raises = way > 0 !== reversed;
  const slope = raises ? price.price : price.priceDown;
  const reach = raises ? price.allowedIncrease : price.allowedDecrease;
  return {
    rate: slope === null ? null : raises ? slope : -slope,
    reach: reach === "none" ? Infinity : reach,
  };
}

/** What easing a binding limit is worth, and for a linear model the range over which that holds. */
export function describeWorth({ figures, run }: Subject, limit: LimitInUse, price: AnswerPrice): string {
  const way = limit.relation === ">=" ? -1 : 1;
  const isForcedIn = limit.input !== null && way < 0 && limit.allowed === 0;
  // Nobody asks what it would be worth to make less than none.
  const ways = isForcedIn ? [1] : [way, -way];
  const told = ways.find((move) => sideOf(limit, price, move).rate) ?? ways[0];
  const { rate, reach } = sideOf(limit, price, told);
  if (rate === null) return "";
  if (rate === 0) return `Moving it a little leaves ${figures.name} as it is.`;
  // A limit of 0 has no scale of its own.
  const largest = extent(run.answer.inputs.map(({ value }) => Math.abs(value!)))[1];
  const size = [Math.abs(limit.allowed ?? 0), largest].find((value) => value > 1e-9) ?? 10;
  const step = Math.min(1, 10 ** Math.floor(Math.log10(size / 4)));
  const noun =
    step === 1 &&
    COUNTED.exec(limit.subject ?? "")?.[1].replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
  const move = noun
    ? `One ${told > 0 ? "more" : "less"} ${noun}`
    : `Each ${figures.amount(limit, step)} ${told > 0 ? "more" : "less"}${limit.subject === null ? " on the right" : ""}`;
  const amount = `${reach === undefined ? "about " : ""}${figures.change(rate * step, PRICE_PRECISION)}`;
  const effect = rate > 0 ? `adds ${amount} to ${figures.name}` : `takes ${amount} off ${figures.name}`;
  return `${move} ${effect}.${reach === undefined ? "" : rangeOf(figures, limit, price, told, isForcedIn)}`;
}

function rangeOf(
  figures: Subject["figures"],
  limit: LimitInUse,
  price: AnswerPrice,
  told: number,
  oneWay: boolean,
) {
  const [down, up] = [-1, 1].map((way) =>
    way === told || !(oneWay || isKink(price)) ? (sideOf(limit, price, way).reach ?? 0) : 0,
  );
  const at = (move: number) => figures.side(limit, limit.allowed! + move);
  if (limit.subject === null || down + up === 0) return "";
  if (down === Infinity && up === Infinity) return " That holds for any limit.";
  if (down === Infinity) return ` That holds for any limit up to ${at(up)}.`;
  return ` That holds for a limit ${up === Infinity ? `of ${at(-down)} or more` : `from ${at(-down)} to ${at(up)}`}.`;
}

/** A limit cut to so many characters. Its words give way, since part of a number would be another number. */
export function shortenLimit(label: string, most: number): string {
  const [, words = label, rest = ""] = /^(.*)( [≤≥=] .*)$/s.exec(label) ?? [];
  return rest.length < most - 2 ? shorten(words, most - rest.length) + rest : shorten(words, most);
}

/** How much room a limit that doesn't bind has left. */
export function describeRoom({ figures }: Subject, limit: LimitInUse): string {
  if (limit.isTest || limit.used === null || limit.allowed === null) return "";
  return `${figures.amount(limit, limit.used - limit.allowed)} ${limit.relation === ">=" ? "above" : "spare"}`;
}

/** How a limit must move for all to hold, from the change in its right side. It is rounded so as to be enough. */
export function describeGive({ figures }: Subject, limit: LimitInUse, by: number | null): string {
  if (by === null) return "No change to this one alone was found to be enough.";
  const exact = limit.reversed ? -by : by;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(exact))) - 2);
  const move =
    limit.relation === "=" ? exact : Math.sign(exact) * step * Math.ceil(Math.abs(exact) / step - 1e-4);
  const verb = move > 0 ? "Raise" : "Lower";
  const amount = figures.amount(limit, move);
  if (limit.subject === null || limit.allowed === null) return `${verb} its right side by ${amount}.`;
  return `${verb} it by ${amount}, to ${figures.side(limit, limit.allowed + move, 9)}.`;
}
