import { makeStyles, mergeClasses, Spinner, tokens } from "@fluentui/react-components";
import { useMemo, useState, type ReactElement } from "react";
import { firstSpan } from "../../src/picture/story.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { Tabs } from "../controls/tabs.js";
import { barsDrawing } from "../picture/bars.js";
import { Figure } from "../picture/figure.js";
import { landscapeDrawing } from "../picture/landscape-drawing.js";
import { useOverview } from "../picture/use-overview.js";
import type { Subject } from "../run/subject.js";
import { PairPicker } from "../steps/lens-picker.js";

type Kind = "Map" | "Close up" | "Bars";

const useStyles = makeStyles({
  picture: { position: "relative", gap: "4px" },
  // They share a line with the title of the upright axis.
  kinds: {
    position: "absolute",
    top: "-5px",
    right: 0,
    backgroundColor: tokens.colorNeutralBackground1,
    "& [role=tab]": { padding: "2px 5px 6px" },
    "& [role=tab] span": { fontSize: tokens.fontSizeBase200, lineHeight: tokens.lineHeightBase200 },
  },
});

/** The pictures that suit a problem, the best first. A map of two inputs says little of many that are free. */
function kindsFor({ run: { sense, answer }, decision }: Subject): Kind[] {
  const axes = decision?.axes;
  if (answer.objective === null) return axes && sense === "seek" ? ["Map"] : [];
  const maps: Kind[] = !axes ? [] : sense === "seek" || !answer.objective ? ["Map"] : ["Map", "Close up"];
  if (answer.inputs.length < 3 && axes) return maps;
  if (answer.inputs.length < 2) return [];
  const isYesOrNo =
    decision?.whole.every(Boolean) && answer.inputs.every(({ value }) => value === 0 || value === 1);
  return axes && axes.freedom <= 3 && !isYesOrNo ? [...maps, "Bars"] : ["Bars", ...maps];
}

export const hasPicture = (subject: Subject): boolean => kindsFor(subject).length > 0;

export function AnswerPicture({ subject }: { subject: Subject }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const kinds = kindsFor(subject);
  const [wanted, setWanted] = useState<Kind>();
  const kind = wanted && kinds.includes(wanted) ? wanted : kinds[0];
  const span = kind === "Bars" ? null : kind === "Map" ? firstSpan(subject.run) : "close";
  const { overview, trouble, inputs, choose } = useOverview(subject, span);
  const drawing = useMemo(
    () => (kind === "Bars" ? barsDrawing(subject) : overview && landscapeDrawing(overview)),
    [kind, subject, overview],
  );
  const labels = subject.run.answer.inputs.map(({ label }) => label);
  return (
    <div className={mergeClasses(common.stack, styles.picture)}>
      {kinds.length > 1 && (
        <Tabs
          className={styles.kinds}
          size="small"
          aria-label="Kind of picture"
          names={kinds}
          chosen={kind}
          onChoose={setWanted}
        />
      )}
      {drawing && <Figure subject={subject} drawing={drawing} name="answer" />}
      {drawing === undefined && (
        <Spinner size="small" delay={300} aria-label="Drawing" style={{ height: 300 }} />
      )}
      {drawing === null && !trouble && <p className={common.note}>There is no map of this model.</p>}
      <Notice message={trouble} />
      <p className={common.note}>{drawing?.caption}</p>
      {span && subject.isLive && labels.length > 2 && inputs.length === 2 && (
        <PairPicker axes={labels} inputs={inputs} onChange={choose} />
      )}
    </div>
  );
}
