import type { Comparison } from "./rule.js";
import { isComparison, relationIn, spoken, wordsOf } from "./words.js";

// These words only let more be read. A limit in words that are missing here is still never lost: see accounting.ts.

type Phrases = Partial<Record<Comparison, string>>;

function byPhrase(phrases: Phrases): Map<string, Comparison> {
  return new Map(
    Object.entries(phrases).flatMap(([relation, list]) =>
      list.split(/,\s*/).map((phrase) => [spoken(phrase), relation as Comparison] as const),
    ),
  );
}

/** These can head a column as well as stand before a number. */
const LIMITS = byPhrase({
  "<=": `max, maximum, maximums, maximal, at most, up to, no more than, not more than, no greater than,
    no higher than, not above, not over, not to exceed, not exceed, not exceeding, cannot exceed, upper limit,
    upper bound, less than or equal to, less than or equal, höchstens, bis zu, nicht mehr als, Höchstmenge,
    Höchstwert, Maximalmenge, Maximalwert, Obergrenze, obere Grenze, au plus, au maximum, pas plus de, jusqu'à,
    maximale, borne supérieure, limite supérieure, plafond, máximo, máxima, como máximo, a lo sumo, no más de,
    límite superior, tope, no máximo, massimo, massima, al massimo, al più, non più di, fino a, limite superiore,
    maximaal, hoogstens, ten hoogste, bovengrens, maks, maksimum, maksimi, maksimalt, högst, højst, övre gräns,
    øvre grense, enintään, yläraja, maksymalnie, co najwyżej, górna granica, nejvýše, legfeljebb, en fazla,
    üst sınır, макс, максимум, не более`,
  ">=": `min, minimum, minimums, minimal, at least, no less than, not less than, no fewer than, no lower than,
    not below, not under, lower limit, lower bound, greater than or equal to, greater than or equal, mindestens,
    mind, wenigstens, nicht weniger als, Mindestmenge, Mindestwert, Minimalmenge, Minimalwert, Untergrenze,
    untere Grenze, au moins, au minimum, pas moins de, minimale, borne inférieure, limite inférieure, plancher,
    mínimo, mínima, como mínimo, al menos, por lo menos, no menos de, límite inferior, no mínimo, pelo menos,
    almeno, al minimo, non meno di, limite inferiore, minimaal, minstens, ten minste, ondergrens, minimi, minst,
    mindst, nedre gräns, nedre grense, vähintään, alaraja, minimalnie, co najmniej, dolna granica, nejméně,
    legalább, en az, alt sınır, мин, минимум, не менее`,
  "=": "exactly, equal to, equals, fixed at, genau, exactement, exactamente, exatamente, esattamente, precies",
});

/** As headings these would be amounts, as Over and Under are in a goal programme. */
const COMPARATIVES = byPhrase({
  "<=": "under, below, less than, fewer than, lower than, weniger als, moins de, menos de, meno di",
  ">=": "over, above, more than, greater than, higher than, mehr als, plus de, más de, più di",
});

const AFTER_NUMBERS = byPhrase({
  "<=": "or less, or fewer, or below, or under, or lower, oder weniger, ou moins, o menos, ou menos, o meno",
  ">=": "or more, or above, or over, or higher, or greater, oder mehr, ou plus, o más, ou mais, o più",
});

const ABBREVIATIONS = byPhrase({ "<=": "le, leq, lte", ">=": "ge, geq, gte", "=": "eq" });

const LEAD_IN = /^\s*((and|but|is|must|should|shall|may|has to|to|be|stay|und|et)\b\s*)+/i;

/** The limit that a whole text names, as "No more than" does. */
export const limitWordsIn = (text: string): Comparison | undefined => LIMITS.get(spoken(text));

