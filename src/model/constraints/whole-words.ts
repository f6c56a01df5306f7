import type { Wholeness } from "./rule.js";
import { relationIn, spoken, wordsOf } from "./words.js";

const INTEGER = String.raw`integers?|integrality|ganzzahl\p{L}*|ganze zahl(en)?|(nombres?|valeurs?|unites) entiere?s?|(numer[oi]s?|valor(es)?|unidades|unita) (enter|inteir|inter)[oaie]s?|gehee?le? getal(len)?|heltal\p{L}*|kokonaisluku\p{L}*|ca[lł]kowit\p{L}+|celociseln\p{L}+|cele cislo|egesz( szam)?|tam ?sayı|цел(ое|ые|ый|очисл\p{L}+)|indivisibles?|(whole|full) ?(numbers?|nos|units?|pieces|items)|(round|natural) numbers?|(no|without) (fractions|decimals|halves)|(not|non) (divisible|fractional)|(can ?not|can t) be (split|divided)`;
/** These are also parts of names: whole milk, int. rate, ganze Woche. */
const LOOSE = String.raw`int|ints|whole|discrete|diskret\p{L}*|discret[aeo]?s?|ganze|ganz|hele|gehee?le?|integral|ganzen|entiere?s?|enter[oa]s?|inteir[oa]s?|inter[oaie]`;
const BINARY = String.raw`binary|binar|binaire|binari[oa]|binair|boolean|0 (or|oder|ou|o) 1|zero or one`;
const PADDING =
  /\b(is|are|must|should|be|only|an?|values?|valued|numbers?|nombres?|numeros?|nur|solo|y n|yes no)\b/g;
const OTHER_WHOLES = /\b(the|as a) whole\b(?! (num|unit))|\bwhole (grain|wheat|milk|day|week|month|year)\b/g;
const NEGATED = /\b(non|not|nicht|pas)( (be|necessarily|an?))*$/;

const whole = (pattern: string) => new RegExp(`^(${pattern})$`, "u");
const anywhere = (pattern: string) => new RegExp(`(^| )(${pattern})( |$)`, "u");

const IS = { int: whole(`${INTEGER}|${LOOSE}`), bin: whole(BINARY) };
const HAS = { int: anywhere(INTEGER), bin: anywhere(BINARY), loose: anywhere(LOOSE) };

/** What a text asks for if it says no more than that, as "Int.", "must be integer" and "Whole units?" do. */
export function wholeMarkIn(text: string): Wholeness | null {
  if (text.length > 40) return null;
  const known = relationIn(text);
  if (known === "int" || known === "bin") return known;
  if (/^\s*(0 ?\/ ?1|\{ ?0 ?, ?1 ?\})\s*$/.test(text)) return "bin";
  const all = wordsOf(text).join(" ");
  const forms = [all, all.replace(PADDING, "").replace(/ +/g, " ").trim()];
  return (["bin", "int"] as const).find((relation) => forms.some((form) => IS[relation].test(form))) ?? null;
}

/**
 * What a text speaks of anywhere in it.
 * @param isName for a label or a title, where "whole" and "int." count only if they are set apart.
 */
export function wholenessMentioned(text: string, isName: boolean): Wholeness | null {
  const words = spoken(text.slice(0, 1000).replace(/[ℤℕ]/g, " integer ")).replace(OTHER_WHOLES, "");
  const relation = HAS.bin.test(words)
    ? "bin"
    : HAS.int.test(words) || (!isName && HAS.loose.test(words))
      ? "int"
      : null;
  if (relation) return NEGATED.test(words.split(relation === "bin" ? HAS.bin : HAS.int)[0]) ? null : relation;
  const aside = /[([]([^)\]]*)[)\]]/.exec(text);
  return aside && wholeMarkIn(aside[1]);
}

/** Whether text says that fractions are allowed. */
export const allowsFractions = (text: string): boolean =>
  /\b(continuous|continu[eoa]?|cont|kontinuierlich|stetig|real|decimals?|fractions?|fractional|divisible)\b/.test(
    spoken(text),
  );

/** True for yes, false for no. */
export function answerIn(value: unknown): boolean | undefined {
  const word = String(value).trim();
  if (/^(no|n|false|0|[-–—]|nein|non|nee|nej|nei|nie|não|ei|ne|нет)$/i.test(word)) return false;
  return /^(yes|y|x|true|1|✓|✔|ja|j|oui|s[iíì]|sim|tak|ano|kyllä|да)$/i.test(word) || undefined;
}
