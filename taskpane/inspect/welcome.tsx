import { Button, makeStyles, mergeClasses } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { insertExample } from "../../src/excel/write/example.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { useAction } from "../controls/use-action.js";
import { Arrow, BestMark, Regions, TriedMark } from "../picture/marks.js";
import { usePalette } from "../theme.js";

interface Props {
  readonly hasSolverModels: boolean;
  readonly onWritten: (cell: string) => void;
  readonly onBuild: () => void;
  readonly onImport: () => void;
}

const useStyles = makeStyles({
  welcome: { alignItems: "center", textAlign: "center", gap: "12px", paddingTop: "20px" },
  choices: { width: "240px", maxWidth: "100%", marginTop: "8px" },
});

/** What the pane shows of a workbook that has no CG formula. */
export function Welcome({ hasSolverModels, onWritten, onBuild, onImport }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const action = useAction();
  return (
    <div className={mergeClasses(common.stack, styles.welcome)}>
      <Emblem />
      <h2 className={common.title}>Optimise with a formula</h2>
      <p className={common.text}>
        CGMIN finds the best inputs for your model, and says how sure it is. This workbook has no CG formula
        yet.
      </p>
      <code className={common.code}>=CGMIN(constraints, objective)</code>
      <div className={mergeClasses(common.stack, styles.choices)}>
        <Button
          appearance="primary"
          disabledFocusable={action.busy}
          onClick={() => action.start(async () => onWritten(await insertExample()))}
        >
          Insert an example
        </Button>
        <Button onClick={onBuild}>Build a formula</Button>
        {hasSolverModels && <Button onClick={onImport}>Import from Solver</Button>}
      </div>
      <p className={common.note}>The example goes on a new sheet.</p>
      <Notice message={action.message} onDismiss={action.dismiss} />
    </div>
  );
}

function Emblem() {
  const { contour, cut } = usePalette();
  return (
    <svg width={200} height={140} aria-hidden>
      {[14, 30, 46, 62].map((radius) => (
        <ellipse
          key={radius}
          {...{ cx: 84, cy: 80, rx: 1.3 * radius, ry: 0.85 * radius }}
          transform="rotate(20 84 80)"
          fill={contour}
          fillOpacity={0.05}
          stroke={contour}
          strokeOpacity={0.4}
        />
      ))}
      <Regions before="M44 52L104 14L176 40L166 104L72 118Z" after="M44 52L96 19L137 108.3L72 118Z" cut />
      <path d="M89 3.8L148 132.2" stroke={cut} strokeWidth={2} />
      <BestMark at={[84, 80]} />
      <Arrow from={[116, 62.6]} direction={[89, -41]} />
      <TriedMark at={[116, 62.6]} placed="centre" />
    </svg>
  );
}
