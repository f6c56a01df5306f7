import { useId, useMemo, type ReactElement, type ReactNode } from "react";
import { between, mean } from "../../src/numerics/vectors.js";
import type { History } from "../../src/model/result/answer.js";
import { changeOfView } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { shorten } from "../words/numbers.js";
import { reliefOf, type Relief, type Rings } from "./contours.js";
import { CHARACTER, ringsPath, toPixel, type Frame } from "./frame.js";
import { labelLines } from "./label-lines.js";
import { Hatched } from "./marks.js";
import { lengthOf } from "../../src/picture/polygon.js";
import type { Sampled, Scene } from "./scene.js";

/** A constraint's name ends with its cell, for which a picture has no room. */
const TRAILING_CELL = / \([^()]*[A-Z]\d+\)$/;

/** The objective's contours, and the places that the constraints or an error rule out. Their names lie over `children`. */
export function ReliefLayer(props: {
  scene: Scene;
  sampled: Sampled;
  frame: Frame;
  children: ReactNode;
}): ReactElement {
  const { scene, sampled, frame, children } = props;
  const { field } = sampled;
  const { view, higherIsBetter, history } = scene;
  const { contour } = usePalette();
  const relief = useMemo(() => reliefOf(field, higherIsBetter), [field, higherIsBetter]);
  const ruledOut = useMemo(() => zonesOf(relief, history), [relief, history]);
  const settled = view === sampled.view;

  const move = changeOfView(sampled.view, view);
  const path = (rings: Rings) => ringsPath(frame, settled ? rings : rings.map((ring) => ring.map(move)));
  return (
    <>
      <g data-part="contours" fill={contour} fillOpacity={0.028} fillRule="evenodd">
        {relief.bands.map((rings, k) => (
          <path key={k} d={path(rings)} stroke={contour} strokeOpacity={0.42} strokeWidth={0.8} />
        ))}
      </g>
      {ruledOut.map(({ rings }, k) => (
        <Hatched key={k} path={path(rings)} opaque={rings === relief.undefinedAt} />
      ))}
      {children}
      {settled && ruledOut.map((zone, k) => <EdgeLabel key={k} frame={frame} {...zone} />)}
    </>
  );
}

function zonesOf({ barred, undefinedAt }: Relief, history: History) {
  const zones = [
    ...barred.map(({ constraint, rings }) => ({
      label: history.constraints[constraint].replace(TRAILING_CELL, ""),
      rings,
    })),
    {
      label: history.space === "inputs" ? "The sheet gives an error" : "A block has no best",
      rings: undefinedAt,
    },
  ].filter(({ rings }) => rings.length);
  const lines = labelLines(zones.map(({ rings }) => rings));
  return zones.map((zone, k) => ({ ...zone, line: lines[k] }));
}

/** A zone's name, along its edge and inside it. */
function EdgeLabel({ frame, line, label }: { frame: Frame; line: readonly Point[]; label: string }) {
  const { muted, paper } = usePalette();
  const id = useId();
  const pixels = line.map((unit) => toPixel(frame, unit));
  const room = Math.floor(lengthOf(pixels) / CHARACTER);
  if (!line.length || room < Math.min(label.length, 14)) return null;
  // A ring runs with its inside on one hand, so turning the text upright changes its side.
  const upsideDown = pixels.at(-1)![0] < pixels[0][0] - 1;
  if (upsideDown) pixels.reverse();
  // One smooth curve through the ends and the middle, since every corner would jolt the letters.
  const [from, middle, to] = [pixels[0], pixels[pixels.length >> 1], pixels.at(-1)!];
  const text = (
    <textPath href={`#${id}`} startOffset="50%">
      <tspan dy={upsideDown ? -5 : 12}>{shorten(label, Math.min(room, 36))}</tspan>
    </textPath>
  );
  return (
    <g textAnchor="middle" fontSize={10}>
      <path id={id} d={`M${from}Q${between(mean([from, to]), middle, 2)} ${to}`} fill="none" />
      <text stroke={paper} strokeOpacity={0.85} strokeWidth={3} strokeLinejoin="round" fill="none">
        {text}
      </text>
      <text fill={muted}>{text}</text>
    </g>
  );
}
