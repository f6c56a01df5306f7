import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";

/** A rectangle of the picture, in pixels, onto which unit coordinates are laid with y upward. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The width of an average character of a label, in pixels. */
export const CHARACTER = 6;

/** The plot within a picture, leaving room for its axes. */
export const plotFrame = (width: number, height: number): Frame => ({
  left: 50,
  top: 20,
  width: width - 52,
  height: height - 55,
});

export const toPixel = (frame: Frame, [x, y]: Point): number[] => [
  frame.left + ((x + 1) / 2) * frame.width,
  frame.top + ((1 - y) / 2) * frame.height,
];

export const holds = ({ left, top, width, height }: Frame, [x, y]: Point): boolean =>
  x >= left && x <= left + width && y >= top && y <= top + height;

export const inView = (unit: Point): boolean => unit.every((value) => Math.abs(value) <= 1);

/** An SVG path through these unit coordinates. */
export function linePath(frame: Frame, points: readonly Point[]): string {
  const pixels = points.map((point) => toPixel(frame, point).map((value) => value.toFixed(1)));
  return pixels.length ? `M${pixels.join("L")}` : "";
}

export const ringsPath = (frame: Frame, rings: readonly (readonly Point[])[]): string =>
  rings.map((ring) => (ring.length ? `${linePath(frame, ring)}Z` : "")).join("");

/** An SVG path round the box with these two opposite corners. Browsers misdraw shapes far larger than the page. */
export function boxPath(frame: Frame, low: Point, high: Point): string {
  const [[left, bottom], [right, top]] = [low, high].map((corner) =>
    toPixel(
      frame,
      corner.map((unit) => Math.max(-1.1, Math.min(1.1, unit))),
    ).map((value) => value.toFixed(1)),
  );
  return `M${left} ${bottom}H${right}V${top}H${left}Z`;
}

/** An SVG path round all that lies between these places along the lower axis. */
export function bandPath(frame: Frame, places: readonly number[]): string {
  const [low, high] = extent(places);
  return boxPath(frame, [low, -2], [high, 2]);
}

export const rectangleOf = ({ left, top, width, height }: Frame): Record<string, number> => ({
  x: left,
  y: top,
  width,
  height,
});
