import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { useMemo, useState, type ReactElement } from "react";
import type { Decision } from "../../src/picture/decision.js";
import { questionKey, type Report, type ReportedProblem } from "../../src/picture/report-data.js";
import type { Ask } from "../../src/picture/study.js";
import { HAIRLINE, useCommonStyles } from "../controls/styles.js";
import { useMediaQuery } from "../controls/use-media-query.js";
import { ProblemPicker } from "../run/problem-list.js";
import { RunView } from "../run/run-view.js";
import { subjectOf } from "../run/subject.js";
import { Themed } from "../theme.js";
import { formatNumber } from "../words/numbers.js";

const useStyles = makeStyles({
  page: {
    boxSizing: "border-box",
    minHeight: "100vh",
    maxWidth: "1080px",
    margin: "0 auto",
    padding: "20px 16px 40px",
  },
  header: { borderBottom: HAIRLINE, paddingBottom: "12px" },
  product: { ...typographyStyles.caption1Strong, color: tokens.colorBrandForeground1 },
  book: { ...typographyStyles.title3 },
});

export function ReportView({ report }: { report: Report }): ReactElement {
  const dark = useMediaQuery("(prefers-color-scheme: dark)");
  return (
    <Themed dark={dark} height="auto">
      <Page report={report} />
    </Themed>
  );
}

function subjectIn({ run, formats, answers }: ReportedProblem) {
  const answerTo = (name: string, args: readonly unknown[]) => answers[questionKey(name, args)] ?? null;
  const ask = (async (name, args) => answerTo(name, args)) as Ask;
  return subjectOf(run, { decision: answerTo("decision", []) as Decision | null, formats, ask });
}

function Page({ report: { book, problems } }: { report: Report }) {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [chosen, setChosen] = useState(0);
  const problem = problems[chosen] as ReportedProblem | undefined;

  const subject = useMemo(() => problem && subjectIn(problem), [problem]);
  const items = problems.map(({ title, run: { answer } }) => ({
    title,
    detail: answer.objective === null ? "" : formatNumber(answer.objective, 6),
    status: answer.status,
  }));

  return (
    <main className={mergeClasses(styles.page, common.sections)}>
      <header className={styles.header}>
        <div className={styles.product}>CGMIN report</div>
        <h1 className={mergeClasses(styles.book, common.text)}>{book}</h1>
        {problems.length === 1 && <p className={common.note}>{problems[0].title}</p>}
      </header>

      {subject ? (
        <div className={common.stack}>
          {problems.length > 1 && (
            <ProblemPicker noun="problems" items={items} chosen={chosen} onChoose={setChosen} />
          )}
          {problem!.abridged && (
            <p className={common.note}>
              This problem’s map and steps are left out, to keep the report small. To see them, report on it
              alone with --formula.
            </p>
          )}
          <RunView key={chosen} subject={subject} />
        </div>
      ) : (
        <p className={common.text}>This workbook has no CG formula and no Solver model.</p>
      )}
    </main>
  );
}
