import type { ReactElement } from "react";
import { toUnit } from "../../src/picture/view.js";
import { usePalette } from "../theme.js";
import { cornersOf, type Extent, type Stage } from "./boxes.js";
import { boxPath, rectangleOf, toPixel, type Frame } from "./frame.js";
import { Masked, Speck } from "./marks.js";
import type { Overview } from "./overview.js";

/** Veils all of a landscape but the boxes that are left. */
export function BoxesLayer({
  overview,
  stage,
  frame,
}: {
  overview: Overview;
  stage: Stage;
  frame: Frame;
}): ReactElement {
  const palette = usePalette();
  const { view } = overview.landscape;
  const unitsOf = (box: Extent) =>
    cornersOf(box, overview.subject.decision!.whole).map((corner, end) => {
      const [x, y = end ? 2 : -2] = toUnit(view, corner);
      return [x, y];
    });
  const pathOf = (boxes: readonly Extent[]) =>
    [...new Set(boxes.map(unitsOf).map(([low, high]) => boxPath(frame, low, high)))].join("");
  const left = pathOf(stage.left);
  return (
    <g data-part="boxes">
      <Masked outside={<path d={left} />}>
        <rect {...rectangleOf(frame)} fill={palette.paper} fillOpacity={0.5} />
        <path d={pathOf(stage.before)} fill={palette.cutFill} fillOpacity={0.38} />
        <path
          d={pathOf(stage.gone)}
          fill="none"
          stroke={palette.muted}
          strokeOpacity={0.35}
          strokeWidth={0.6}
        />
      </Masked>
      <path
        data-part="region"
        d={left}
        fill={palette.regionFill}
        fillOpacity={0.24}
        stroke={palette.region}
        strokeWidth={stage.left.length > 30 ? 0.7 : 1.3}
      />
      {view.length === 2 && (
        <Speck pixels={stage.left.flatMap(unitsOf).map((unit) => toPixel(frame, unit))} />
      )}
    </g>
  );
}
