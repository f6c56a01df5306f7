import { spend } from "../evaluate/budget.js";
import { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { CALC, NA, VALUE, type Scalar } from "../values/scalar.js";
import { largest } from "./arithmetic.js";
import { declare, ensure } from "./declare.js";
import { textOf } from "./text.js";

const MAX_DELIMITERS = 255;

const reversed = (text: string) => [...text].reverse().join("");

/** Where each delimiter in a text starts and ends. */
function delimiterSpans(text: string, delimiters: Grid, ignoresCase: boolean): number[][] {
  if (delimiters.size > MAX_DELIMITERS) throw new Unsupported(`more than ${MAX_DELIMITERS} delimiters`);
  const marks = delimiters.values().map((mark) => textOf(mark).replace(/[^\w\s\u0080-\uffff]/g, "\\$&"));
  spend(text.length * marks.length);
  const matches = text.matchAll(new RegExp(marks.join("|"), ignoresCase ? "gi" : "g"));
  return [...matches].map((match) => [match.index, match.index + match[0].length]);
}

/** The same from the end, which is not the same list backwards where delimiters overlap. */
function spansFromEnd(text: string, delimiters: Grid, ignoresCase: boolean): number[][] {
  const marks = delimiters.map((mark) => reversed(textOf(mark)));
  return delimiterSpans(reversed(text), marks, ignoresCase).map(([start, end]) => [
    text.length - end,
    text.length - start,
  ]);
}

function around(take: (text: string, start: number, end: number) => string) {
  return declare(
    "text array integer?? logical? logical? any??",
    (text, delimiters, given, ignoresCase = false, endCounts = false, otherwise = NA) => {
      ensure(given !== 0 && Math.abs(given ?? 0) <= text.length, VALUE);
      const instance = given ?? 1;
      const spans = (instance < 0 ? spansFromEnd : delimiterSpans)(text, delimiters, ignoresCase);
      if (endCounts) spans.push(instance > 0 ? [text.length, text.length] : [0, 0]);
      const span = spans[spans[0] && spans[0][0] === spans[0][1] && !endCounts ? 0 : Math.abs(instance) - 1];
      return span ? take(text, span[0], span[1]) : otherwise;
    },
  );
}

function splitText(
  text: string,
  across?: Grid,
  down?: Grid,
  skipsEmpty = false,
  ignoresCase = false,
  padding: Scalar = NA,
): Grid {
  ensure(
    text && (across || down) && ![across, down].some((marks) => marks?.values().map(textOf).includes("")),
    VALUE,
  );
  const split = (whole: string, delimiters?: Grid) => {
    const ends = [0, ...(delimiters ? delimiterSpans(whole, delimiters, ignoresCase).flat() : [])];
    return ends
      .flatMap((start, i) => (i % 2 ? [] : whole.slice(start, ends[i + 1])))
      .filter((piece) => piece || !skipsEmpty);
  };
  const rows = split(text, down)
    .map((row) => split(row, across))
    .filter((row) => row.length > 0);
  ensure(rows.length > 0, CALC);
  return new Grid(
    rows.length,
    largest(rows.map((row) => row.length)),
    (row, column) => rows[row][column] ?? padding,
  );
}

export const TEXT_SPLITTING = {
  TEXTBEFORE: around((text, start) => text.slice(0, start)),
  TEXTAFTER: around((text, _, end) => text.slice(end)),
  TEXTSPLIT: declare("text array? array? logical? logical? any??", splitText),
};
