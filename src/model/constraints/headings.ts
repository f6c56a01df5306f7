import { sameCell } from "../cells.js";
import { boundHeadingIn, isSupply, isUsage, type BoundHeading } from "./bound-headings.js";
import { cellsReadBy } from "./references.js";
import type { Comparison } from "./rule.js";
import { isValue, type Item, type Table } from "./table.js";
import { signHeadingsOn } from "./respell.js";

export interface Bound extends BoundHeading {
  readonly place: number;
  readonly item: Item;
}

/** A lower bound, an upper bound or both, and the places where the cell that they bound may be. */
export interface BoundGroup {
  readonly bounds: readonly Bound[];
  readonly from: number;
  readonly to: number;
}

/** A line of headings with bounds among them, and the lines that it heads. */
export interface Section {
  readonly heading: number;
  readonly lines: readonly number[];
  readonly groups: readonly BoundGroup[];
}

/** Finds the headings of bounds. They may be on the line just outside the range, as a table's are. */
export function findSections(table: Table): Section[] {
  const sections: (Section & { lines: number[] })[] = [];
  let open: (typeof sections)[number] | null = null;
  const visit = (line: number) => {
    const items = table.line(line);
    const bounds = boundsIn(table, line, items);
    if (bounds.length) {
      sections.push((open = { heading: line, lines: [], groups: grouped(bounds, table.places) }));
    } else if (open && isOtherHeading(items, open) && line > open.heading + 1) open = null;
    else if (items.some(isValue)) open?.lines.push(line);
  };
  if (table.near(-1, 0)) visit(-1);
  table.eachLine(visit);
  return sections;
}

function isOtherHeading(items: readonly Item[], { groups }: Section): boolean {
  const hasText = ({ place }: Bound) => items[place].kind === "text";
  return !items.some(isValue) && groups.some(({ bounds }) => bounds.some(hasText));
}

function boundsIn(table: Table, line: number, items: readonly Item[]): Bound[] {
  const signs = line < 0 ? signHeadingsOn(table, line) : null;
  const hasUsage = items.some(({ kind, value }) => kind === "text" && isUsage(String(value)));
  const headingAt = ({ kind, value, relation: sign }: Item, place: number): BoundHeading | null => {
    const relation = kind === "text" ? (sign as Comparison | undefined) : signs?.get(place);
    if (relation) return { relation, topic: [], strength: "likely" };
    if (kind !== "text") return null;
    if (hasUsage && isSupply(String(value))) return { relation: "<=", topic: [], strength: "likely" };
    return boundHeadingIn(String(value));
  };
  const possible = items.flatMap((item, place) => {
    const heading = headingAt(item, place);
    return heading && !labelsAnother(table, line, place, heading) ? [{ ...heading, place, item }] : [];
  });
  const likely = new Set(possible.filter(({ place }) => standsAsHeading(table, line, place)));
  // One sure heading vouches for its partner, so that half of a table is never read alone.
  const bounds = likely.size ? possible.filter((bound) => likely.has(bound) || !bound.topic.length) : [];
  return strongest(bounds, (place) => firstUnder(table, line, place));
}

/** The headings to go by. The numbers under the others are accounted for later. */
function strongest(bounds: readonly Bound[], under: (place: number) => Item | undefined): Bound[] {
  const [sure, likely, paired] = (["sure", "likely", "paired"] as const).map((wanted) =>
    bounds.filter(
      ({ strength, place }) => strength === wanted && (wanted === "sure" || !under(place)?.input),
    ),
  );
  const isTaken = ({ relation }: Bound) => sure.some((bound) => bound.relation === relation);
  const taken = [...sure, ...likely.filter((bound) => !isTaken(bound))];
  if (taken.length) return taken.sort((a, b) => a.place - b.place);
  return new Set(paired.map(({ relation }) => relation)).size > 1 ? paired : [];
}

function firstUnder(table: Table, line: number, place: number): Item | undefined {
  let next = line + 1;
  while (table.at(next, place)?.kind === "blank") next++;
  return table.at(next, place);
}

/** Tells the heading "Max" from the label of a constraint ("Max hours"), or of the objective ("Max profit"). */
function labelsAnother(table: Table, line: number, place: number, heading: BoundHeading): boolean {
  const first = firstUnder(table, line, place);
  return table.across.hasOperator(place) || (first !== undefined && isObjectives(table, first, heading));
}

function standsAsHeading(table: Table, line: number, place: number): boolean {
  const first = firstUnder(table, line, place);
  if (!first || first.kind === "condition" || first.usedBy === table.across) return false;
  return !touchesValue(table, line, place) && runsDeeper(table, line, place);
}

/** Whether a number is a coefficient of the objective, in a line that is labelled as the objective's. */
function isObjectives(table: Table, { cell }: Item, { topic }: BoundHeading): boolean {
  const objective = table.found.attempt.objective!;
  const isLabelled =
    table.across.isOnLine(objective, table.placeOf(cell)) ||
    topic.some((word) => /^(z|objective|profit)$/.test(word));
  return isLabelled && cellsReadBy(objective, table).some((read) => sameCell(read, cell));
}

/** Of a heading's two directions, its own line is the one with fewer values in it. */
function runsDeeper(table: Table, line: number, place: number): boolean {
  if (touchesValue(table.across, place, line)) return true;
  const along = table.valueCount(line);
  const across = table.across.valueCount(place);
  return table.turned ? along < across : along <= across;
}

/** Whether a value stands in the unbroken run of cells through this one. */
function touchesValue(table: Table, line: number, place: number): boolean {
  for (const step of [-1, 1]) {
    for (let at = place + step; at >= 0 && at < table.places; at += step) {
      const item = table.near(line, at);
      if (!item || item.kind === "blank") break;
      if (isValue(item) || item.kind === "condition") return true;
    }
  }
  return false;
}

/** Side by side, a second Min or Max begins the bounds of another cell. */
function grouped(bounds: readonly Bound[], places: number): BoundGroup[] {
  const runs: Bound[][] = [];
  for (const bound of bounds) {
    const run = runs.at(-1);
    if (run && run.every(({ relation }) => relation !== bound.relation)) run.push(bound);
    else runs.push([bound]);
  }
  return runs.map((run, at) => ({
    bounds: run,
    from: at ? runs[at - 1].at(-1)!.place + 1 : 0,
    to: at + 1 < runs.length ? runs[at + 1][0].place - 1 : places - 1,
  }));
}
