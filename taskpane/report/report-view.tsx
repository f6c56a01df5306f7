import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { useCallback, useState, type ReactElement } from "react";
import { firstLens } from "../../src/picture/lens.js";
import type { Report, ReportedProblem } from "../../src/picture/old-report-data.js";
import { HAIRLINE, useCommonStyles } from "../controls/styles.js";
import { useMediaQuery } from "../controls/use-media-query.js";
import type { FieldSource } from "../picture/use-field.js";
import { ProblemList } from "../run/problem-list.js";
import { RunView } from "../run/run-view.js";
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

function Page({ report: { book, problems } }: { report: Report }) {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [chosen, setChosen] = useState(0);
  const problem = problems[chosen] as ReportedProblem | undefined;

  const fields = useCallback<FieldSource>(
    async (lens, _view, at) => {
      const sampledLens = firstLens(problem!.run.history!);
      return String(lens.inputs) === String(sampledLens.inputs) ? (problem!.fields[at] ?? null) : null;
    },
    [problem],
  );
  const items = problems.map(({ title, run: { answer } }) => ({
    title,
    detail: answer.objective === null ? "" : formatNumber(answer.objective),
    status: answer.status,
  }));

  return (
    <main className={mergeClasses(styles.page, common.sections)}>
      <header className={styles.header}>
        <div className={styles.product}>CGMIN report</div>
        <h1 className={mergeClasses(styles.book, common.text)}>{book}</h1>
        {problems.length === 1 && <p className={common.note}>{problems[0].title}</p>}
      </header>

      {problem ? (
        <RunView
          id={chosen}
          lead={
            problems.length > 1 && (
              <ProblemList noun="problems" items={items} chosen={chosen} onChoose={setChosen} />
            )
          }
          run={problem.run}
          fields={Object.keys(problem.fields).length ? fields : null}
          controls={
            problem.abridged && (
              <p className={common.text}>
                This problem’s steps are left out, to keep the report small. To see them, report on it alone
                with --formula.
              </p>
            )
          }
        />
      ) : (
        <p className={common.text}>This workbook has no CG formula and no Solver model.</p>
      )}
    </main>
  );
}
