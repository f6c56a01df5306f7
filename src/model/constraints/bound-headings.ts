import { plain } from "../number-text.js";
import { limitWordsIn, speaksOfPast } from "./limit-words.js";
import type { Comparison } from "./rule.js";
import { spoken, wordsOf } from "./words.js";

const LOWER =
  /^(min|minimum|minimal|minim[oa]|lower|lowest|low|lo|lb|floor|least|untergrenze|inferior|мин|минимум|最小値?|最小值|下限|최소)$/;
const UPPER =
  /^(max|maximum|maximal|maxim[oa]|massimo|upper|highest|high|hi|ub|ceiling|cap|most|obergrenze|superior|макс|максимум|最大値?|最大值|上限|최대)$/;
const FILLER =
  /^(at|bounds?|limite?s?|values?|qty|quantity|amount|allowed|allowable|required|requirements?|units|level|available|capacity|needed)$/;

/** What a heading says of the cells under it. */
export interface BoundHeading {
  readonly relation: Comparison;
  /** Its other words, such as "price" in "Max price". */
  readonly topic: readonly string[];
  /**
   * "sure": it counts wherever it stands. "likely": only where no sure one heads that bound. "paired": only with
   * its opposite, as From and To also head the ends of routes, and "(min)" may be minutes.
   */
  readonly strength: "sure" | "likely" | "paired";
  /** Its "min" may as well be minutes, as in "Oven min" and "Min per unit". */
  readonly minutes?: boolean;
}

const PAIRS = [
  [">=", /^(from|von|desde|ll|lsl)$|^(\S+ ){1,2}(min|floor)$/],
  ["<=", /^(to|bis|hasta|ul|usl)$|^(\S+ ){1,2}(max|ceiling|cap)$/],
] as const;

export function boundHeadingIn(text: string): BoundHeading | null {
  if (text.length > 60) return null;
  const sure = sureHeadingIn(text.replace(/^m(in|ax)(?=[A-Z][a-z])/, "$& "));
  if (sure) return speaksOfPast(wordsOf(text).join(" ")) ? { ...sure, strength: "likely" } : sure;
  const parted = text.replace(/^M(in|ax)(?=[A-Z][a-z])/, "$& ");
  const joined = parted === text ? null : sureHeadingIn(parted);
  if (joined) return { ...joined, strength: joined.topic.length ? "paired" : "likely" };
  const relation = limitWordsIn(wordsOf(text).join(" "));
  if (relation) return { relation, topic: [], strength: "likely" };
  const words = spoken(text);
  const [side] = PAIRS.find(([, pattern]) => pattern.test(words)) ?? [];
  const topic = words
    .split(" ")
    .slice(0, -1)
    .filter((word) => !FILLER.test(word));
  return side ? { relation: side, topic, strength: "paired" } : null;
}

/** Under "Used", the next heading says what may be used. */
export const isUsage = (text: string): boolean =>
  /^(\S+ )?(used|usage|consumed|actual|lhs)$/.test(wordsOf(text).join(" "));

export const isSupply = (text: string): boolean =>
  /^(\S+ )?(available|capacity)$/.test(wordsOf(text).join(" "));

function sureHeadingIn(text: string): BoundHeading | null {
  const words = wordsOf(text);
  const lower = words.some((word) => LOWER.test(word));
  if (words.length > 4 || lower === words.some((word) => UPPER.test(word))) return null;
  const topic = words.filter((word) => !LOWER.test(word) && !UPPER.test(word) && !FILLER.test(word));
  // "Market cap" and "Low fat" are no bounds, though "Cap" and "Low" are.
  const loose = words.some((word) =>
    /^(low|lo|lb|floor|least|high|hi|ub|cap|most|ceiling|inferior|superior)$/.test(word),
  );
  if (loose && topic.length) return null;
  const minutes =
    topic.length > 0 &&
    words.includes("min") &&
    (words[0] !== "min" || /^min\.? ?(\/|per |each)/i.test(plain(text)));
  return { relation: lower ? ">=" : "<=", topic, strength: "sure", minutes };
}

/** Whether a heading that names no bound is likely meant as one, when it stands next to the other. */
export function suggestsBound(text: string, relation: Comparison): boolean {
  const likely =
    relation === "<=" ? /^(capacity|available|limit|budget|supply)$/ : /^(required|requirement|needed)$/;
  return !boundHeadingIn(text) && wordsOf(text).some((word) => likely.test(word));
}
