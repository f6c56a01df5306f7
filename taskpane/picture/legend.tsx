import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { usePalette, type Palette } from "../theme.js";
import { Arrow, BestMark, ChoiceMark, Hatched, NowMark, TriedMark } from "./marks.js";

const SWATCH = "M1.5 3.5h13v9h-13Z";
const MIDDLE = [8, 8];

const swatch = (fill: string, stroke: string, fillOpacity = 0.35) => (
  <path d={SWATCH} {...{ fill, stroke, fillOpacity }} />
);
const line = (stroke: string, d = "M1 12L15 4", strokeWidth = 2) => (
  <path fill="none" {...{ d, stroke, strokeWidth }} />
);

/** A sample of each mark, in a square of 16 pixels. */
const SAMPLES = {
  region: ({ regionFill, region }) => swatch(regionFill, region),
  cut: ({ cutFill, cut }) => swatch(cutFill, cut),
  ruledOut: () => <Hatched paths={[SWATCH]} />,
  veiled: ({ muted, rule }) => swatch(muted, rule, 0.12),
  zone: ({ best, zone }) => swatch(best, zone, 0.55),
  bar: ({ contour }) => swatch(contour, "none", 1),
  bindingBar: ({ cut }) => swatch(cut, "none", 1),
  best: () => <BestMark at={[8, 8.5]} />,
  now: () => <NowMark at={MIDDLE} />,
  choice: () => <ChoiceMark at={MIDDLE} />,
  nearChoice: () => <ChoiceMark at={MIDDLE} near />,
  centre: () => <TriedMark at={MIDDLE} placed="centre" />,
  model: () => <TriedMark at={MIDDLE} placed="model" />,
  gradient: () => <Arrow from={[0, 8]} direction={[1, 0]} length={16} />,
  slope: ({ ink }) => line(ink, undefined, 1.5),
  cliff: ({ ink }) => line(ink, "M1 12H8V4H15", 1.5),
  binding: ({ cut }) => line(cut),
  target: ({ region }) => line(region),
  bound: ({ region }) => line(region, "M1 8H15"),
  contour: ({ contour }) => line(contour, "M1 12Q8 12 15 3", 1.5),
} satisfies Record<string, (palette: Palette) => ReactNode>;

export type Key = readonly [mark: keyof typeof SAMPLES, name: string];

/** Those of the keys whose marks are in the picture. */
export const keysOf = (keys: readonly (readonly [shown: unknown, ...Key])[]): Key[] =>
  keys.filter(([shown]) => shown).map(([, mark, name]) => [mark, name]);

export function Sample({ mark }: { mark: Key[0] }): ReactNode {
  return SAMPLES[mark](usePalette());
}

const useStyles = makeStyles({
  keys: {
    ...typographyStyles.caption1,
    color: tokens.colorNeutralForeground2,
    display: "flex",
    flex: "1 1 0",
    flexWrap: "wrap",
    gap: "2px 9px",
    listStyleType: "none",
    margin: 0,
    padding: 0,
    "& li": { display: "flex", alignItems: "center", gap: "3px" },
  },
});

export function Legend({ keys }: { keys: readonly Key[] }): ReactElement {
  return (
    <ul className={useStyles().keys} aria-label="Key">
      {keys.map(([mark, name]) => (
        <li key={name}>
          <svg width={16} height={16} aria-hidden>
            <Sample mark={mark} />
          </svg>
          {name}
        </li>
      ))}
    </ul>
  );
}
