// Desktop Excel gives a defined name's formula in the user's notation, and Excel on the web in English.

/** A text, a sheet's name, a table's brackets, an array, a name or address, a number, or one character. */
const PIECE =
  /"[^"]*"|'[^']*'|\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\]|\{(?:"[^"]*"|[^"}])*\}|[\p{L}_$\\][\p{L}\d_$.]*|\d+(?:[.,]\d+)?|./gsu;
const NUMBER = /^[-+]?[\d.,]+(E[-+]?\d+)?%?$/i;

/** How this Excel writes numbers. */
export interface Notation {
  readonly decimalSeparator: string;
  readonly onTheWeb: boolean;
}

/** Where the decimal mark is a comma, whether these pieces use it as one. MAX(1,5) alone doesn't tell. */
function hasDecimalCommas(pieces: readonly string[], { onTheWeb }: Notation): boolean {
  if (pieces.includes(";")) return true;
  return !onTheWeb && !pieces.some((piece) => piece === "," || /^\d+\./.test(piece));
}

const IN_ARRAY: Readonly<Record<string, string>> = { ",": ".", ".": ",", "\\": "," };

function withEnglishSeparators(formula: string, notation: Notation): string {
  const pieces = formula.match(PIECE) ?? [];
  const hasCommas = notation.decimalSeparator === "," && hasDecimalCommas(pieces, notation);
  const translated = (piece: string) => {
    if (piece === ";") return ",";
    if (piece[0] === "[") return piece.replace(/\];(?= *\[)/g, "],");
    if (hasCommas && piece[0] === "{") return piece.replace(/"[^"]*"|./g, (mark) => IN_ARRAY[mark] ?? mark);
    return hasCommas && /^\d/.test(piece) ? piece.replace(",", ".") : piece;
  };
  return pieces.map(translated).join("");
}

/**
 * A name's formula as a file has it, without its "=". A function keeps its local name, and is refused as
 * unknown if it depends on the inputs.
 * @param isName tells whether a word is another defined name.
 */
export function englishFormula(
  { formula, value }: { formula: unknown; value: unknown },
  notation: Notation,
  isName: (word: string) => boolean,
): string {
  const text = String(formula).replace(/^=/, "");
  if (typeof value === "number" && NUMBER.test(text)) return String(value).toUpperCase();
  if (typeof value === "boolean" && /^\p{L}+$/u.test(text) && !isName(text))
    return String(value).toUpperCase();
  return withEnglishSeparators(text, notation);
}
