import { useId, type ReactElement, type ReactNode } from "react";
import { between, mean } from "../../src/numerics/vectors.js";
import { lengthOf } from "../../src/picture/polygon.js";
import { changeOfView, type View } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import type { Figures } from "../words/figures.js";
import { shortenLimit } from "../words/limits.js";
import type { Relief, Rings } from "./contours.js";
import { CHARACTER, linePath, ringsPath, toPixel, type Frame } from "./frame.js";
import { labelLines } from "./label-lines.js";
import { Hatched } from "./marks.js";
import type { Sampled } from "./scene.js";

/** A part of the view that is ruled out or, for an equality, the line that is not. */
export interface Zone {
  readonly kind: "inequality" | "equality" | "undefined";
  readonly binds: boolean;
  readonly rings: Rings;
  readonly label: string;
  /** The stretch of its edge that its label follows. */
  readonly line: readonly Point[];
}

interface Naming {
  readonly binds?: (limit: number) => boolean;
  /** Unit coordinates that the names keep clear of. */
  readonly marks?: readonly Point[];
  readonly undefinedName?: string;
}

/** The limits that bind come first, and so get the best places for their names. */
export function zonesOf({ barred, undefinedAt }: Relief, figures: Figures, naming: Naming): Zone[] {
  const { binds, marks, undefinedName = "The sheet gives an error" } = naming;
  const zones = [
    ...barred.map(({ limit, equality, rings }) => ({
      kind: equality ? ("equality" as const) : ("inequality" as const),
      binds: equality || (limit !== null && Boolean(binds?.(limit))),
      label: limit === null ? "" : figures.limit(limit),
      rings,
    })),
    { kind: "undefined" as const, binds: false, label: undefinedName, rings: undefinedAt },
  ]
    .filter(({ rings }) => rings.length)
    .sort((a, b) => Number(b.binds) - Number(a.binds));
  const lines = labelLines(
    zones.map(({ rings }) => rings),
    marks,
  );
  return zones.map((zone, k) => ({ ...zone, line: lines[k] }));
}

interface Props {
  readonly relief: Relief;
  readonly zones: readonly Zone[];
  readonly sampled: Sampled;
  readonly view: View;
  readonly frame: Frame;
  /** How much each band deepens the tint. */
  readonly tint?: number;
  readonly children?: ReactNode;
}

/** The objective's contours, and the places that the constraints or an error rule out. Their names lie over `children`. */
export function ReliefLayer({
  relief,
  zones,
  sampled,
  view,
  frame,
  tint = 0.028,
  children,
}: Props): ReactElement {
  const { contour, cut, ink } = usePalette();
  const settled = view === sampled.view;
  const move = changeOfView(sampled.view, view);
  const moved = (rings: Rings) => (settled ? rings : rings.map((ring) => ring.map(move)));
  const path = (rings: Rings) => ringsPath(frame, moved(rings));
  const pathsOf = (kind: Zone["kind"]) =>
    zones.filter((zone) => zone.kind === kind).map(({ rings }) => path(rings));
  return (
    <>
      <g data-part="contours" fill={contour} fillOpacity={tint} fillRule="evenodd">
        {relief.bands.map((rings, k) => (
          <path key={k} d={path(rings)} stroke={contour} strokeOpacity={0.42} strokeWidth={0.8} />
        ))}
      </g>
      {relief.cliffs.length > 0 && (
        <path
          data-part="cliffs"
          d={moved(relief.cliffs)
            .map((edge) => linePath(frame, edge))
            .join("")}
          stroke={ink}
          strokeOpacity={0.75}
          strokeWidth={1.3}
          strokeLinecap="round"
        />
      )}
      <Hatched paths={pathsOf("undefined")} opaque />
      <Hatched paths={pathsOf("inequality")} />
      {zones.map(
        ({ binds, rings }, k) =>
          binds && (
            <path key={k} data-part="binding" d={path(rings)} fill="none" stroke={cut} strokeWidth={1.8} />
          ),
      )}
      {children}
      {settled && zones.map((zone, k) => <EdgeLabel key={k} frame={frame} {...zone} />)}
    </>
  );
}

/** A zone's name, along its edge and inside it. */
function EdgeLabel({ frame, line, label, binds }: Zone & { frame: Frame }) {
  const { muted, cut, paper } = usePalette();
  const id = useId();
  const pixels = line.map((unit) => toPixel(frame, unit));
  const capitals = label.replace(/\P{Lu}/gu, "").length / label.length;
  const room = Math.floor(lengthOf(pixels) / ((0.87 + 0.35 * capitals) * CHARACTER));
  if (!line.length || room < Math.min(label.length, 14)) return null;
  // A ring runs with its inside on one hand, so turning the text upright changes its side.
  const upsideDown = pixels.at(-1)![0] < pixels[0][0] - 1;
  if (upsideDown) pixels.reverse();
  // One smooth curve through the ends and the middle, since every corner would jolt the letters.
  const [from, middle, to] = [pixels[0], pixels[pixels.length >> 1], pixels.at(-1)!];
  const text = (
    <textPath href={`#${id}`} startOffset="50%">
      <tspan dy={upsideDown ? -5 : 12}>{shortenLimit(label, Math.min(room, 36))}</tspan>
    </textPath>
  );
  return (
    <g textAnchor="middle" fontSize={10}>
      <path id={id} d={`M${from}Q${between(mean([from, to]), middle, 2)} ${to}`} fill="none" />
      <text stroke={paper} strokeOpacity={0.85} strokeWidth={3} strokeLinejoin="round" fill="none">
        {text}
      </text>
      <text fill={binds ? cut : muted} fontWeight={binds ? 600 : undefined}>
        {text}
      </text>
    </g>
  );
}
