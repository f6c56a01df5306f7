import type { ReactElement, ReactNode } from "react";
import { mean } from "../../src/numerics/vectors.js";
import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { formatWithin, shorten } from "../words/numbers.js";
import { CHARACTER, ringsPath, toPixel, type Frame } from "./frame.js";
import { Clipped } from "./marks.js";
import { backWalls, namedEdges, type Turn } from "./solid.js";

const LINE = 14;

export const solidHeight = (width: number): number => Math.round(Math.min(500, 70 + 0.68 * width));

interface Props {
  readonly names: readonly string[];
  /** The corners of what is left, in the three inputs. */
  readonly corners: readonly Point[];
  readonly turn: Turn;
  readonly width: number;
  readonly height: number;
  /** Draws what stands in the box, given the frame onto which projected points are laid. */
  readonly children: (frame: Frame) => ReactNode;
}

/** The box of a view of three inputs, with its edges named and the extent of what is left written below. */
export function SolidFrame({ names, corners, turn, width, height, children }: Props): ReactElement {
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
      <EdgeNames names={names} turn={turn} frame={frame} />
      <Extents names={names} corners={corners} width={width} top={room.height} />
    </>
  );
}

function EdgeNames({ names, turn, frame }: Pick<Props, "names" | "turn"> & { frame: Frame }) {
  const { muted } = usePalette();
  return namedEdges(turn).map((edge, k) => {
    const [low, high] = edge.map((end) => toPixel(frame, end));
    const room = Math.floor(Math.hypot(high[0] - low[0], high[1] - low[1]) / CHARACTER);
    if (room < 5) return null;
    const degrees = (Math.atan2(high[1] - low[1], high[0] - low[0]) * 180) / Math.PI;
    const backward = k < 2 && Math.abs(degrees) > 90;
    const name = shorten(names[k], room);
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

function Extents({
  names,
  corners,
  width,
  top,
}: Pick<Props, "names" | "corners" | "width"> & { top: number }) {
  const { ink, muted } = usePalette();
  return names.map((name, k) => {
    const [low, high] = extent(corners.map((corner) => corner[k]));
    const ends = [low, high].map((end) =>
      formatWithin(Math.abs(end) < 1e-6 * (high - low) ? 0 : end, high - low || Math.abs(end) / 100),
    );
    const span = corners.length ? [...new Set(ends)].join(" to ") : "";
    const y = top + LINE * (k + 1);
    return (
      <g key={k} data-part="axes">
        <text y={y} fill={ink} fontWeight={600}>
          {shorten(name, Math.floor(width / CHARACTER) - span.length - 2)}
        </text>
        <text x={width} y={y} textAnchor="end" fill={muted}>
          {span}
        </text>
      </g>
    );
  });
}
