import { limitsIn } from "./limit-text.js";
import { isValue, type Table } from "./table.js";

/** The operators that share a place, and so a layout: the lines that they are on, by place. */
export type Tracks = Map<number, number[]>;

const valuesBeside = (table: Table, line: number, place: number) =>
  Number(isValue(table.at(line, place - 1))) + Number(isValue(table.at(line, place + 1)));

/** As `valuesBeside`, but across spacers. */
function valuesInSight(table: Table, line: number, place: number): number {
  const inSight = (step: number) =>
    [1, 2, 3].map((far) => table.at(line, place + far * step)).find((item) => item?.kind !== "blank");
  return Number(isValue(inSight(-1))) + Number(isValue(inSight(1)));
}

/** How well the signs in the table fit its direction. Labels at the lines' starts break a tie. */
export function fitOf(table: Table): number {
  let signs = 0;
  let labels = 0;
  table.eachLine((line) => {
    table.line(line).forEach(({ kind, value }, place) => {
      if (kind === "operator") signs += valuesBeside(table, line, place) + valuesInSight(table, line, place);
      else if (
        kind === "text" &&
        table.at(line, place - 1)?.kind === "moving" &&
        limitsIn(String(value)).length
      )
        signs += 2;
      else if (kind === "text" && place === 0) labels++;
    });
  });
  return signs && signs + labels / (table.lines + 1);
}

/**
 * Sorts the operators into those that read along the table's lines and those that read across.
 * A transport table has both: supplies at its side and demands at its foot.
 */
export function findTracks(table: Table): [along: Tracks, across: Tracks] {
  const along: Tracks = new Map();
  const across: Tracks = new Map();
  const note = (tracks: Tracks, line: number, place: number) => {
    if (tracks.has(place)) tracks.get(place)!.push(line);
    else tracks.set(place, [line]);
  };
  table.eachLine((line) => {
    for (let place = 0; place < table.places; place++) {
      if (table.at(line, place)!.kind !== "operator") continue;
      const crosses = !valuesBeside(table, line, place) && valuesBeside(table.across, place, line) > 0;
      const inRun = [-1, 1].some((step) => table.at(line, place + step)?.kind === "operator");
      if (crosses && (inRun || valuesBeside(table.across, place, line) === 2)) note(across, place, line);
      else note(along, line, place);
    }
  });
  return [along, across];
}
