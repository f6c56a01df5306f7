import { useMemo, type ReactElement } from "react";
import { dot } from "../../src/numerics/vectors.js";
import { changeOfView, toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import type { Outline } from "../../src/solver/step.js";
import { usePalette } from "../theme.js";
import { Axes } from "./axes.js";
import { curveOf, ruledOutOf, valueScale } from "./curve.js";
import { bandPath, inView, linePath, plotFrame, toPixel } from "./frame.js";
import { refine } from "./grids.js";
import { BestMark, Clipped, EarlierMark, Hatched, Regions, TriedMark } from "./marks.js";
import { axisOf, gradientSign, type Scene } from "./scene.js";

const SMOOTH_SIZE = 160;

const near = (unit: number) => Math.max(-40, Math.min(40, unit));

/** One input: the objective's curve over the interval that is left. */
export function CurvePicture({ scene }: { scene: Scene }): ReactElement {
  const { history, at, lens, view, target, sampled, higherIsBetter } = scene;
  const palette = usePalette();
  const step = history.steps[at];
  const frame = plotFrame(scene.width, scene.height);

  const field = useMemo(() => sampled && refine(sampled.field, SMOOTH_SIZE), [sampled]);
  const curve = field ? curveOf(field) : [];
  const known = history.steps
    .slice(0, at + 1)
    .flatMap(({ point, value }) =>
      value !== null && inView(toUnit(target, point)) ? [{ point, value }] : [],
    );
  const values = curve.flat().map(([, value]) => value);
  const marked = (values.length ? known.slice(-1) : known).map(({ value }) => value);
  const scale = valueScale(values, marked, higherIsBetter);

  const move = changeOfView(sampled?.view ?? view, view);
  const heightOf = (value: number | null) =>
    value === null || !scale ? -0.9 : near((value - scale.centre) / scale.half);
  const unitOf = (point: Point, value: number | null) => [near(toUnit(view, point)[0]), heightOf(value)];
  const pixelOf = (point: Point, value: number | null) => toPixel(frame, unitOf(point, value));
  const bandOf = (region: Outline) =>
    bandPath(
      frame,
      region.vertices.map((vertex) => toUnit(view, vertex)[0]),
    );

  const tried = unitOf(step.point, step.value);
  const onObjective = step.value !== null && step.kind !== "constraint";
  const slope =
    scale && onObjective && step.cut && lens.directions
      ? (gradientSign(scene) * dot(step.cut.normal, lens.directions[0]) * view[0].half) / scale.half
      : NaN;
  const reach = 0.55 / Math.hypot(1, slope);
  const tangent = [-reach, reach].map((along) => [tried[0] + along, tried[1] + along * slope]);

  return (
    <>
      <Clipped frame={frame}>
        {field && (
          <Hatched
            paths={ruledOutOf(field).map(({ ends }) =>
              bandPath(
                frame,
                ends.map((end) => move([end])[0]),
              ),
            )}
          />
        )}
        <g opacity={0.65}>
          <Regions before={bandOf(step.before)} after={bandOf(step.after)} cut={step.cut !== null} />
        </g>
        <path
          data-part="contours"
          d={curve
            .map((piece) =>
              linePath(
                frame,
                piece.map(([unit, value]) => [near(move([unit])[0]), heightOf(value)]),
              ),
            )
            .join("")}
          fill="none"
          stroke={palette.contour}
          strokeWidth={2}
          strokeLinejoin="round"
        />
        {known.slice(-40).map(({ point, value }, k) => (
          <EarlierMark key={k} at={pixelOf(point, value)} />
        ))}
        {Number.isFinite(slope) && (
          <path d={linePath(frame, tangent)} stroke={palette.ink} strokeWidth={1.5} />
        )}
        {step.bestPoint && <BestMark at={pixelOf(step.bestPoint, step.best)} tried={toPixel(frame, tried)} />}
        <TriedMark at={toPixel(frame, tried)} placed={step.placed} />
      </Clipped>
      <Axes
        frame={frame}
        x={axisOf(scene, 0)}
        y={scale && { ...scale, name: scene.measure, label: scene.figures.ticks(null) }}
      />
    </>
  );
}
