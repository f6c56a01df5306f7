import {
  Button,
  Input,
  Link,
  makeStyles,
  mergeClasses,
  Select,
  Spinner,
  tokens,
} from "@fluentui/react-components";
import { useEffect, useState, type FormEvent, type ReactElement } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { CellField } from "../build/cell-field.js";
import { Columns } from "../controls/columns.js";
import { Notice, type Message } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { failure, useAction } from "../controls/use-action.js";
import { Figure } from "../picture/figure.js";
import { sweepDrawing } from "../picture/sweep-drawing.js";
import type { Subject } from "../run/subject.js";
import { sweep, type Question, type Sweep } from "./sweep.js";

const useStyles = makeStyles({
  end: { flex: "1 1 0", minWidth: 0, "& input": { minWidth: 0 } },
  formula: {
    padding: "6px 8px",
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
    userSelect: "all",
  },
});

const MOST_SUGGESTED = 3;
const MOST_CHARTED = 200;

/** The cells that hold the limits worth asking about: those that bind, and shared inequalities first. */
function suggestionsFor({ decision, prices, figures }: Subject) {
  return (decision?.limits ?? [])
    .flatMap(({ limitCell, input, allowed, relation }, at) => {
      const rank = input !== null ? 2 : Number(relation === "=");
      return limitCell && allowed && prices[at]?.binds
        ? [{ cell: limitCell, label: figures.limit(at), rank }]
        : [];
    })
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_SUGGESTED);
}

/** How the answer follows one cell of the data: as a chart, and as a formula to keep. */
export function WhatIfTab({ formula, subject }: { formula: FormulaCell; subject: Subject }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [form, setForm] = useState<Question>({ cell: "", from: "", to: "" });
  const [question, setQuestion] = useState<Question>();
  const [result, setResult] = useState<{
    sweep?: Sweep;
    subject?: Subject;
    trouble?: Message;
    question?: Question;
  }>({});
  const [charted, setCharted] = useState(-1);
  const writing = useAction();
  const busy = question !== undefined && (result.question !== question || result.subject !== subject);

  useEffect(() => {
    if (!question) return;
    const stop = new AbortController();
    void sweep(formula, subject, question, stop.signal)
      .then(
        (sweep) => ({ sweep }),
        (error: unknown) => ({ trouble: failure(error) }),
      )
      .then((outcome) => stop.signal.aborted || setResult({ ...outcome, question, subject }));
    return () => stop.abort();
    // A formula that is changed gets another subject.
  }, [subject, question]);

  const ask = (asked: Question) => {
    setForm(asked);
    setQuestion({ ...asked });
    writing.dismiss();
  };
  const submit = (event: FormEvent) => {
    event.preventDefault();
    ask(form);
  };
  const end = (key: "from" | "to", label: string) => (
    <Input
      className={styles.end}
      aria-label={label}
      placeholder={label}
      value={form[key]}
      onChange={(_, { value }) => setForm({ ...form, [key]: value })}
    />
  );
  const { sweep: swept, subject: shown } = result;
  const inputs = shown?.run.answer.inputs ?? [];
  const suggestions = question ? [] : suggestionsFor(subject);

  return (
    <div className={common.stack}>
      <form className={common.stack} onSubmit={submit}>
        {!question && (
          <p className={common.text}>
            Pick a cell of the data, and see the best answer for each of its values. No cell is changed.
          </p>
        )}
        <div className={common.row}>
          <CellField
            aria-label="Cell to vary"
            subject="the cell to vary"
            placeholder="The cell to vary"
            value={form.cell}
            onChange={(cell) => setForm((last) => ({ ...last, cell }))}
          />
        </div>
        <div className={common.row}>
          {end("from", "From")}
          {end("to", "To")}
          <Button appearance="primary" type="submit">
            Chart it
          </Button>
        </div>
        {suggestions.map(({ cell, label }) => (
          <div key={label} className={common.text}>
            <Link onClick={() => ask({ cell, from: "", to: "" })}>Vary the limit {label}</Link>
          </div>
        ))}
      </form>
      {busy && <Spinner size="tiny" delay={200} label="Solving for each value…" />}
      <Notice message={busy ? null : (result.trouble ?? null)} />
      {swept && shown && (
        <Columns
          picture={
            <Figure
              subject={shown}
              drawing={sweepDrawing(swept, shown.run.answer, shown.figures, inputs[charted] ? charted : null)}
              name="what-if"
            />
          }
        >
          <div className={common.stack}>
            <Select
              size="small"
              aria-label="What to chart"
              value={charted}
              onChange={(_, { value }) => setCharted(Number(value))}
            >
              <option value={-1}>{shown.figures.name}</option>
              {inputs.slice(0, MOST_CHARTED).map(({ label }, at) => (
                <option key={at} value={at}>
                  {label}
                </option>
              ))}
            </Select>
            <p className={common.note}>
              With the values in {swept.valuesRange}, this formula keeps the table live in the sheet:
            </p>
            <code className={mergeClasses(common.code, common.text, styles.formula)}>{swept.formula}</code>
            <div>
              <Button
                disabledFocusable={busy || writing.busy}
                onClick={() => writing.start(async () => `The formula is in ${await swept.write()}.`)}
              >
                Write it in empty cells
              </Button>
            </div>
            <Notice message={writing.message} onDismiss={writing.dismiss} />
          </div>
        </Columns>
      )}
    </div>
  );
}
