import { isReference, tokenize, tokenTypes, type Token } from "@borgar/fx/xlsx";

/** Marks an optional parameter of a LAMBDA, as files do. */
export const OPTIONAL_PREFIX = "_xlop.";
const FUNCTION_PREFIXES = /^(_xl(fn|ws|d?udf|l)[._])+/i;

export const withoutPrefixes = (name: string): string => name.replace(FUNCTION_PREFIXES, "");

const isBlank = (token: Token) => token.type === tokenTypes.WHITESPACE || token.type === tokenTypes.NEWLINE;
const isSheet = (token?: Token) =>
  token?.type === tokenTypes.CONTEXT || token?.type === tokenTypes.CONTEXT_QUOTE;
const startsOperand = (token: Token) => token.type !== tokenTypes.OPERATOR || token.value === "(";
const endsOperand = (token: Token) => token.type !== tokenTypes.OPERATOR || ")#".includes(token.value);

const QUOTED_OR_BRACKETED = /"[^"]*"|'(?:[^']|'')*'|\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\]/gs;

/**
 * Mends what the tokeniser doesn't take: a bare @ within a column's name, as files write it, and the folder
 * that Excel shows before the name of a closed workbook.
 */
function mended(text: string): string {
  if (!/[@']/.test(text)) return text;
  return text.replace(QUOTED_OR_BRACKETED, (part) => {
    if (part[0] === "'") return part.replace(/^'.*[\\/]/s, "'");
    return part[0] === "[" ? part.replace(/^\[ *@|'.|@/gs, (mark) => (mark === "@" ? "'@" : mark)) : part;
  });
}

/** Keeps only the spaces that may be the intersection operator. */
function withoutPadding(tokens: Token[]): Token[] {
  const kept: Token[] = [];
  let gap = false;
  for (const token of tokens) {
    if (!isBlank(token)) {
      const last = kept.at(-1);
      if (gap && last && endsOperand(last) && startsOperand(token)) {
        kept.push({ type: tokenTypes.WHITESPACE, value: " " });
      }
      kept.push(token);
    }
    gap = isBlank(token);
  }
  return kept;
}

/**
 * Deleted cells leave Sheet1!#REF!, and a deleted sheet #REF!A1: both mean #REF!.
 * A call of another workbook's macro, [1]!PRICE(…), becomes a call of a function that nobody knows.
 */
function withoutStraySheets(tokens: Token[]): Token[] {
  const kept: Token[] = [];
  const isLost = (token?: Token) => token?.value.toUpperCase() === "#REF!";
  for (const token of tokens) {
    const isCall = token.type === tokenTypes.FUNCTION;
    if ((isLost(token) || isCall) && kept.at(-1)?.value === "!" && isSheet(kept.at(-2))) {
      const [sheet] = kept.splice(-2);
      kept.push(isCall ? { ...token, value: `${sheet.value}!${token.value}` } : token);
    } else if (!(isLost(kept.at(-1)) && (isLost(token) || isReference(token)))) kept.push(token);
  }
  return kept;
}

/** Takes the prefixes off functions, and makes the [x] of LAMBDA([x], …) a name that the parser accepts. */
function withPlainNames(tokens: Token[]): Token[] {
  const openCalls: string[] = [];
  return tokens.map((token, i) => {
    if (token.type === tokenTypes.FUNCTION) return { ...token, value: withoutPrefixes(token.value) };
    if (token.value === "(") openCalls.push(withoutPrefixes(tokens[i - 1]?.value ?? "").toUpperCase());
    if (token.value === ")") openCalls.pop();
    const isParameter = openCalls.at(-1) === "LAMBDA" && tokens[i + 1]?.value === ",";
    if (!isParameter || !/^\[[^[\]]+\]$/.test(token.value)) return token;
    return { type: tokenTypes.REF_NAMED, value: OPTIONAL_PREFIX + token.value.slice(1, -1) };
  });
}

/** A formula's tokens, in the forms that the parser accepts. */
export function tokensOf(text: string): Token[] {
  return withPlainNames(withoutStraySheets(withoutPadding(tokenize(mended(text)))));
}

/** How many cell addresses the tokens hold, or NaN if any is written in a way that a quick scan would miss. */
export function cellAddressCount(tokens: readonly Token[]): number {
  let count = 0;
  for (const { type, value } of tokens) {
    if (type !== tokenTypes.REF_RANGE) continue;
    const corners = value.slice(value.lastIndexOf("!") + 1);
    count += /[a-z.]/.test(corners) ? NaN : corners.split(":").length;
  }
  return count;
}

/** Whether one pair of brackets holds all the other tokens. */
export function isBracketed(tokens: readonly Token[]): boolean {
  let depth = 0;
  return tokens
    .slice(0, -1)
    .every(({ value }) => (depth += Number(value === "(") - Number(value === ")")) > 0);
}
