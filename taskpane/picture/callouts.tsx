import type { ReactElement } from "react";
import { dot, minus, norm, plus, scaled } from "../../src/numerics/vectors.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { CHARACTER, type Frame } from "./frame.js";

/** Words that belong to a mark, at a pixel. */
export interface Callout {
  readonly at: Point;
  readonly title: string;
  readonly detail?: string;
}

const LINE = 13;
const GAP = 9;
const AROUND = [0, 1, 2, 3, 4, 5, 6, 7].map((eighth) =>
  [Math.cos, Math.sin].map((part) => Math.round(part((eighth * Math.PI) / 4))),
);

const overlap = (a: Frame, b: Frame) =>
  Math.max(0, Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left)) *
  Math.max(0, Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top));

const squareAt = ([x, y]: Point, half: number): Frame => ({
  left: x - half,
  top: y - half,
  width: 2 * half,
  height: 2 * half,
});

/** Each callout beside its mark: inside the frame, clear of the others and of `busy` pixels, and toward `open` space. */
export function placeCallouts(
  callouts: readonly Callout[],
  frame: Frame,
  busy: readonly Point[],
  open: Point,
): Frame[] {
  const taken = [...callouts.map(({ at }) => squareAt(at, 8)), ...busy.map((pixel) => squareAt(pixel, 4))];
  return callouts.map(({ at, title, detail = "" }) => {
    const [width, height] = [
      CHARACTER * Math.max(1.05 * title.length, 0.92 * detail.length) + 8,
      LINE * (detail ? 2 : 1) + 4,
    ];
    // Beside two marks that are close, a label must not seem to be the other's.
    const rival = callouts.find((other) => other.at !== at && norm(minus(other.at, at)) < 60);
    const toward = rival ? minus(at, rival.at) : minus(open, at);
    const pull = rival ? 250 : 20;
    const places = AROUND.flatMap((side) =>
      [GAP, 2.6 * GAP].map((gap) => {
        const [x, y] = plus(at, scaled(side, gap / norm(side)));
        const box = {
          left: x + ((side[0] - 1) * width) / 2,
          top: y + ((side[1] - 1) * height) / 2,
          width,
          height,
        };
        const hidden =
          3 * (width * height - overlap(box, frame)) +
          taken.reduce((sum, other) => sum + overlap(box, other), 0);
        return {
          box,
          cost: hidden + 4 * gap - (pull * dot(side, toward)) / (norm(side) * norm(toward) || 1),
        };
      }),
    );
    const { box } = places.reduce((best, place) => (place.cost < best.cost ? place : best));
    taken.push(box, box);
    return box;
  });
}

export function Callouts({
  callouts,
  boxes,
}: {
  callouts: readonly Callout[];
  boxes: readonly Frame[];
}): ReactElement {
  const { ink, paper } = usePalette();
  return (
    <g data-part="callouts" fill={ink} textAnchor="middle">
      {callouts.map(({ at, title, detail }, k) => {
        const { left, top, width, height } = boxes[k];
        const [x, y] = [at[0] - left, at[1] - top];
        const nearest = [Math.max(0, Math.min(width, x)), Math.max(0, Math.min(height, y))];
        return (
          <g key={k} transform={`translate(${left.toFixed()} ${top.toFixed()})`}>
            <path d={`M${x} ${y}L${nearest}`} stroke={ink} strokeWidth={0.7} />
            <rect {...{ width, height }} rx={3} fill={paper} fillOpacity={0.86} />
            <text x={width / 2} y={LINE - 1} fontWeight={600}>
              {title}
            </text>
            <text x={width / 2} y={2 * LINE - 1} fontSize={10}>
              {detail}
            </text>
          </g>
        );
      })}
    </g>
  );
}
