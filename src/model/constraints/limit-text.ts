import { plain, readingsOf } from "../number-text.js";
import { comparisonAfter, comparisonIn } from "./limit-words.js";
import type { Comparison } from "./rule.js";
import { isUnit } from "./units.js";
import { spoken } from "./words.js";

/** A number in a text that holds nothing else but its unit and, perhaps, which way it limits. */
export interface Amount {
  readonly relation: Comparison | undefined;
  /** As `readingsOf` takes it. */
  readonly number: string;
}

export interface Limit extends Amount {
  readonly relation: Comparison;
}

const AMOUNT = /^(\D*?)((?:[-−+]?\p{Sc} ?|[-−+])?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d+)?(?: ?(?:%|\p{Sc}))?)(.*)$/iu;
const PERCENT = /^(pct|percent|per cent|prozent|pour cent|por ciento|per cento|procent)\b\.?/i;

/** Reads "250 kg", "<= 250", "at most 250 kg/week" or "250 or less". Null if anything else is in the text. */
export function amountIn(text: string, labels: readonly string[] = []): Amount | null {
  // A raised 3 or a half after a digit would pass for more digits once made plain.
  if (text.length > 60 || /\d ?\p{No}/u.test(text)) return null;
  const [, start, digits, end] = AMOUNT.exec(plain(text).replace(/(^|[ <>=≤≥])([.,]\d)/, "$10$2")) ?? [];
  if (!digits || (/\p{L}$/u.test(start) && !/^\d/.test(digits)) || /\d/.test(end.replace(/m[23]/, "")))
    return null;
  // A footnote's star, and the dash that stands for no cents.
  let rest = end.replace(/^[.,][-–]+|\*+$/, "").trim();
  const number = PERCENT.test(rest) ? `${digits}%` : digits;
  rest = rest.replace(PERCENT, "").trim();
  const [unit, after] = partedAtComparison(rest);
  const before = start.trim() ? comparisonIn(start) : undefined;
  if ((start.trim() && (!before || after)) || !readingsOf(number).length) return null;
  if (unit && (number.endsWith("%") || !isUnit(unit, labels))) return null;
  return { relation: before ?? after, number };
}

function partedAtComparison(text: string): [unit: string, relation: Comparison | undefined] {
  const words = text.split(" ");
  for (let at = 0; at < words.length; at++) {
    const relation = comparisonAfter(spoken(words.slice(at).join(" ")));
    if (relation) return [words.slice(0, at).join(" "), relation];
  }
  return [text, undefined];
}

/** The limits that a text consists of: one, several as in ">=5, <=30", or a range as in "5 to 30". */
export function limitsIn(text: string, labels: readonly string[] = []): Limit[] {
  if (text.length > 80 || !/\d/.test(text)) return [];
  const range = /^\s*(?:between (.+) and|(?:from )?(.*\d.*) to) (.+)$/i.exec(text);
  const [low, high] = range ? [range[1] ?? range[2], range[3]].map((end) => amountIn(end, labels)) : [];
  if (low && high && !low.relation && !high.relation) {
    const ends = [low, high].map(({ number }) => readingsOf(number)[0]);
    if (ends[0] > ends[1] || ends.every(isYear)) return [];
    return [
      { ...low, relation: ">=" },
      { ...high, relation: "<=" },
    ];
  }
  const amounts = text.split(/,\s|,(?=[<>≤≥])|;|\s(?:and|&)\s/i).map((part) => amountIn(part, labels));
  return amounts.every((amount): amount is Limit => Boolean(amount?.relation)) ? amounts : [];
}

const isYear = (value: number) => Number.isInteger(value) && value >= 1950 && value <= 2100;

/** A number that stands free in some text. */
export interface Mention {
  readonly value: number;
  /** It is a share or a rate, as in "20% of all" and "8 h per worker". */
  readonly isRate: boolean;
  readonly isYear: boolean;
  /** The value must be a multiple of it, as in "packs of 12". */
  readonly isStep: boolean;
}

const DATES =
  /\d{1,4}([-/.])\d{1,2}\1\d{2,4}|\d\d?:\d\d|\d\d?\.? (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*/giu;
/** What comes before a number that names or scales something: CO2, note 3, per 100 g. */
const NAMING =
  /([\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]|[/#§]\s*|\b(per|pro|in|no|nr|note|ref|see|page|row|line|rule|section|clause|table|step|item|week|shift|phase|version|since)\.? )$/iu;
const LIMITING = /\b(max|min|maks)\.?$/i;
const STEPS = /\b(multiples?|steps|batches|packs|lots|boxes|cases|increments|pallets) of $/i;
const MULTIPLIERS: [RegExp, number][] = [
  [/^ ?(k|thousand|tsd)\b/i, 1e3],
  [/^ ?(mn|mio|million)\b/i, 1e6],
  [/^ ?(bn|billion)\b/i, 1e9],
];

/** The numbers in a text that could be a limit, each in every way that it can be read. */
export function mentionsIn(text: string): Mention[] {
  const line = plain(text.slice(0, 1000).replace(/\p{No}/gu, "")).replace(DATES, " ");
  return [...line.matchAll(/\d+(?:[.,']\d+| \d{3}\b)*(?: ?%)?/g)].flatMap(({ 0: digits, index }) => {
    const [before, after] = [line.slice(0, index), line.slice(index + digits.length)];
    if ((NAMING.test(before) && !LIMITING.test(before)) || /^000|^\d+(st|nd|rd|th)\b/.test(digits + after))
      return [];
    // In 2x + 3y <= 9 only the last is a limit.
    if (/^ ?(\*|[a-z]\d?\b).*[<>≤≥]/i.test(after) && !/^[^<>≤≥]*[,;]/.test(after)) return [];
    const sign = /(^|[^\d\s] |[<>=≤≥(])[-−]$/.test(before) ? -1 : 1;
    const scale = MULTIPLIERS.find(([pattern]) => pattern.test(after))?.[1] ?? 1;
    const isRate =
      (/%/.test(digits) && /^ ?\p{L}/u.test(after)) ||
      /^ ?(\S+ ?)?(\/|\bper\b|\beach\b|\btimes\b|\bx\b|[×*])/i.test(after);
    const values = readingsOf(`${/(^|[^\p{L}])\.$/u.test(before) ? "." : ""}${digits}`);
    return values.map((value) => ({
      value: sign * scale * value,
      isRate,
      isYear: /^\d+$/.test(digits) && isYear(value) && !/^ ?\p{L}{1,3}\.?$/u.test(after),
      isStep: STEPS.test(before),
    }));
  });
}
