import type { ReactElement } from "react";
import type { Axis } from "../../src/picture/view.js";
import { usePalette } from "../theme.js";
import { CHARACTER, rectangleOf, toPixel, type Frame } from "./frame.js";
import { ticksFor } from "./ticks.js";

export interface Scale extends Pick<Axis, "centre" | "half"> {
  /** The axis's name in about so many characters. */
  name(room: number): string;
}

/** A plot's border, ticks and titles. Without `y`, only the lower axis. */
export function Axes({ frame, x, y }: { frame: Frame; x: Scale; y: Scale | null }): ReactElement {
  const { ink, muted, rule } = usePalette();
  const [right, bottom] = [frame.left + frame.width, frame.top + frame.height];
  const across = ticksFor(x.centre, x.half, Math.floor(frame.width / 75));
  const up = y && ticksFor(y.centre, y.half, Math.floor(frame.height / 55));
  const title = (scale: Scale, origin: string | null) => {
    const from = origin === null ? "" : `, from ${origin}`;
    return (
      <>
        <tspan fill={ink} fontWeight={600}>
          {scale.name(right / CHARACTER - from.length - 3)}
        </tspan>
        {from}
      </>
    );
  };
  return (
    <g fill={muted} data-part="axes">
      <rect {...rectangleOf(frame)} fill="none" stroke={rule} />
      {across.marks.map(({ unit, label }) => {
        const [at] = toPixel(frame, [unit, 0]);
        return (
          <g key={label}>
            <path d={`M${at} ${bottom}v4`} stroke={rule} />
            <text
              x={Math.min(at, right - (label.length * CHARACTER) / 2)}
              y={bottom + 16}
              textAnchor="middle"
            >
              {label}
            </text>
          </g>
        );
      })}
      <text x={right} y={bottom + 33} textAnchor="end">
        {title(x, across.origin)} →
      </text>
      {up?.marks.map(({ unit, label }) => {
        const [, at] = toPixel(frame, [0, unit]);
        return (
          <g key={label}>
            <path d={`M${frame.left} ${at}h-4`} stroke={rule} />
            <text x={frame.left - 6} y={Math.max(at + 4, frame.top + 7)} textAnchor="end">
              {label}
            </text>
          </g>
        );
      })}
      {y && up && <text y={12}>↑ {title(y, up.origin)}</text>}
    </g>
  );
}
