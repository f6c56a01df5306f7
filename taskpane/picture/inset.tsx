import type { ReactElement } from "react";
import { mean } from "../../src/numerics/vectors.js";
import {
  changeOfView,
  fitView,
  magnification,
  pointsAt,
  toUnit,
  wholeRegion,
} from "../../src/picture/view.js";
import { usePalette } from "../theme.js";
import { formatShort } from "../words/numbers.js";
import { rectangleOf, ringsPath, toPixel, type Frame } from "./frame.js";
import { clipToSquare, emptiestCorner, hull } from "../../src/picture/polygon.js";
import type { Scene } from "./scene.js";

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
const CAPTION = 14;

/** Where the view lies in the whole search, and how far it has zoomed in. */
export function Inset({ scene, frame }: { scene: Scene; frame: Frame }): ReactElement | null {
  const { history, at, lens, view, target } = scene;
  const palette = usePalette();
  const { vertices } = wholeRegion(history.steps, at);
  const whole = fitView(vertices, lens.inputs, { dimension: 0, last: target });
  const zoom = magnification(view, whole);
  if (zoom < 2) return null;

  const size = Math.round(Math.max(50, frame.width / 6.5));
  const corner = emptiestCorner(hull(pointsAt(history.steps, at).map((point) => toUnit(target, point))));
  const card: Frame = {
    left: corner[0] > 0 ? frame.left + frame.width - size - 5 : frame.left + 5,
    top: corner[1] > 0 ? frame.top + 5 : frame.top + frame.height - size - CAPTION - 5,
    width: size,
    height: size + CAPTION,
  };
  const map: Frame = { ...card, height: size };
  const outline = hull(vertices.map((point) => toUnit(whole, point)));
  const seen = SQUARE.map(changeOfView(view, whole));
  const [left, top] = toPixel(
    map,
    mean(seen).map((unit) => Math.max(-1, Math.min(1, unit))),
  );
  return (
    <g data-part="inset">
      <rect {...rectangleOf(card)} rx={3} fill={palette.paper} stroke={palette.rule} />
      <path
        d={ringsPath(map, [outline])}
        fill={palette.regionFill}
        fillOpacity={0.18}
        stroke={palette.region}
        strokeOpacity={0.5}
      />
      <path
        d={`M${map.left} ${top}h${size}M${left} ${map.top}v${size}`}
        stroke={palette.muted}
        strokeOpacity={0.35}
      />
      <path d={ringsPath(map, [clipToSquare(seen, 1)])} fill="none" stroke={palette.ink} />
      {zoom > 12 && <circle cx={left} cy={top} r={2} fill={palette.ink} />}
      <text
        x={card.left + size / 2}
        y={card.top + size + 10}
        textAnchor="middle"
        fontSize={10}
        fill={palette.muted}
      >
        × {formatShort(zoom)}
      </text>
    </g>
  );
}
