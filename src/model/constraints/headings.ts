import { sameCell } from "../cells.js";
import { cellsReadBy } from "./references.js";
import { isValue, type Item, type Table } from "./table.js";
import { boundHeadingIn, type BoundHeading } from "./words.js";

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
export async function findSections(table: Table): Promise<Section[]> {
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
  await table.eachLine(visit);
  return sections;
}

function isOtherHeading(items: readonly Item[], { groups }: Section): boolean {
  const hasText = ({ place }: Bound) => items[place].kind === "text";
  return !items.some(isValue) && groups.some(({ bounds }) => bounds.some(hasText));
}

function boundsIn(table: Table, line: number, items: readonly Item[]): Bound[] {
  const possible = items.flatMap((item, place) => {
    const heading = item.kind === "text" && boundHeadingIn(String(item.value));
    return heading && !labelsAnother(table, line, place, heading) ? [{ ...heading, place, item }] : [];
  });
  const likely = new Set(possible.filter(({ place }) => standsAsHeading(table, line, place)));
  // One sure heading vouches for its partner, so that half of a table is never read alone.
  const bounds = likely.size ? possible.filter((bound) => likely.has(bound) || !bound.topic.length) : [];
  const strong = bounds.filter(({ weak }) => !weak);
  return strong.length || bounds.length < 2 ? strong : bounds;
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
  const along = table.line(line).filter(isValue).length;
  const across = table.across.line(place).filter(isValue).length;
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
