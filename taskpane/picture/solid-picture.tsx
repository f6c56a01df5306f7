import type { ReactElement } from "react";
import { dot } from "../../src/numerics/vectors.js";
import { keptSide } from "../../src/picture/lens.js";
import { toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import type { Outline } from "../../src/solver/step.js";
import { usePalette } from "../theme.js";
import { inView, ringsPath, toPixel, type Frame } from "./frame.js";
import { Arrow, BestMark, Speck, TriedMark } from "./marks.js";
import { clipToSquare, hull } from "../../src/picture/polygon.js";
import { gradientSign, type Scene } from "./scene.js";
import { SolidFrame } from "./solid-frame.js";
import { facetsOf, project, type Turn } from "./solid.js";

/** Three inputs: the region as a solid. */
export function SolidPicture({ scene, turn }: { scene: Scene; turn: Turn }): ReactElement {
  const { history, at, view, width, height } = scene;
  const names = view.map(({ input }) => history.axes[input]);
  const corners = history.steps[at].after.vertices.map((vertex) => view.map(({ input }) => vertex[input]));
  return (
    <SolidFrame {...{ names, corners, turn, width, height }}>
      {(frame) => <Solid {...{ scene, turn, frame }} />}
    </SolidFrame>
  );
}

function Solid({ scene, turn, frame }: { scene: Scene; turn: Turn; frame: Frame }) {
  const { history, at, lens, view } = scene;
  const palette = usePalette();
  const step = history.steps[at];
  const side = keptSide(step, lens, view);
  const unitsOf = (region: Outline) => region.vertices.map((vertex) => toUnit(view, vertex));
  const turned = (units: readonly Point[]) => units.map((unit) => project(turn, unit));
  const pathOf = (corners: readonly Point[]) => ringsPath(frame, [clipToSquare(corners, 4)]);
  const pixelOf = (point: Point | null) => {
    const unit = point && toUnit(view, point);
    return unit && inView(unit) ? toPixel(frame, project(turn, unit)) : undefined;
  };
  const units = unitsOf(step.after);
  const [before, after] = [turned(unitsOf(step.before)), turned(units)];
  const onCut = (index: number) =>
    side !== null && Math.abs(dot(side.normal, units[index]) - side.limit) < 1e-5;
  const facets = facetsOf(after, step.after.faces).map((facet, k) => ({
    ...facet,
    cut: step.after.faces[k]?.every(onCut),
  }));
  const [tried, best] = [pixelOf(step.point), pixelOf(step.bestPoint)];
  const gradient = side && project(turn, side.normal).map((value) => value * gradientSign(scene));
  const old = step.cut ? palette.cut : palette.muted;

  return (
    <>
      <g strokeLinejoin="round" strokeLinecap="round">
        {step.cut && <path d={pathOf(hull(before))} fill={palette.cutFill} fillOpacity={0.24} />}
        {facetsOf(before, step.before.faces).map(({ corners, facesViewer }, k) => (
          <path
            key={k}
            d={pathOf(corners)}
            fill="none"
            stroke={old}
            strokeOpacity={facesViewer ? 0.55 : 0.14}
          />
        ))}
        <path data-part="region" d={pathOf(hull(after))} fill={palette.paper} fillOpacity={0.8} />
        {facets.map(({ corners, facesViewer, light }, k) => (
          <path
            key={k}
            d={pathOf(corners)}
            fill={facesViewer ? palette.regionFill : "none"}
            fillOpacity={0.68 - 0.52 * light}
            stroke={palette.region}
            strokeWidth={facesViewer ? 1.5 : 1}
            strokeOpacity={facesViewer ? 1 : 0.2}
          />
        ))}
        {facets
          .filter((facet) => facet.cut)
          .map(({ corners, facesViewer }, k) => (
            <path
              key={k}
              d={pathOf(corners)}
              fill="none"
              stroke={palette.cut}
              strokeWidth={2}
              strokeDasharray={facesViewer ? undefined : "3 4"}
            />
          ))}
      </g>
      <Speck pixels={after.map((point) => toPixel(frame, point))} />
      {best && <BestMark at={best} tried={tried} />}
      {tried && gradient && (
        <Arrow
          from={tried}
          direction={[gradient[0], -gradient[1]]}
          length={14 + 45 * Math.hypot(gradient[0], gradient[1])}
        />
      )}
      {tried && <TriedMark at={tried} placed={step.placed} />}
    </>
  );
}
