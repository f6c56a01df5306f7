import type { ReactElement } from "react";
import { mean } from "../../src/numerics/vectors.js";
import { hull } from "../../src/picture/polygon.js";
import { toUnit, type View } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import type { Subject } from "../run/subject.js";
import { usePalette } from "../theme.js";
import { cornersOf, type Extent, type Stage } from "./boxes.js";
import type { Drawing } from "./drawing.js";
import { inView, ringsPath, toPixel, type Frame } from "./frame.js";
import { BestMark, Speck } from "./marks.js";
import { SolidFrame, solidHeight } from "./solid-frame.js";
import { project, type Turn } from "./solid.js";

/** The largest are drawn. The rest would be specks. */
const MOST_DRAWN = 400;

/** The view of three inputs that the region just fills. */
function viewOf(region: Extent, whole: readonly boolean[]): View {
  const [low, high] = cornersOf(region, whole);
  return low.map((end, input) => ({
    input,
    slopes: Array(input).fill(0),
    centre: (end + high[input]) / 2,
    half: (high[input] - end) / 2 || 1,
  }));
}

/** The boxes of a search in three inputs. */
export function boxesSolidDrawing(subject: Subject, region: Extent, stage: Stage, turn: Turn): Drawing {
  const view = viewOf(region, subject.decision!.whole);
  const labels = subject.run.answer.inputs.map(({ label }) => label);
  const corners = stage.left.flatMap(({ lower, upper }) => [lower, upper]);
  return {
    label: `The boxes that are left in ${labels.join(", ")}`,
    caption: "",
    keys: [
      ["region", "Still in"],
      ["cut", "Just ruled out"],
      ["best", "Best so far"],
    ],
    heightFor: solidHeight,
    draw: (width, height) => (
      <SolidFrame names={labels} {...{ corners, turn, width, height }}>
        {(frame) => <Boxes whole={subject.decision!.whole} {...{ view, stage, turn, frame }} />}
      </SolidFrame>
    ),
  };
}

function Boxes(props: {
  whole: readonly boolean[];
  view: View;
  stage: Stage;
  turn: Turn;
  frame: Frame;
}): ReactElement {
  const { whole, view, stage, turn, frame } = props;
  const palette = usePalette();
  const solidsOf = (boxes: readonly Extent[]) =>
    boxes
      .map((box) =>
        cornersOf(box, whole).map((corner) =>
          toUnit(view, corner).map((unit) => Math.max(-1, Math.min(1, unit))),
        ),
      )
      .map(([low, high]) => ({ low, high, size: high.reduce((sum, end, k) => sum + end - low[k], 0) }))
      .sort((a, b) => b.size - a.size)
      .slice(0, MOST_DRAWN)
      .map(({ low, high }) =>
        [...Array(8).keys()].map((bits) =>
          project(
            turn,
            low.map((end, k) => (bits & (1 << k) ? high[k] : end)),
          ),
        ),
      )
      .sort((a, b) => mean(a)[2] - mean(b)[2]);
  const faceOf = (corners: readonly Point[], k: number) => {
    const side =
      project(
        turn,
        [0, 1, 2].map((axis) => Number(axis === k)),
      )[2] > 0
        ? 1 << k
        : 0;
    return hull(corners.filter((_, bits) => (bits & (1 << k)) === side));
  };
  const left = solidsOf(stage.left);
  const found = stage.bestPoint && toUnit(view, stage.bestPoint);
  return (
    <g data-part="boxes" strokeLinejoin="round">
      <path d={ringsPath(frame, solidsOf(stage.before).map(hull))} fill={palette.cutFill} fillOpacity={0.3} />
      {left.map((corners, at) => (
        <g
          key={at}
          data-part="region"
          fill={palette.regionFill}
          stroke={palette.region}
          strokeWidth={left.length > 30 ? 0.5 : 1}
        >
          <path d={ringsPath(frame, [hull(corners)])} fill={palette.paper} fillOpacity={0.7} />
          {[0.5, 0.34, 0.16].map((shade, k) => (
            <path key={k} d={ringsPath(frame, [faceOf(corners, k)])} fillOpacity={shade} />
          ))}
        </g>
      ))}
      <Speck pixels={left.flat().map((point) => toPixel(frame, point))} />
      {found && inView(found) && <BestMark at={toPixel(frame, project(turn, found))} />}
    </g>
  );
}
