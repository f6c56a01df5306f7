import { useMemo, type ReactElement } from "react";
import { toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { shortenLimit } from "../words/limits.js";
import { Axes } from "./axes.js";
import { BoxesLayer } from "./boxes-layer.js";
import { cornersOf } from "./boxes.js";
import { Callouts, placeCallouts } from "./callouts.js";
import { curveOf, ruledOutOf, stretchesOf, valueScale } from "./curve.js";
import { bandPath, CHARACTER, linePath, toPixel } from "./frame.js";
import { refine } from "./grids.js";
import type { LandscapeProps } from "./landscape-plane.js";
import { BestMark, ChoiceMark, Clipped, Hatched, NowMark } from "./marks.js";
import { Tooltip } from "./tooltip.js";

const SMOOTH_SIZE = 160;

/** One input: the objective's curve, with the answer or the intervals that are left. */
export function LandscapeCurve({ overview, frame, stage }: LandscapeProps): ReactElement {
  const { landscape, subject, best, now, target, higherIsBetter } = overview;
  const { view, choices } = landscape;
  const { figures, decision } = subject;
  const palette = usePalette();
  const field = useMemo(() => refine(landscape.field, SMOOTH_SIZE), [landscape]);
  const curve = curveOf(field);
  const marked = [best?.objective, now?.objective, target].filter((value) => typeof value === "number");
  const scale = valueScale(
    curve.flat().map(([, value]) => value),
    marked,
    higherIsBetter,
  ) ?? { centre: 0, half: 1 };

  const heightOf = (value: number | null) =>
    value === null ? -0.9 : Math.max(-40, Math.min(40, (value - scale.centre) / scale.half));
  const pixel = ([unit]: Point, value: number | null) => toPixel(frame, [unit, heightOf(value)]);
  const pathOf = (pieces: readonly (readonly Point[])[]) =>
    pieces
      .map((piece) =>
        linePath(
          frame,
          piece.map(([unit, value]) => [unit, heightOf(value)]),
        ),
      )
      .join("");
  const whole = curveOf(field, field.heights);
  const cliffs = whole
    .slice(1)
    .flatMap((piece, k) =>
      piece[0][0] - whole[k].at(-1)![0] < 3 / field.size ? [[whole[k].at(-1)!, piece[0]]] : [],
    );
  const ruledOut = ruledOutOf(field);
  const nearBest = stage || choices ? [] : stretchesOf(curve, (value) => overview.isNearBest(value));
  const callouts = stage
    ? []
    : [best, now].flatMap((mark) => (mark ? [{ ...mark, at: pixel(mark.unit, mark.objective) }] : []));
  const busy = whole
    .flat()
    .filter((_, i) => i % 5 === 0)
    .flatMap(([unit, value]) => [value, target ?? value].map((height) => pixel([unit], height)));
  const bounds = (stage?.left ?? []).flatMap((box) =>
    typeof box.bound !== "number" || stage!.isOver
      ? []
      : [
          cornersOf(box, decision!.whole).map((corner) => [
            Math.max(-2, Math.min(2, toUnit(view, corner)[0])),
            box.bound!,
          ]),
        ],
  );

  return (
    <>
      <Clipped frame={frame}>
        <path
          data-part="near-best"
          d={nearBest.map((ends) => bandPath(frame, ends)).join("")}
          fill={palette.best}
          fillOpacity={0.35}
        />
        <path d={pathOf(whole)} fill="none" stroke={palette.contour} strokeWidth={1.5} />
        <Hatched paths={ruledOut.map(({ ends }) => bandPath(frame, ends))} />
        {ruledOut.map(({ limit, ends }, k) => {
          const side = ends[0] < -1 ? 1 : 0;
          const [x] = toPixel(frame, [ends[side], 0]);
          const binds = !stage && limit !== null && overview.binds(limit);
          const isHidden = ruledOut.some(
            (other, j) => j !== k && other.ends[0] < ends[side] && ends[side] < other.ends[1],
          );
          return limit === null || isHidden ? null : (
            <g
              key={k}
              fill={binds ? palette.cut : palette.muted}
              fontSize={10}
              fontWeight={binds ? 600 : undefined}
            >
              {binds && (
                <path
                  data-part="binding"
                  d={`M${x} ${frame.top}v${frame.height}`}
                  stroke={palette.cut}
                  strokeWidth={1.8}
                />
              )}
              <text
                transform={`translate(${x + (side ? -5 : 12)} ${frame.top + frame.height / 2}) rotate(-90)`}
                textAnchor="middle"
              >
                {shortenLimit(figures.limit(limit), Math.floor(frame.height / CHARACTER))}
              </text>
            </g>
          );
        })}
        {stage && <BoxesLayer {...{ overview, stage, frame }} />}
        <path d={pathOf(bounds)} stroke={palette.region} strokeWidth={2} />
        {target !== null && (
          <path
            data-part="target"
            d={pathOf([
              [
                [-1, target],
                [1, target],
              ],
            ])}
            stroke={palette.region}
            strokeWidth={2}
          />
        )}
        <path data-part="cliffs" d={pathOf(cliffs)} stroke={palette.contour} strokeDasharray="1.5 2.5" />
        <path
          data-part="contours"
          d={pathOf(curve)}
          fill="none"
          stroke={palette.contour}
          strokeWidth={choices ? 1 : 2.2}
          strokeLinejoin="round"
        />
        {choices?.map((choice, k) => (
          <ChoiceMark
            key={k}
            at={pixel(overview.unitOf(choice), choice.objective)}
            near={!stage && overview.isNearBest(choice.objective)}
          />
        ))}
        {stage?.bestPoint && <BestMark at={pixel(toUnit(view, stage.bestPoint), stage.best)} />}
      </Clipped>
      <Axes
        frame={frame}
        x={overview.axis(0)}
        y={{ ...scale, name: figures.name, label: figures.ticks(null) }}
      />
      <Callouts callouts={callouts} boxes={placeCallouts(callouts, frame, busy, toPixel(frame, [0, 0]))} />
      {!stage && now && <NowMark at={pixel(now.unit, now.objective)} />}
      {!stage && best && <BestMark at={pixel(best.unit, best.objective)} />}
      <Tooltip
        frame={frame}
        read={([place]) => {
          const { objective, ...readout } = overview.read([place]);
          return { ...readout, unit: [readout.unit[0], Math.max(-1, Math.min(1, heightOf(objective)))] };
        }}
      />
    </>
  );
}
