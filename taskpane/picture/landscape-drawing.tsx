import { allowedHeights } from "../../src/picture/field.js";
import { listed } from "../../src/solver/reasons/phrases.js";
import type { Stage } from "./boxes.js";
import { plotHeight, type Drawing } from "./drawing.js";
import { plotFrame } from "./frame.js";
import { jumpsIn, leastJump, rowsOf, transpose } from "./grids.js";
import { LandscapeCurve } from "./landscape-curve.js";
import { LandscapePlane } from "./landscape-plane.js";
import { keysOf } from "./legend.js";
import type { Overview } from "./overview.js";

/** What a reader must know where the picture doesn't show every input. */
function describeSlice(
  { subject: { run }, landscape: { view, held }, now }: Overview,
  showsNow: boolean,
): string {
  const { inputs } = run.answer;
  const following = [...inputs.keys()].filter(
    (i) => !held.includes(i) && !view.some(({ input }) => input === i),
  );
  const names = (some: readonly number[]) => listed(some.map((i) => inputs[i].label));
  return [
    held.length > 0 &&
      `${names(held)} ${held.length > 1 ? "are" : "is"} held at the answer${now && showsNow ? ", so Now is placed by the inputs shown alone" : ""}.`,
    following.length > 0 &&
      `${names(following)} ${following.length > 1 ? "follow" : "follows"} from the others.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The model on one or two inputs: with its answer or, given a stage, with the boxes that are left. */
export function landscapeDrawing(overview: Overview, stage?: Stage): Drawing {
  const { landscape, subject, best, nearBest, target } = overview;
  const { view, field, choices } = landscape;
  const { figures, run } = subject;
  const isPlane = view.length === 2;
  const Landscape = isPlane ? LandscapePlane : LandscapeCurve;
  const rows = rowsOf(field.heights, field.size);
  const least = leastJump(field);
  const hasCliffs = isPlane && [...rows, ...transpose(rows)].some((line) => jumpsIn(line, least).length);
  const binds = field.limits.some(
    ({ limit, equality }) => equality || (limit !== null && overview.binds(limit)),
  );
  const names = listed(view.map(({ input }) => run.answer.inputs[input].label));
  return {
    label: stage
      ? `The boxes that are left in ${names}`
      : `${figures.name} against ${names}.${best ? ` ${best.title} ${best.detail}.` : ""}`,
    caption: describeSlice(overview, !stage),
    keys: keysOf([
      [stage, "region", "Still in"],
      [stage, "cut", "Just ruled out"],
      [stage, "best", "Best so far"],
      [stage && !isPlane, "bound", "Bound"],
      [!stage && nearBest !== null, choices ? "nearChoice" : "zone", "Within 1%"],
      [target !== null, "target", `Target ${figures.objective(target ?? 0)}`],
      [!stage && choices, "choice", "Whole numbers"],
      [!stage && binds, "binding", "Binds"],
      [!stage && allowedHeights(field).includes(null), "ruledOut", "Not allowed"],
      [isPlane, "contour", `Bluer is ${overview.higherIsBetter ? "higher" : "lower"}`],
      [hasCliffs, "cliff", "Jump"],
    ]),
    heightFor: plotHeight,
    draw: (width, height) => <Landscape overview={overview} stage={stage} frame={plotFrame(width, height)} />,
  };
}
