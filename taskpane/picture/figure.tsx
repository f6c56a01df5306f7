import { makeStyles, mergeClasses } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { useAction } from "../controls/use-action.js";
import { useWidth } from "../controls/use-width.js";
import type { Subject } from "../run/subject.js";
import { FONT } from "../theme.js";
import type { Drawing } from "./drawing.js";
import { Legend } from "./legend.js";
import { SaveMenu, type Saver } from "./save-menu.js";
import { Slide } from "./slide.js";

interface Props {
  readonly subject: Subject;
  readonly drawing: Drawing;
  /** What a saved file is called. */
  readonly name: string;
  /** Ways to keep it, besides those of every picture. */
  readonly savers?: readonly Saver[];
  /** Goes round the picture, as a handle to turn it by. */
  readonly wrap?: (picture: ReactElement) => ReactNode;
  /** Goes between the picture and its key. */
  readonly children?: ReactNode;
}

const useStyles = makeStyles({ figure: { gap: "4px" }, keys: { display: "flex", alignItems: "flex-start" } });

/** A picture as wide as there is room for, with its key and a menu to save it. */
export function Figure({
  subject,
  drawing,
  name,
  savers,
  wrap = (svg) => svg,
  children,
}: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [measured, width] = useWidth();
  const saving = useAction();
  const height = drawing.heightFor(width);
  return (
    <div ref={measured} className={mergeClasses(common.stack, styles.figure)}>
      {wrap(
        <svg
          role="img"
          aria-label={drawing.label}
          {...{ width, height }}
          viewBox={`0 0 ${width} ${height}`}
          fontFamily={FONT}
          fontSize={11}
          display="block"
        >
          {drawing.draw(width, height)}
        </svg>,
      )}
      {children}
      <div className={styles.keys}>
        <Legend keys={drawing.keys} />
        <SaveMenu name={name} savers={savers} action={saving} slide={<Slide {...{ subject, drawing }} />} />
      </div>
      <Notice message={saving.message} onDismiss={saving.dismiss} />
    </div>
  );
}
