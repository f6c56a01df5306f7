import { makeStyles, mergeClasses } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { useCommonStyles } from "./styles.js";

const useStyles = makeStyles({
  columns: {
    display: "grid",
    gap: "10px 40px",
    gridTemplateColumns: "minmax(0, 1fr)",
    alignItems: "start",
    "@media (min-width: 760px)": { gridTemplateColumns: "minmax(0, 3fr) minmax(0, 2fr)" },
  },
  rest: { gap: "16px" },
});

/** A picture with the rest below it or, where there is room, beside it. */
export function Columns({ picture, children }: { picture: ReactNode; children: ReactNode }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  return (
    <div className={styles.columns}>
      {picture && <div className={common.stack}>{picture}</div>}
      <div className={mergeClasses(common.stack, styles.rest)}>{children}</div>
    </div>
  );
}
