import { Badge, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useCommonStyles } from "../controls/styles.js";
import { CellLink } from "../run/cell-link.js";
import type { Subject } from "../run/subject.js";
import { compareWithNow, describeDoubt, headline, verdict } from "../words/answer.js";

const useStyles = makeStyles({
  goal: { ...typographyStyles.body1, color: tokens.colorNeutralForeground2 },
  name: { fontWeight: tokens.fontWeightSemibold, color: tokens.colorNeutralForeground1 },
  figures: { display: "flex", alignItems: "center", flexWrap: "wrap", columnGap: "10px" },
  objective: { ...typographyStyles.title2, fontVariantNumeric: "tabular-nums", overflowWrap: "anywhere" },
  gain: { color: tokens.colorBrandForeground1, fontWeight: tokens.fontWeightSemibold },
  fault: { color: tokens.colorStatusWarningForeground1 },
});

/** What the problem came to, how sure that is, and what it is worth against the sheet as it stands. */
export function Headline({ subject }: { subject: Subject }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const { run, figures } = subject;
  const { status, objective, objectiveCell, certificate } = run.answer;
  if (objective === null) {
    return <h2 className={mergeClasses(common.title, common.text)}>{headline(run)}</h2>;
  }
  const { gain, fault } = compareWithNow(subject);
  const isSure = status === "optimal" && (certificate !== "sampling" || run.sense === "seek");
  return (
    <div>
      <h2 className={mergeClasses(styles.goal, common.text)}>
        {headline(run)}{" "}
        <span className={styles.name}>
          <CellLink address={objectiveCell!} quiet>
            {figures.name}
          </CellLink>
        </span>
      </h2>
      <div className={styles.figures}>
        <span className={styles.objective}>{figures.objective(objective)}</span>
        <Badge size="large" shape="rounded" color={isSure ? "brand" : "warning"}>
          {verdict(run)}
        </Badge>
      </div>
      <p className={common.note}>
        {gain && <span className={styles.gain}>{gain} </span>}
        {fault && <span className={styles.fault}>{fault} </span>}
        {describeDoubt(subject)}
      </p>
    </div>
  );
}
