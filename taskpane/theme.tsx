import {
  createDarkTheme,
  createLightTheme,
  FluentProvider,
  type BrandVariants,
  type Theme,
} from "@fluentui/react-components";
import { createContext, useContext, type ReactElement, type ReactNode } from "react";

/** Shades of Excel's green, darkest first. */
const GREEN: BrandVariants = {
  10: "#031108",
  20: "#052010",
  30: "#063119",
  40: "#084021",
  50: "#094f2a",
  60: "#0c5f32",
  70: "#0f703b",
  80: "#107c41",
  90: "#1f954a",
  100: "#4cb973",
  110: "#60c583",
  120: "#7fd19a",
  130: "#9fddb2",
  140: "#bce8c9",
  150: "#d6f1de",
  160: "#edf9f0",
};

const LIGHT: Theme = createLightTheme(GREEN);
const DARK: Theme = { ...createDarkTheme(GREEN), colorBrandBackground2: "#1f3a2a" };

/** A picture's colours, spelt out so that it looks the same once saved. */
const ON_LIGHT = {
  paper: LIGHT.colorNeutralBackground1,
  ink: LIGHT.colorNeutralForeground1,
  muted: LIGHT.colorNeutralForeground3,
  rule: LIGHT.colorNeutralStroke1,
  grid: LIGHT.colorNeutralStroke3,
  contour: "#3b76b8",
  region: GREEN[80],
  regionFill: "#3dba6f",
  cut: "#c4480c",
  cutFill: "#f79552",
  best: "#ffc83d",
  zone: "#b98a00",
};
export type Palette = typeof ON_LIGHT;

const ON_DARK: Palette = {
  paper: DARK.colorNeutralBackground1,
  ink: DARK.colorNeutralForeground1,
  muted: DARK.colorNeutralForeground3,
  rule: DARK.colorNeutralStroke2,
  grid: DARK.colorNeutralStroke3,
  contour: "#7db2ee",
  region: GREEN[110],
  regionFill: "#3dba6f",
  cut: "#ff9d66",
  cutFill: "#ff9166",
  best: "#ffd45e",
  zone: "#ffd45e",
};

export const FONT = LIGHT.fontFamilyBase;

const PaletteContext = createContext(ON_LIGHT);
export const usePalette = (): Palette => useContext(PaletteContext);

export function Themed(props: { dark: boolean; height: string; children: ReactNode }): ReactElement {
  const { dark, height, children } = props;
  return (
    <FluentProvider theme={dark ? DARK : LIGHT} style={{ height, colorScheme: dark ? "dark" : "light" }}>
      <PaletteContext value={dark ? ON_DARK : ON_LIGHT}>{children}</PaletteContext>
    </FluentProvider>
  );
}
