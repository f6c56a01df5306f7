import { useState, type PointerEvent, type ReactElement } from "react";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { shorten } from "../words/numbers.js";
import { CHARACTER, rectangleOf, toPixel, type Frame } from "./frame.js";

/** What the picture says of the place that is pointed at. */
export interface Readout {
  /** The unit coordinates that it is really about: the nearest sample's. */
  readonly unit: Point;
  readonly rows: readonly (readonly [name: string, value: string])[];
  readonly warning?: string;
}

const LINE = 15;
const PADDING = 7;

/** Lies over a plot, and shows values while it is pointed at or touched. */
export function Tooltip({
  frame,
  read,
}: {
  frame: Frame;
  read: (unit: Point) => Readout | null;
}): ReactElement {
  const { paper, ink, muted, rule, cut } = usePalette();
  const [unit, setUnit] = useState<Point | null>(null);
  const point = ({ currentTarget, clientX, clientY }: PointerEvent) => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const shares = [(clientX - left) / width, 1 - (clientY - top) / height];
    setUnit(shares.map((share) => Math.max(-1, Math.min(1, 2 * share - 1))));
  };
  const readout = unit && read(unit);
  const surface = (
    <rect
      {...rectangleOf(frame)}
      data-part="plot"
      fill="none"
      pointerEvents="all"
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={({ pointerType }) => pointerType === "touch" || setUnit(null)}
    />
  );
  if (!readout) return <g>{surface}</g>;

  const rows = readout.rows.map(([name, value]) => [shorten(name, 20), value]);
  const warning = shorten(readout.warning ?? "", 32);
  const longest = Math.max(warning.length, ...rows.map(([name, value]) => name.length + value.length + 3));
  const [width, height] = [
    longest * CHARACTER + 2 * PADDING,
    LINE * (rows.length + Number(warning !== "")) + PADDING + 2,
  ];
  const [x, y] = toPixel(frame, readout.unit);
  const left = Math.max(1, Math.min(frame.left + frame.width - width, x - width / 2));
  const top = y - height - 12 > 0 ? y - height - 12 : y + 16;
  return (
    <g>
      {surface}
      <g data-part="readout" pointerEvents="none">
        <circle cx={x} cy={y} r={3} fill={ink} stroke={paper} />
        <g transform={`translate(${left.toFixed()} ${top.toFixed()})`}>
          <rect {...{ width, height }} rx={4} fill={paper} stroke={rule} />
          {rows.map(([name, value], k) => (
            <text key={k} y={LINE * (k + 1)} fill={muted}>
              <tspan x={PADDING}>{name}</tspan>{" "}
              <tspan x={width - PADDING} textAnchor="end" fill={ink} fontWeight={600}>
                {value}
              </tspan>
            </text>
          ))}
          <text x={PADDING} y={LINE * (rows.length + 1)} fill={cut}>
            {warning}
          </text>
        </g>
      </g>
    </g>
  );
}
