import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useMemo, type ReactElement, type ReactNode } from "react";
import { asksForRanges } from "../../src/picture/story.js";
import { LongTable } from "../controls/long-table.js";
import { useCommonStyles } from "../controls/styles.js";
import { CellLink } from "../run/cell-link.js";
import { useAsked, type Subject } from "../run/subject.js";
import { describeRounding } from "../words/answer.js";
import { describeRange, describeTies } from "../words/ranges.js";

const useStyles = makeStyles({
  range: { whiteSpace: "normal", overflowWrap: "normal" },
  best: { fontWeight: tokens.fontWeightSemibold },
});

/** Each input now and at the answer, and how exactly it has to be set. */
export function Inputs({ subject, children }: { subject: Subject; children?: ReactNode }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const { run, decision, figures } = subject;
  const hasRanges = decision !== null && asksForRanges(run);
  const near = useAsked(subject, "ranges", hasRanges ? ["near"] : null).value;
  const tied = useAsked(subject, "ranges", near ? ["tied"] : null).value;
  const showsRanges =
    hasRanges && (near === undefined || near?.some((range, at) => describeRange(subject, at, range)));
  const rows = useMemo(() => {
    const all = run.answer.inputs.map((input, at) => ({ ...input, at }));
    // Of many inputs, those that are used come first.
    return all.length > 12 ? all.sort((a, b) => Number(!a.value) - Number(!b.value)) : all;
  }, [run]);
  return (
    <section className={common.stack} aria-label="Inputs">
      <LongTable
        headings={[
          "Input",
          ...(decision ? ["Now"] : []),
          run.sense === "seek" ? "Answer" : "Best",
          ...(showsRanges ? ["Within 1%"] : []),
        ]}
        noun="inputs"
        rows={rows}
        cells={({ address, label, value, at }) => [
          <CellLink address={address} quiet>
            {label}
          </CellLink>,
          ...(decision
            ? [<span className={common.note}>{figures.input(at, decision.now.point[at])}</span>]
            : []),
          <span className={styles.best}>{figures.input(at, value!)}</span>,
          ...(showsRanges
            ? [
                <span className={mergeClasses(common.note, styles.range)}>
                  {near ? describeRange(subject, at, near[at]) : "…"}
                </span>,
              ]
            : []),
        ]}
      />
      <p className={common.note}>
        {[near && tied && describeTies(subject, near, tied), describeRounding(subject)]
          .filter(Boolean)
          .join(" ")}
      </p>
      {children}
    </section>
  );
}
