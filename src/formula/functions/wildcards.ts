import { spend } from "../evaluate/budget.js";

const ANY_RUN = Symbol("*");
const ANY_ONE = Symbol("?");

export const hasWildcards = (pattern: string): boolean => /[*?~]/.test(pattern);

/**
 * A test of texts against a pattern with * and ?, which ~ escapes; letter case is ignored.
 * Unlike a regular expression, it can't take exponential time.
 */
export function wildcardTest(pattern: string): (text: string) => boolean {
  const parts = (pattern.toLowerCase().match(/~[*?~]|[^]/g) ?? []).map((part) =>
    part === "*" ? ANY_RUN : part === "?" ? ANY_ONE : part.at(-1),
  );
  return (given) => {
    const text = given.toLowerCase();
    let next = 0;
    let lastRun = -1;
    let runEnd = 0;
    for (let at = 0; at < text.length;) {
      if (parts[next] === ANY_RUN) [lastRun, runEnd] = [next++, at];
      else if (parts[next] === ANY_ONE || parts[next] === text[at]) [next, at] = [next + 1, at + 1];
      else if (lastRun < 0) return false;
      else {
        spend(at - runEnd);
        [next, at] = [lastRun + 1, ++runEnd];
      }
    }
    return parts.slice(next).every((part) => part === ANY_RUN);
  };
}
