import { spoken } from "./words.js";

/** For each kind of quantity, its units, and the spellings of each. */
const MEASURES = [
  "mg | g gram grams | kg kgs kilo kilos kilogram kilograms | t ton tons tonne tonnes tonnen | lb lbs | oz",
  `s sec secs seconds | min mins minute minutes minuten | h hr hrs hour hours std stunden heures horas ore uur
    | d day days daily tag tage jour jours dia dias | wk week weeks weekly woche wochen semaine semaines semana
    | mo month months monthly monat monate mois mes | yr year years yearly annual annum jahr jahre an ano`,
  "ml | l litre litres liter liters | m3 cbm | gal gallon gallons | bbl barrels",
  "cm | metre metres meter meters | km | ft feet | miles",
  "m2 sqm | ha hectares | acres | sqft",
  "kwh | mwh | gwh | kcal calories",
  "kw | mw | gw",
  "eur euro euros | usd dollar dollars | gbp | chf",
];

const UNITS = new Map(
  MEASURES.flatMap((units, measure) =>
    units.split("|").flatMap((spellings, unit) =>
      spoken(spellings)
        .split(" ")
        .map((word) => [word, { measure, unit }] as const),
    ),
  ),
);
const TIME = 1;

const COUNTS =
  /^(units?|pcs?|pieces?|items?|people|persons|workers|staff|stk|stuck|einheiten|unites|unidades|uds|pezzi|pz|stuks|st|szt)$/;
const SCALES = /\b(k|000s?|thousands?|millions?|mio|mn|bn|billions?|tsd)\b/;

/** The words before any "per" or stroke, and those after it. */
function ratioIn(text: string): [string[], string[]] {
  const [top, ...bottom] = text.split(/\/|\b(?:per|pro|par|por)\b/i);
  const [over, under] = [top, bottom.join(" ")].map((part) => spoken(part).split(" ").filter(Boolean));
  return [over, under];
}

function clashes(word: string, others: readonly string[]): boolean {
  const own = UNITS.get(word);
  const rivals = others
    .flatMap((other) => UNITS.get(other) ?? [])
    .filter((it) => it.measure === own?.measure);
  return rivals.length > 0 && !rivals.some(({ unit }) => unit === own!.unit);
}

/**
 * Whether what follows a number leaves its size alone, as "kg" does. "k", "million" and "per person" don't, nor
 * does "t" where the label says kg.
 * @param labels the texts that say what the number measures.
 */
export function isUnit(text: string, labels: readonly string[] = []): boolean {
  if (/[^\p{L}\p{M}\d /.]/u.test(text)) return false;
  const [over, under] = ratioIn(text);
  const [labelsOver, labelsUnder] = [0, 1].map((side) => labels.flatMap((label) => ratioIn(label)[side]));
  const isMeasure = (word: string) => UNITS.has(word) || COUNTS.test(word) || labelsOver.includes(word);
  const isPeriod = (word: string) => UNITS.get(word)?.measure === TIME || labelsUnder.includes(word);
  return (
    ![text, ...labels].some((each) => SCALES.test(spoken(each))) &&
    over.every((word) => isMeasure(word) && !/\d\d|^\d/.test(word) && !clashes(word, labelsOver)) &&
    under.every((word) => isPeriod(word) && !clashes(word, labelsUnder))
  );
}
