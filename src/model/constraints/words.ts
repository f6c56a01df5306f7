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

const OTHER_OPERATOR = new RegExp(`^[!~/]?[${SIGNS}≈]{1,2}$`);
const SIGN_AND_REST = new RegExp(`^([${SIGNS} ]+)(.+)$`);

/** People put quotes round an operator, or a space in it, to stop Excel taking it for a formula. */
const bare = (text: string) => plain(text).replace(/[ '"‘’“”`]/g, "");

export function relationIn(text: string): Relation | undefined {
  return text.length > 30 ? undefined : RELATIONS.get(bare(text).toLowerCase());
}

export const isComparison = (relation: Relation | undefined): relation is Comparison =>
  relation !== undefined && relation !== "int" && relation !== "bin";

/** Signs such as <> and ≠, which are meant as an operator but are none of ours. */
export const isOtherOperator = (text: string): boolean => OTHER_OPERATOR.test(bare(text));

/** An operator and its limit in one cell, such as "<= 180". */
export function limitIn(text: string): { relation: Comparison; limit: string } | null {
  const [, sign = "", limit] = SIGN_AND_REST.exec(plain(text)) ?? [];
  const relation = relationIn(sign);
  return isComparison(relation) && readingsOf(limit).length ? { relation, limit } : null;
}

/** Text such as "B2+B3<=100" or "x, y ≥ 0", unlike a sentence that happens to hold a sign. */
export function isSpeltOutConstraint(text: string): boolean {
  const line = plain(text);
  if (line.length > 200 || /[\p{L}\d] [\p{L}\d]|:\s|[-=<>]{3}|->|<-/u.test(line)) return false;
  return /[\p{L}\d)] ?([<>≤≥]|=[<>])=? ?[-$\p{L}\d(]/u.test(line) || /[A-Z]\$?\d ?[-+*/].*=/.test(line);
}

/** A text's words with one space between them, in lower case and without accents. */
export function spoken(text: string): string {
  const letters = plain(text)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize();
  return (
    letters
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu)
      ?.join(" ") ?? ""
  );
}

/** A heading's words, without what is in brackets. */
export const wordsOf = (text: string): string[] =>
  spoken(plain(text).replace(/\(.*?\)|\[.*?\]/g, " "))
    .split(" ")
    .filter(Boolean);

/** Whether text in a limit's place says that there is no limit. */
export function meansNoLimit(text: string, relation: Comparison): boolean {
  const word = bare(text).toLowerCase().replace(/[−–—]/, "-");
  if (relation === "=") return false;
  if (
    /^(none|no(limit|bound|min|max|minimum|maximum|cap)|unlimited|unbounded|free|keine?|unbegrenzt|aucune?|illimitée?|ninguno|nessuno|geen)$/.test(
      word,
    )
  )
    return true;
  return relation === "<=" ? /^(-|\+?(∞|inf|infinity))$/.test(word) : /^-(∞|inf|infinity)$/.test(word);
}
