import { useMemo, type ReactElement } from "react";
import { changeOfView } from "../../src/picture/view.js";
import { usePalette } from "../theme.js";
import { shorten } from "../words/numbers.js";
import { labelPlace, reliefOf, type Rings } from "./contours.js";
import { CHARACTER, ringsPath, toPixel, type Frame } from "./frame.js";
import { Hatched } from "./marks.js";
import type { Sampled, Scene } from "./scene.js";

/** A constraint's name ends with its cell, for which a picture has no room. */
const TRAILING_CELL = / \([^()]*[A-Z]\d+\)$/;

/** The objective's contours, and the places that the constraints or an error rule out. */
export function ReliefLayer(props: { scene: Scene; sampled: Sampled; frame: Frame }): ReactElement {
  const { scene, sampled, frame } = props;
  const { field } = sampled;
  const { view, higherIsBetter, history } = scene;
  const { contour } = usePalette();
  const relief = useMemo(() => reliefOf(field, higherIsBetter), [field, higherIsBetter]);
  const settled = view === sampled.view;

  const move = changeOfView(sampled.view, view);
  const path = (rings: Rings) => ringsPath(frame, settled ? rings : rings.map((ring) => ring.map(move)));
  const ruledOut = [
    ...relief.barred.map(({ constraint, rings }) => ({
      label: history.constraints[constraint].replace(TRAILING_CELL, ""),
      rings,
    })),
    {
      label: history.space === "inputs" ? "The sheet gives an error" : "A block has no best",
      rings: relief.undefinedAt,
    },
  ].filter(({ rings }) => rings.length);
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
      {settled && ruledOut.slice(0, 6).map((zone, k) => <EdgeLabel key={k} frame={frame} {...zone} />)}
    </>
  );
}

/** A zone's name, along its edge and inside it. */
function EdgeLabel({ frame, rings, label }: { frame: Frame; rings: Rings; label: string }) {
  const { muted, paper } = usePalette();
  const place = useMemo(() => labelPlace(rings), [rings]);
  if (!place) return null;
  const [at, from, to] = [place.at, place.from, place.to].map((unit) => toPixel(frame, unit));
  const room = Math.floor(Math.hypot(to[0] - from[0], to[1] - from[1]) / CHARACTER);
  if (room < Math.min(label.length, 14)) return null;
  const degrees = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  // A ring runs with its inside on one hand, so turning the text upright changes its side.
  const upsideDown = degrees > 90.5 || degrees < -89.5;
  return (
    <text
      transform={`translate(${at}) rotate(${upsideDown ? degrees + 180 : degrees})`}
      y={upsideDown ? -5 : 12}
      textAnchor="middle"
      fontSize={10}
      fill={muted}
      stroke={paper}
      strokeWidth={3}
      strokeLinejoin="round"
      paintOrder="stroke"
    >
      {shorten(label, Math.min(room, 32))}
    </text>
  );
}
