import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { isSearch } from "../../src/picture/view.js";
import type { Step } from "../../src/solver/step.js";
import { usePalette } from "../theme.js";
import { Arrow, BestMark, Hatched, TriedMark } from "./marks.js";
import type { Scene } from "./scene.js";

const useStyles = makeStyles({
  keys: {
    ...typographyStyles.caption1,
    color: tokens.colorNeutralForeground2,
    display: "flex",
    flexWrap: "wrap",
    gap: "2px 9px",
    listStyleType: "none",
    margin: 0,
    padding: 0,
    "& li": { display: "flex", alignItems: "center", gap: "3px" },
  },
});

/** Names beside samples of their marks. Each sample is drawn in a square of 16 pixels. */
function Keys({ keys }: { keys: readonly (readonly [string, ReactNode])[] }): ReactElement {
  return (
    <ul className={useStyles().keys} aria-label="Key">
      {keys.map(([name, sample]) => (
        <li key={name}>
          <svg width={16} height={16} aria-hidden>
            {sample}
          </svg>
          {name}
        </li>
      ))}
    </ul>
  );
}

const SWATCH = "M1.5 3.5h13v9h-13Z";
const MIDDLE = [8, 8];

/** The key to a run's picture. It stays the same from step to step, so that the controls below don't move. */
export function Legend({ scene, sampled }: { scene: Scene; sampled: boolean }): ReactElement {
  const { steps, constraints } = scene.history;
  const palette = usePalette();
  const axes = scene.lens.inputs.length;
  const exact = scene.lens.directions !== null;
  const has = (placed: Step["placed"]) => steps.some((step) => step.placed === placed);
  const cuts = steps.some((step) => step.cut);
  const relief = sampled && exact && axes < 3;
  const line = (stroke: string) => <path d="M1 12Q8 12 15 3" fill="none" stroke={stroke} strokeWidth={1.5} />;
  const swatch = (fill: string, stroke: string) => (
    <path d={SWATCH} fill={fill} fillOpacity={0.35} stroke={stroke} />
  );
  const keys: [boolean, string, ReactNode][] = [
    [true, "Region", swatch(palette.regionFill, palette.region)],
    [cuts, "Cut away", swatch(palette.cutFill, palette.cut)],
    [relief && constraints.length > 0, "Ruled out", <Hatched path={SWATCH} />],
    [true, "Best", <BestMark at={[8, 8.5]} />],
    [has("centre"), "Centre", <TriedMark at={MIDDLE} placed="centre" />],
    [has("model"), steps.some(isSearch) ? "Tried" : "Likeliest", <TriedMark at={MIDDLE} placed="model" />],
    [cuts && exact && axes > 1, "Gradient", <Arrow from={[0, 8]} direction={[1, 0]} length={16} />],
    [cuts && exact && axes === 1, "Slope", <path d="M1 12L15 4" stroke={palette.ink} strokeWidth={1.5} />],
    [relief, axes === 1 ? "Curve" : "Contours", line(palette.contour)],
  ];
  return <Keys keys={keys.filter(([shown]) => shown).map(([, name, sample]) => [name, sample])} />;
}