/** The comparison that a whole text makes with a number after it: a sign, or words such as "must be at least". */
export function comparisonIn(text: string): Comparison | undefined {
  if (text.length > 40 || /\d/.test(text)) return undefined;
  const rest = text.replace(LEAD_IN, "");
  const sign = relationIn(rest);
  if (isComparison(sign)) return sign;
  const words = spoken(rest);
  return /[-<>≤≥≠?]/.test(rest) ? undefined : (LIMITS.get(words) ?? COMPARATIVES.get(words));
}

/** As `comparisonIn`, for a cell of its own between two numbers. */
export const operatorWordsIn = (text: string): Comparison | undefined =>
  comparisonIn(text) ?? ABBREVIATIONS.get(spoken(text));

/** The comparison that words make with a number before them. "8 min" may be minutes. */
export const comparisonAfter = (words: string): Comparison | undefined =>
  words === "min" || words === "мин" ? undefined : (AFTER_NUMBERS.get(words) ?? LIMITS.get(words));

const NEGATION = /\b(no|not|never|cannot|can t|don t|nicht|pas|non)\b/;
const LONGEST_PHRASE = 5;

/** Which way a limit goes that a text mentions anywhere. Undefined if it says neither way, or both. */
export function directionMentioned(text: string): Comparison | undefined {
  const words = spoken(text)
    .replace(/(\d) min\b/g, "$1")
    .split(" ");
  const isNegated = NEGATION.test(words.join(" "));
  const found = new Set<Comparison | undefined>();
  if (/[<≤]/.test(text)) found.add("<=");
  if (/[>≥]/.test(text.replace(/->/g, ""))) found.add(">=");
  for (let start = 0; start < words.length; start++) {
    for (let end = start + 1; end <= Math.min(words.length, start + LONGEST_PHRASE); end++) {
      const phrase = words.slice(start, end).join(" ");
      const turned = isNegated && (phrase === "exceed" ? ">=" : COMPARATIVES.get(phrase));
      found.add(turned ? (turned === "<=" ? ">=" : "<=") : (LIMITS.get(phrase) ?? AFTER_NUMBERS.get(phrase)));
    }
  }
  found.delete(undefined);
  return found.size === 1 ? [...found][0] : undefined;
}

const CEILINGS =
  /^(upper|ceiling|cap|capped|capacity|available|avail|budget|quota|kapazitat|verfugbar|capacite|capacidade?|capacita|disponible|hochst\p{L}+|maxim\p{L}+|maksim\p{L}+)$/u;
const FLOORS = /^(lower|floor|required|requirement|needed|moq|mindest\p{L}+|minim(?!i[sz])\p{L}+)$/u;
const EITHER_WAY = /^(limit|limits|limited|limite|bound|bounds|constraint|fixed|grenze|grenzwert|rhs)$/;
const PAST = /\b(last|previous|previously|prior|was|were|old|former|formerly|so far|vorjahr)\b/;

export const speaksOfPast = (text: string): boolean => PAST.test(spoken(text));

/** Amounts that often cap a cell, but are as often only data. */
export const mayBeCeiling = (heading: string): boolean =>
  !speaksOfPast(heading) &&
  /^(in )?(stock|inventory|on hand|supply|demand)$/.test(wordsOf(heading).join(" "));

/** The limit that a heading or a note hints at, however loosely: "=" where it could go either way. */
export function limitHinted(text: string): Comparison | undefined {
  if (speaksOfPast(text) || /market cap/i.test(text)) return undefined;
  // In brackets, "min" is as a rule minutes.
  const direction = directionMentioned(text.replace(/[([]min\.?[)\]]/gi, ""));
  if (direction) return direction;
  const words = wordsOf(text);
  const [isCeiling, isFloor] = [CEILINGS, FLOORS].map((pattern) => words.some((word) => pattern.test(word)));
  if (isCeiling !== isFloor) return isCeiling ? "<=" : ">=";
  return isCeiling || words.some((word) => EITHER_WAY.test(word)) ? "=" : undefined;
}
