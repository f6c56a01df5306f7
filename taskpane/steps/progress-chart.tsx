import { useMemo, type PointerEvent, type ReactElement } from "react";
import { isSearch } from "../../src/picture/view.js";
import type { Step } from "../../src/solver/step.js";
import { linePath, toPixel, type Frame } from "../picture/frame.js";
import { usePalette } from "../theme.js";
import { formatGap, formatNumber, formatShort } from "../words/numbers.js";
import type { Playback } from "./player.js";
import { isDrawn, linesOf, logScaleFor, unitOfStep, volumeBreaks, type Series } from "./series.js";

const PANEL = 96;
const LEFT = 50;
const RIGHT = 6;
const NO_BREAKS = new Set<number>();

interface Measure {
  readonly name: string;
  readonly values: Series;
  readonly promised?: Series;
  readonly breaks: ReadonlySet<number>;
  readonly format: (value: number) => string;
}

function measuresOf(steps: readonly Step[]) {
  const measures: Measure[] = [
    { name: "Gap", values: steps.map((step) => step.gap), breaks: NO_BREAKS, format: formatGap },
    {
      name: "Volume",
      values: steps.map((step) => (isSearch(step) ? null : step.volume)),
      promised: steps.map((step) => (isSearch(step) ? null : step.promisedVolume)),
      breaks: volumeBreaks(steps),
      format: formatShort,
    },
  ];
  return measures.flatMap((measure) => {
    const scale = logScaleFor([measure.values, measure.promised ?? []]);
    return scale && measure.values.filter(isDrawn).length > 1 ? [{ ...measure, scale }] : [];
  });
}

/** The gap, and the volume against Levin's guarantee, on log scales. Pointing at a step shows it. */
export function ProgressChart(props: {
  steps: readonly Step[];
  playback: Playback;
  width: number;
}): ReactElement | null {
  const { steps, playback, width } = props;
  const { at, count } = playback;
  const measures = useMemo(() => measuresOf(steps), [steps]);
  const palette = usePalette();
  if (!measures.length) return null;
  const span = width - LEFT - RIGHT;

  const point = (event: PointerEvent) => {
    if (!event.buttons) return;
    const share = (event.clientX - event.currentTarget.getBoundingClientRect().left - LEFT) / span;
    playback.go(Math.round(share * (count - 1)));
  };
  const readings = measures.map(({ values, format }) => {
    const value = values[at];
    return isDrawn(value) ? format(value) : "unknown";
  });
  const summary = measures.map(({ name }, k) => `${name} ${readings[k]}`).join(", ");

  return (
    <svg
      role="img"
      aria-label={`Progress at step ${at + 1}: ${summary}`}
      width={width}
      height={measures.length * PANEL}
      fontSize={11}
      fill={palette.muted}
      style={{ cursor: "col-resize", userSelect: "none" }}
      onPointerDown={point}
      onPointerMove={point}
    >
      {measures.map(({ name, values, promised, breaks, scale }, k) => {
        const top = k * PANEL;
        const frame: Frame = { left: LEFT, top: top + 26, width: span, height: PANEL - 42 };
        const colour = promised ? palette.region : palette.contour;
        const pathOf = (series: Series) =>
          linesOf(series, scale, breaks)
            .map((line) => `${linePath(frame, line)}h0`)
            .join("");
        const value = values[at];
        const [x, y] = toPixel(frame, [unitOfStep(at, count), isDrawn(value) ? scale.unitOf(value) : 0]);
        return (
          <g key={name}>
            <text y={top + 12}>
              <tspan fill={palette.ink} fontWeight={600}>
                {name}
              </tspan>{" "}
              {readings[k]}
            </text>
            {scale.decades.map((decade) => {
              const [, level] = toPixel(frame, [0, scale.unitOf(10 ** decade)]);
              return (
                <g key={decade}>
                  <path d={`M${LEFT} ${level}h${span}`} stroke={palette.grid} />
                  <text x={LEFT - 8} y={level + 4} textAnchor="end">
                    {formatNumber(10 ** decade, 1, 1e4)}
                  </text>
                </g>
              );
            })}
            <path d={`M${x} ${frame.top}v${frame.height}`} stroke={palette.rule} />
            {promised && (
              <>
                <path
                  d={`${pathOf(promised)}M${width - 118} ${top + 8}h18`}
                  fill="none"
                  stroke={palette.muted}
                  strokeDasharray="4 3"
                />
                <text x={width - 95} y={top + 12}>
                  Levin’s guarantee
                </text>
              </>
            )}
            <path
              d={pathOf(values)}
              fill="none"
              stroke={colour}
              strokeWidth={2}
              strokeLinejoin="round"
              strokeLinecap="round"
            />
            {isDrawn(value) && (
              <circle cx={x} cy={y} r={4} fill={colour} stroke={palette.paper} strokeWidth={1.5} />
            )}
          </g>
        );
      })}
    </svg>
  );
}
