import { useMemo, type ReactElement } from "react";
import { keptSide } from "../../src/picture/lens.js";
import { isSearch, toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import type { Outline } from "../../src/solver/step.js";
import { usePalette } from "../theme.js";
import { Axes } from "./axes.js";
import { inView, linePath, plotFrame, ringsPath, toPixel } from "./frame.js";
import { Inset } from "./inset.js";
import { Arrow, BestMark, Clipped, EarlierMark, Regions, Speck, TriedMark } from "./marks.js";
import { clipToSquare, edgeOf, hull } from "../../src/picture/polygon.js";
import { reliefOf } from "./contours.js";
import { ReliefLayer, zonesOf } from "./relief-layer.js";
import { axisOf, gradientSign, type Scene } from "./scene.js";

/** How many earlier regions, and earlier points, stay in the picture. */
const EARLIER = 5;
const TRAIL = 40;

/** Two inputs: the region itself, or its shadow where it has more dimensions. */
export function PlanePicture({ scene }: { scene: Scene }): ReactElement {
  const { history, at, lens, view, sampled } = scene;
  const palette = usePalette();
  const step = history.steps[at];
  const frame = plotFrame(scene.width, scene.height);

  const shapeOf = (region: Outline) => clipToSquare(hull(region.vertices.map((v) => toUnit(view, v))), 1.1);
  const pathOf = (region: Outline) => ringsPath(frame, [shapeOf(region)]);
  const pixelOf = (point: Point | null) => {
    const unit = point && toUnit(view, point);
    return unit && inView(unit) ? toPixel(frame, unit) : undefined;
  };
  const earlier = isSearch(step) ? [] : history.steps.slice(Math.max(0, at - EARLIER), at).reverse();
  const trail = history.steps.slice(Math.max(0, at - TRAIL), at).map(({ point }) => pixelOf(point));
  const side = keptSide(step, lens, view);
  const [tried, best] = [pixelOf(step.point), pixelOf(step.bestPoint)];
  const sign = gradientSign(scene);
  const { higherIsBetter, figures } = scene;
  const relief = useMemo(() => sampled && reliefOf(sampled.field, higherIsBetter), [sampled, higherIsBetter]);
  const undefinedName = history.space === "inputs" ? undefined : "A block has no best";
  const zones = useMemo(
    () => (relief ? zonesOf(relief, figures, { undefinedName }) : []),
    [relief, figures, undefinedName],
  );
  const regions = (
    <>
      {earlier.map(({ before }, age) => (
        <path
          key={age}
          d={pathOf(before)}
          fill="none"
          stroke={palette.region}
          strokeOpacity={0.42 * 0.68 ** age}
        />
      ))}
      <Regions
        before={isSearch(step) ? "" : pathOf(step.before)}
        after={pathOf(step.after)}
        cut={step.cut !== null}
      />
      {side && Math.abs(side.limit) < 2 && (
        <path data-part="cut" d={linePath(frame, edgeOf(side))} stroke={palette.cut} strokeWidth={2} />
      )}
      {trail.map((pixel, k) => pixel && <EarlierMark key={k} at={pixel} />)}
    </>
  );

  return (
    <>
      <Clipped frame={frame}>
        {sampled && relief ? (
          <ReliefLayer {...{ sampled, view, frame, relief, zones }}>{regions}</ReliefLayer>
        ) : (
          regions
        )}
      </Clipped>
      <Axes frame={frame} x={axisOf(scene, 0)} y={{ ...axisOf(scene, 1), moving: view !== scene.target }} />
      <Inset scene={scene} frame={frame} />
      <Speck pixels={shapeOf(step.after).map((unit) => toPixel(frame, unit))} />
      {best && <BestMark at={best} tried={tried} />}
      {tried && side && (
        <Arrow
          from={tried}
          direction={[(sign * side.normal[0]) / frame.width, (-sign * side.normal[1]) / frame.height]}
          within={frame}
        />
      )}
      {tried && <TriedMark at={tried} placed={step.placed} />}
    </>
  );
}
