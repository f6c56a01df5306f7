import { plain, readingsOf } from "../number-text.js";
import type { Comparison, Relation } from "./rule.js";

const SPELLINGS: Record<Relation, string> = {
  "<=": "<= =< ≤ < ≦ ⩽",
  ">=": ">= => ≥ > ≧ ⩾",
  "=": "= ==",
  int: "int integer integers whole wholenumber",
  bin: "bin binary",
};
const RELATIONS = new Map(
  Object.entries(SPELLINGS).flatMap(([relation, spellings]) =>
    spellings.split(" ").map((spelling) => [spelling, relation as Relation] as const),
  ),
);
const SIGNS = "<>=≤≥≦≧⩽⩾≠";

/** People put quotes round an operator, or a space in it, to stop Excel taking it for a formula. */
const bare = (text: string) => plain(text).replace(/[ '"‘’“”`]/g, "");

export function relationIn(text: string): Relation | undefined {
  return text.length > 30 ? undefined : RELATIONS.get(bare(text).toLowerCase());
}

export const isComparison = (relation: Relation | undefined): relation is Comparison =>
  relation !== undefined && relation !== "int" && relation !== "bin";

/** Signs such as <> and ≠, which are meant as an operator but are none of ours. */
export const isOtherOperator = (text: string): boolean =>
  new RegExp(`^[!~/]?[${SIGNS}≈]{1,2}$`).test(bare(text));

/** An operator and its limit in one cell, such as "<= 180". */
export function limitIn(text: string): { relation: Comparison; limit: string } | null {
  const [, sign = "", limit] = new RegExp(`^([${SIGNS} ]+)(.+)$`).exec(plain(text)) ?? [];
  const relation = relationIn(sign);
  return isComparison(relation) && readingsOf(limit).length ? { relation, limit } : null;
}

/** Text such as "B2+B3<=100" or "x, y ≥ 0", unlike a sentence that happens to hold a sign. */
export function isSpeltOutConstraint(text: string): boolean {
  const line = plain(text);
  if (line.length > 200 || /[\p{L}\d] [\p{L}\d]|:\s|[-=<>]{3}|->|<-/u.test(line)) return false;
  return /[\p{L}\d)] ?([<>≤≥]|=[<>])=? ?[-$\p{L}\d(]/u.test(line) || /[A-Z]\$?\d ?[-+*/].*=/.test(line);
}

/** A heading's words, in lower case and without accents or what is in brackets. */
export function wordsOf(text: string): string[] {
  const letters = plain(text)
    .replace(/\(.*?\)|\[.*?\]/g, " ")
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize();
  return letters.toLowerCase().match(/[\p{L}\p{M}\d]+/gu) ?? [];
}

const LOWER =
  /^(min|minimum|minimal|minim[oa]|lower|lowest|low|lo|lb|floor|least|untergrenze|inferior|мин|минимум|最小値?|最小值|下限|최소)$/;
const UPPER =
  /^(max|maximum|maximal|maxim[oa]|massimo|upper|highest|high|hi|ub|ceiling|cap|most|obergrenze|superior|макс|максимум|最大値?|最大值|上限|최대)$/;
const FILLER =
  /^(at|bounds?|limite?s?|values?|qty|quantity|amount|allowed|allowable|required|requirements?|units|level|available|capacity|needed)$/;

/** What a heading says of the cells under it. */
export interface BoundHeading {
  readonly relation: "<=" | ">=";
  /** Its other words, such as "price" in "Max price". */
  readonly topic: readonly string[];
  /** From and To also head the ends of routes and periods. */
  readonly weak: boolean;
  /** Its "min" may as well be minutes, as in "Oven min" and "Min per unit". */
  readonly minutes?: boolean;
}

export function boundHeadingIn(text: string): BoundHeading | null {
  const words = text.length > 60 ? [] : wordsOf(text.replace(/^m(in|ax)(?=[A-Z][a-z])/, "$& "));
  if (words.length === 1 && /^(from|to)$/.test(words[0])) {
    return { relation: words[0] === "from" ? ">=" : "<=", topic: [], weak: true };
  }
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
  return { relation: lower ? ">=" : "<=", topic, weak: false, minutes };
}

/** Whether a heading that names no bound is likely meant as one, when it stands next to the other. */
export function suggestsBound(text: string, relation: Comparison): boolean {
  const likely =
    relation === "<=" ? /^(capacity|available|limit|budget|supply)$/ : /^(required|requirement|needed)$/;
  return !boundHeadingIn(text) && wordsOf(text).some((word) => likely.test(word));
}

/** Whether text in a limit's place says that there is no limit. */
export function meansNoLimit(text: string, relation: Comparison): boolean {
  const word = bare(text).toLowerCase().replace(/[−–—]/, "-");
  if (relation === "=") return false;
  if (/^(none|nolimit|unlimited|unbounded|free)$/.test(word)) return true;
  // As a lower limit a dash may as well be an accountant's zero.
  return relation === "<=" ? /^(-|\+?(∞|inf|infinity))$/.test(word) : /^-(∞|inf|infinity)$/.test(word);
}

/** The heading of a column that says yes or no to whole numbers. */
export function wholeHeadingIn(text: string): "int" | "bin" | null {
  const words = text.length > 30 ? "" : wordsOf(text).join(" ");
  if (/^(is )?(int|integer|whole|whole numbers?)$/.test(words)) return "int";
  return /^(is )?binary$/.test(words) ? "bin" : null;
}
