import type { ReactElement, ReactNode } from "react";
import { useId } from "react";
import { mean } from "../../src/numerics/vectors.js";
import { spread } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import type { Step } from "../../src/solver/step.js";
import { usePalette } from "../theme.js";
import { holds, rectangleOf, type Frame } from "./frame.js";

const placedAt = ([x, y]: Point) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`;

/** The point that a step tried: a disc at the centre, a diamond at the likeliest point. */
export function TriedMark({ at, placed }: { at: Point; placed: Step["placed"] }): ReactElement {
  const { ink, paper } = usePalette();
  const look = { transform: placedAt(at), fill: ink, stroke: paper, strokeWidth: 1.5 };
  return placed === "centre" ? <circle r={4} {...look} /> : <path d="M0-5.5L5.5 0L0 5.5L-5.5 0Z" {...look} />;
}

export function EarlierMark({ at }: { at: Point }): ReactElement {
  return <circle transform={placedAt(at)} r={2.2} fill={usePalette().muted} fillOpacity={0.75} />;
}

const STAR = Array.from({ length: 10 }, (_, i) => {
  const [radius, angle] = [i % 2 ? 3.6 : 8, (i * Math.PI) / 5];
  return [radius * Math.sin(angle), -radius * Math.cos(angle)].map((value) => value.toFixed(2));
});

/** The best point so far. It grows to show from behind the tried point where the two coincide. */
export function BestMark({ at, tried }: { at: Point; tried?: Point }): ReactElement {
  const scale = tried && Math.hypot(at[0] - tried[0], at[1] - tried[1]) < 4 ? 1.5 : 1;
  return (
    <path
      data-part="best"
      d={`M${STAR.join("L")}Z`}
      transform={`${placedAt(at)} scale(${scale})`}
      fill={usePalette().best}
      stroke="#5c4300"
      strokeWidth={1 / scale}
      strokeLinejoin="round"
    />
  );
}

/** The sheet's present point. */
export function NowMark({ at }: { at: Point }): ReactElement {
  const { ink, paper } = usePalette();
  return (
    <circle data-part="now" transform={placedAt(at)} r={4} fill={paper} stroke={ink} strokeWidth={1.8} />
  );
}

/** An allowed point of whole numbers, which may be near the best. */
export function ChoiceMark({ at, near }: { at: Point; near?: boolean }): ReactElement {
  const { contour, best, zone } = usePalette();
  const look = near ? { r: 3.6, fill: best, stroke: zone } : { r: 2.3, fill: contour };
  return <circle transform={placedAt(at)} {...look} />;
}

interface ArrowProps {
  readonly from: Point;
  readonly direction: Point;
  readonly length?: number;
  /** An arrow that would leave this frame arrives at its point instead. */
  readonly within?: Frame;
}

export function Arrow({ from, direction, length = 36, within }: ArrowProps): ReactElement {
  const { ink } = usePalette();
  const angle = Math.atan2(direction[1], direction[0]);
  const tip = [from[0] + length * Math.cos(angle), from[1] + length * Math.sin(angle)];
  const back = within && !holds(within, tip) ? length + 7 : 0;
  return (
    <g transform={`${placedAt(from)} rotate(${((angle * 180) / Math.PI).toFixed(1)}) translate(${-back})`}>
      <path d={`M0 0H${length - 6}`} stroke={ink} strokeWidth={1.5} />
      <path d={`M${length} 0l-8-3.5v7Z`} fill={ink} />
    </g>
  );
}

/** A ring round a region that has become too small to see. */
export function Speck({ pixels }: { pixels: readonly Point[] }): ReactElement | null {
  const { region } = usePalette();
  const size = Math.max(...[0, 1].map((k) => spread(pixels.map((pixel) => pixel[k]))));
  if (!pixels.length || size > 14) return null;
  return <circle transform={placedAt(mean(pixels))} r={15} fill="none" stroke={region} strokeWidth={2} />;
}

/** Shapes filled with fine diagonal lines: where no answer can lie. What is beneath them shows faintly. */
export function Hatched({ paths, opaque }: { paths: readonly string[]; opaque?: boolean }): ReactElement {
  const { muted, paper } = usePalette();
  const id = useId();
  const all = paths.map((path, k) => <path key={k} d={path} />);
  return (
    <g fillRule="evenodd" data-part="ruled-out">
      <pattern id={id} width={6} height={6} patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect width={6} height={6} fill={paper} />
        <path d="M3 0V6" stroke={muted} strokeOpacity={0.26} />
      </pattern>
      <g fill={`url(#${id})`} opacity={opaque ? 1 : 0.78}>
        {all}
      </g>
      <g fill="none" stroke={muted} strokeOpacity={0.6}>
        {all}
      </g>
    </g>
  );
}

/** Shows its children only within the shapes `inside`, if there are any, and outside the shapes `outside`. */
export function Masked(props: {
  inside?: ReactNode;
  outside?: ReactNode;
  children: ReactNode;
}): ReactElement {
  const id = useId();
  const everywhere = { x: -10, y: -10, width: 4000, height: 4000 };
  return (
    <>
      <mask id={id} maskUnits="userSpaceOnUse" {...everywhere}>
        <g fill="white" color="white">
          {props.inside ?? <rect {...everywhere} />}
        </g>
        <g fill="black">{props.outside}</g>
      </mask>
      <g mask={`url(#${id})`}>{props.children}</g>
    </>
  );
}

export function Clipped({ frame, children }: { frame: Frame; children: ReactNode }): ReactElement {
  const id = useId();
  return (
    <>
      <clipPath id={id}>
        <rect {...rectangleOf(frame)} />
      </clipPath>
      <g clipPath={`url(#${id})`}>{children}</g>
    </>
  );
}

/** The region after a step, over the part that the step took away or, without a cut, the old outline. */
export function Regions(props: { before: string; after: string; cut: boolean }): ReactElement {
  const { before, after, cut } = props;
  const palette = usePalette();
  return (
    <g strokeLinejoin="round" strokeLinecap="round">
      {cut ? (
        <>
          <path d={before + after} fillRule="evenodd" fill={palette.cutFill} fillOpacity={0.3} />
          <path d={before} fill="none" stroke={palette.cut} strokeOpacity={0.7} />
        </>
      ) : (
        <path d={before} fill="none" stroke={palette.muted} strokeWidth={1.5} strokeDasharray="4 4" />
      )}
      <path
        data-part="region"
        d={after}
        fill={palette.regionFill}
        fillOpacity={0.32}
        stroke={palette.region}
        strokeWidth={2}
      />
    </g>
  );
}
