import type { ReactElement } from "react";
import { dot, mean } from "../../src/numerics/vectors.js";
import { keptSide } from "../../src/picture/lens.js";
import { toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import type { Outline } from "../../src/solver/step.js";
import { usePalette } from "../theme.js";
import { formatShort, formatWithin, shorten } from "../words/numbers.js";
import { CHARACTER, inView, ringsPath, toPixel, type Frame } from "./frame.js";
import { Arrow, BestMark, Clipped, Speck, TriedMark } from "./marks.js";
import { clipToSquare, hull } from "../../src/picture/polygon.js";
import { gradientSign, type Scene } from "./scene.js";
import { backWalls, facetsOf, namedEdges, project, type Turn } from "./solid.js";
import { scaleOf } from "./ticks.js";

const LINE = 15;

/** Three inputs: the region as a solid in the view's box, with the box's extent written below. */
export function SolidPicture({ scene, turn }: { scene: Scene; turn: Turn }): ReactElement {
  const { history, at, lens, view, width } = scene;
  const palette = usePalette();
  const step = history.steps[at];
  const room: Frame = { left: 0, top: 0, width, height: scene.height - 3 * LINE - 4 };
  const size = 1.04 * Math.min(width, room.height);
  const frame: Frame = { left: (width - size) / 2, top: (room.height - size) / 2, width: size, height: size };

  const side = keptSide(step, lens, view);
  const unitsOf = (region: Outline) => region.vertices.map((vertex) => toUnit(view, vertex));
  const turned = (units: readonly Point[]) => units.map((unit) => project(turn, unit));
  const pathOf = (corners: readonly Point[]) => ringsPath(frame, [clipToSquare(corners, 4)]);
  const pixelOf = (point: Point | null) => {
    const unit = point && toUnit(view, point);
    return unit && inView(unit) ? toPixel(frame, project(turn, unit)) : undefined;
  };
  const units = unitsOf(step.after);
  const [before, after] = [turned(unitsOf(step.before)), turned(units)];
  const onCut = (index: number) =>
    side !== null && Math.abs(dot(side.normal, units[index]) - side.limit) < 1e-5;
  const facets = facetsOf(after, step.after.faces).map((facet, k) => ({
    ...facet,
    cut: step.after.faces[k]?.every(onCut),
  }));
  const [tried, best] = [pixelOf(step.point), pixelOf(step.bestPoint)];
  const gradient = side && project(turn, side.normal).map((value) => value * gradientSign(scene));
  const old = step.cut ? palette.cut : palette.muted;

  return (
    <>
      <Clipped frame={room}>
        {backWalls(turn).map((wall, k) => (
          <path
            key={k}
            d={pathOf(wall)}
            fill={palette.muted}
            fillOpacity={0.03 + 0.02 * k}
            stroke={palette.rule}
          />
        ))}
        <g strokeLinejoin="round" strokeLinecap="round">
          {step.cut && <path d={pathOf(hull(before))} fill={palette.cutFill} fillOpacity={0.24} />}
          {facetsOf(before, step.before.faces).map(({ corners, facesViewer }, k) => (
            <path
              key={k}
              d={pathOf(corners)}
              fill="none"
              stroke={old}
              strokeOpacity={facesViewer ? 0.55 : 0.14}
            />
          ))}
          <path data-part="region" d={pathOf(hull(after))} fill={palette.paper} fillOpacity={0.8} />
          {facets.map(({ corners, facesViewer, light }, k) => (
            <path
              key={k}
              d={pathOf(corners)}
              fill={facesViewer ? palette.regionFill : "none"}
              fillOpacity={0.68 - 0.52 * light}
              stroke={palette.region}
              strokeWidth={facesViewer ? 1.5 : 1}
              strokeOpacity={facesViewer ? 1 : 0.2}
            />
          ))}
          {facets
            .filter((facet) => facet.cut)
            .map(({ corners, facesViewer }, k) => (
              <path
                key={k}
                d={pathOf(corners)}
                fill="none"
                stroke={palette.cut}
                strokeWidth={2}
                strokeDasharray={facesViewer ? undefined : "3 4"}
              />
            ))}
        </g>
        <Speck pixels={after.map((point) => toPixel(frame, point))} />
        {best && <BestMark at={best} tried={tried} />}
        {tried && gradient && (
          <Arrow
            from={tried}
            direction={[gradient[0], -gradient[1]]}
            length={14 + 45 * Math.hypot(gradient[0], gradient[1])}
          />
        )}
        {tried && <TriedMark at={tried} placed={step.placed} />}
      </Clipped>
      <EdgeNames scene={scene} turn={turn} frame={frame} />
      <Extents scene={scene} top={room.height} />
    </>
  );
}

function EdgeNames({ scene, turn, frame }: { scene: Scene; turn: Turn; frame: Frame }) {
  const { muted } = usePalette();
  return namedEdges(turn).map((edge, k) => {
    const [low, high] = edge.map((end) => toPixel(frame, end));
    const room = Math.floor(Math.hypot(high[0] - low[0], high[1] - low[1]) / CHARACTER);
    if (room < 5) return null;
    const degrees = (Math.atan2(high[1] - low[1], high[0] - low[0]) * 180) / Math.PI;
    const backward = k < 2 && Math.abs(degrees) > 90;
    const name = shorten(scene.history.axes[scene.view[k].input], room);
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

function Extents({ scene: { view, history, width }, top }: { scene: Scene; top: number }) {
  const { ink, muted } = usePalette();
  return view.map((_, k) => {
    const { centre, half, name, formula } = scaleOf(view, k, history.axes);
    const span = `${formula ? "slanted plane" : formatWithin(centre, half)} ± ${formatShort(half)}`;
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
