const ROWS = 300;

/** Minimises (x − 5)² from x = 1. Past 2, one recalculation adds up 1,200 million numbers, to no effect. */
export const STICKY = {
  A1: "x",
  B1: 1,
  B2: `=(B1-5)^2+MIN(0,SUM(C1:C${ROWS}))`,
  ...Object.fromEntries(
    Array.from({ length: ROWS }, (_, at) => [`C${at + 1}`, `=SUM(SEQUENCE(IF($B$1>2,4000,1),1000,${at}))`]),
  ),
};

export const STICKY_FORMULA = "=CGMIN(,B2,,B1)";
