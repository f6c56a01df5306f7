import type { ReactElement, ReactNode } from "react";
import { mean } from "../../src/numerics/vectors.js";
import { usePalette } from "../theme.js";
import { formatShort, formatWithin, shorten } from "../words/numbers.js";
import { CHARACTER, ringsPath, toPixel, type Frame } from "./frame.js";
import { Clipped } from "./marks.js";
import { backWalls, namedEdges, type Turn } from "./solid.js";
import type { Scale } from "./ticks.js";

const LINE = 14;

export const solidHeight = (width: number): number => Math.round(Math.min(500, 70 + 0.68 * width));

interface Props {
  readonly scales: readonly Scale[];
  readonly turn: Turn;
  readonly width: number;
  readonly height: number;
  /** Draws what stands in the box, given the frame onto which projected points are laid. */
  readonly children: (frame: Frame) => ReactNode;
}

/** The box of a view of three inputs, with its edges named and its extent written below. */
export function SolidFrame({ scales, turn, width, height, children }: Props): ReactElement {
  const palette = usePalette();
  const room: Frame = { left: 0, top: 0, width, height: height - 3 * LINE - 4 };
  const size = 1.04 * Math.min(width, room.height);
  const frame: Frame = { left: (width - size) / 2, top: (room.height - size) / 2, width: size, height: size };
  return (
    <>
      <Clipped frame={room}>
        {backWalls(turn).map((wall, k) => (
          <path
            key={k}
            d={ringsPath(frame, [wall])}
            fill={palette.muted}
            fillOpacity={0.03 + 0.02 * k}
            stroke={palette.rule}
          />
        ))}
        {children(frame)}
      </Clipped>
      <EdgeNames scales={scales} turn={turn} frame={frame} />
      <Extents scales={scales} width={width} top={room.height} />
    </>
  );
}

function EdgeNames({ scales, turn, frame }: Pick<Props, "scales" | "turn"> & { frame: Frame }) {
  const { muted } = usePalette();
  return namedEdges(turn).map((edge, k) => {
    const [low, high] = edge.map((end) => toPixel(frame, end));
    const room = Math.floor(Math.hypot(high[0] - low[0], high[1] - low[1]) / CHARACTER);
    if (room < 5) return null;
    const degrees = (Math.atan2(high[1] - low[1], high[0] - low[0]) * 180) / Math.PI;
    const backward = k < 2 && Math.abs(degrees) > 90;
    const name = shorten(scales[k].name, room);
    return (
      <text
        key={k}
        transform={`translate(${mean([low, high])}) rotate(${backward ? degrees + 180 : degrees})`}
        y={k === 2 ? -6 : 14}
        textAnchor="middle"
        fill={muted}
      >
        {backward ? `← ${name}` : `${name} →`}
      </text>
    );
  });
}

function Extents({ scales, width, top }: Pick<Props, "scales" | "width"> & { top: number }) {
  const { ink, muted } = usePalette();
  return scales.map(({ centre, half, name, formula }, k) => {
    const span = formula
      ? `slanted plane ± ${formatShort(half)}`
      : [centre - half, centre + half].map((end) => formatWithin(end, half)).join(" to ");
    const y = top + LINE * (k + 1);
    return (
      <g key={k} data-part="axes">
        <text y={y} fill={ink} fontWeight={600}>
          <title>{formula ?? name}</title>
          {shorten(name, Math.floor(width / CHARACTER) - span.length - 2)}
        </text>
        <text x={width} y={y} textAnchor="end" fill={muted}>
          {span}
        </text>
      </g>
    );
  });
}
