import { useMemo, type ReactElement } from "react";
import { between, mean, minus, norm } from "../../src/numerics/vectors.js";
import { allowedHeights, unitOfSample } from "../../src/picture/field.js";
import { toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { Axes } from "./axes.js";
import { BoxesLayer } from "./boxes-layer.js";
import type { Stage } from "./boxes.js";
import { Callouts, placeCallouts } from "./callouts.js";
import { reliefOf, type Relief } from "./contours.js";
import { inView, ringsPath, toPixel, type Frame } from "./frame.js";
import { BestMark, ChoiceMark, Clipped, Masked, NowMark } from "./marks.js";
import type { Overview } from "./overview.js";
import { ReliefLayer, zonesOf, type Zone } from "./relief-layer.js";
import { Tooltip } from "./tooltip.js";

export interface LandscapeProps {
  readonly overview: Overview;
  readonly frame: Frame;
  /** A stage of the search, to show in place of the answer. */
  readonly stage?: Stage;
}

/** Two inputs: the allowed area and the objective's contours, with the answer or the boxes that are left. */
export function LandscapePlane({ overview, frame, stage }: LandscapeProps): ReactElement {
  const { landscape, best, now, target } = overview;
  const { view, field, choices } = landscape;
  const palette = usePalette();
  const isAnswer = !stage;
  const { relief, zones, open, nearBest } = useMemo(() => layersOf(overview, isAnswer), [overview, isAnswer]);
  const pixel = (unit: Point) => toPixel(frame, unit);
  const found = stage?.bestPoint && toUnit(view, stage.bestPoint);
  const callouts = stage
    ? []
    : [best, now].flatMap((mark) => (mark ? [{ ...mark, at: pixel(mark.unit) }] : []));
  const busy = [
    ...zones.flatMap(({ line }) => line.slice(0.15 * line.length, 0.85 * line.length)),
    ...nearBest,
  ].map(pixel);
  return (
    <>
      <Clipped frame={frame}>
        <ReliefLayer {...{ relief, zones, view, frame }} sampled={{ view, field }} tint={0.048}>
          {!stage && !choices && <NearBest {...{ overview, relief, zones, frame }} />}
          {target !== null && (
            <path
              data-part="target"
              d={ringsPath(frame, relief.atLeast(target))}
              fill="none"
              stroke={palette.region}
              strokeWidth={2}
            />
          )}
          {stage && <BoxesLayer {...{ overview, stage, frame }} />}
          {choices?.map((choice, k) => (
            <ChoiceMark
              key={k}
              at={pixel(overview.unitOf(choice))}
              near={!stage && overview.isNearBest(choice.objective)}
            />
          ))}
        </ReliefLayer>
      </Clipped>
      <Axes frame={frame} x={overview.axis(0)} y={overview.axis(1)} />
      {!stage && best && now && <Move from={pixel(now.unit)} to={pixel(best.unit)} />}
      <Callouts callouts={callouts} boxes={placeCallouts(callouts, frame, busy, pixel(open))} />
      {!stage && now && <NowMark at={pixel(now.unit)} />}
      {!stage && best && <BestMark at={pixel(best.unit)} />}
      {found && inView(found) && <BestMark at={pixel(found)} />}
      <Tooltip frame={frame} read={(unit) => overview.read(unit)} />
    </>
  );
}

function layersOf(overview: Overview, isAnswer: boolean) {
  const { landscape, subject, higherIsBetter, binds, best, now } = overview;
  const { field } = landscape;
  const relief = reliefOf(field, higherIsBetter, true);
  const marks = [best, now].flatMap((mark) => (mark ? [mark.unit] : []));
  const heights = allowedHeights(field);
  const unitsWhere = (passes: (value: number) => boolean) =>
    heights.flatMap((height, i) =>
      height !== null && passes(field.level + height) ? [unitOfSample(i, field.size)] : [],
    );
  const [allowed, near] = [unitsWhere(() => true), unitsWhere((value) => overview.isNearBest(value))];
  return {
    relief,
    zones: zonesOf(relief, subject.figures, isAnswer ? { binds, marks } : {}),
    open: allowed.length ? mean(allowed) : [0, 0],
    // A label may lie on a large zone, but would hide a small one.
    nearBest: near.length < 200 ? near.filter((_, k) => k % 3 === 0) : [],
  };
}

/** The allowed points that are nearly as good as the best. With an equality they are a stretch of its line. */
function NearBest(props: { overview: Overview; relief: Relief; zones: readonly Zone[]; frame: Frame }) {
  const { overview, relief, zones, frame } = props;
  const { best, zone } = usePalette();
  if (overview.nearBest === null) return null;
  const lines = zones.filter(({ kind }) => kind === "equality").map(({ rings }) => ringsPath(frame, rings));
  const barred = zones.filter(({ kind }) => kind !== "equality");
  return (
    <Masked
      inside={
        lines.length === 1 ? (
          <path d={lines[0]} fill="none" stroke="currentColor" strokeWidth={9} />
        ) : lines.length ? (
          <g />
        ) : undefined
      }
      outside={barred.map(({ rings }, k) => (
        <path key={k} d={ringsPath(frame, rings)} fillRule="evenodd" />
      ))}
    >
      <path
        data-part="near-best"
        d={ringsPath(frame, relief.atLeast(overview.nearBest))}
        fillRule="evenodd"
        fill={best}
        fillOpacity={0.55}
        stroke={zone}
      />
    </Masked>
  );
}

function Move({ from, to }: { from: Point; to: Point }) {
  const { ink } = usePalette();
  const length = norm(minus(to, from));
  if (length < 24) return null;
  return (
    <path
      d={`M${from}L${between(to, from, 10 / length)}`}
      stroke={ink}
      strokeOpacity={0.6}
      strokeDasharray="2 3"
    />
  );
}
