import type { ReactElement } from "react";
import { usePalette } from "../theme.js";
import { CHARACTER, rectangleOf, toPixel, type Frame } from "./frame.js";
import { labellingOf, type Labelling, type Scale } from "./ticks.js";

/** A plot's border, ticks and titles. An axis that is null has none. */
export function Axes({ frame, x, y }: { frame: Frame; x: Scale | null; y: Scale | null }): ReactElement {
  const { ink, muted, rule } = usePalette();
  const [right, bottom] = [frame.left + frame.width, frame.top + frame.height];
  const room = Math.floor(right / CHARACTER) - 2;
  const across = x && labellingOf(x, Math.floor(frame.width / 60), room);
  const up = y && labellingOf(y, Math.round(frame.height / 46), room);
  const titleOf = (scale: Scale, { title, from }: Labelling) => (
    <>
      <title>{scale.formula ?? scale.name}</title>
      <tspan fill={ink} fontWeight={600}>
        {title}
      </tspan>
      {from}
    </>
  );
  return (
    <g fill={muted} data-part="axes">
      <rect {...rectangleOf(frame)} fill="none" stroke={rule} />
      {across?.marks.map(({ unit, label }) => {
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
      {x && across && (
        <text x={right} y={bottom + 31} textAnchor="end">
          {titleOf(x, across)} →
        </text>
      )}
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
      {y && up && <text y={12}>↑ {titleOf(y, up)}</text>}
    </g>
  );
}
