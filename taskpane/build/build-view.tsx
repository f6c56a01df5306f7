import {
  Button,
  Checkbox,
  Field,
  Input,
  makeStyles,
  mergeClasses,
  Radio,
  RadioGroup,
  tokens,
} from "@fluentui/react-components";
import { TableCursorRegular } from "@fluentui/react-icons/svg/table-cursor";
import { useState, type FormEvent, type ReactElement } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { readWorkbook } from "../../src/excel/read/live-workbook.js";
import { readActiveSheet } from "../../src/excel/host/selection.js";
import { findSheet } from "../../src/formula/workbook/address.js";
import type { Sense } from "../../src/model/result/answer.js";
import { Notice } from "../controls/notice.js";
import { Section } from "../controls/section.js";
import { useCommonStyles } from "../controls/styles.js";
import { useAction } from "../controls/use-action.js";
import { SENSE_NAMES } from "../words/draft.js";
import { CellField } from "./cell-field.js";
import { ConstraintRows } from "./constraint-rows.js";
import { formOf, writeEdit, type Edit } from "./edit.js";
import { EMPTY_FORM, readForm, type Form } from "./form.js";
import { writeDraft } from "./write-draft.js";

const useStyles = makeStyles({
  form: { maxWidth: "520px", gap: "16px" },
  choices: { flexWrap: "wrap", marginInlineStart: "-8px", "& label": { paddingInline: "0 4px" } },
  inlineIcon: { fontSize: tokens.fontSizeBase400, verticalAlign: "text-bottom" },
});

interface Props {
  /** The formula to change, in place of writing a new one. */
  readonly edited: FormulaCell | null;
  readonly onWritten: (cell: string, edit?: Edit) => void;
  readonly onCancel: () => void;
}

/** Builds a constraint table and a formula from cells that the user picks, or changes a formula that is there. */
export function BuildView({ edited, onWritten, onCancel }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [form, setForm] = useState(() => (edited ? formOf(edited.formula) : EMPTY_FORM));
  const action = useAction();
  const change = (changed: Partial<Form>) => setForm((last) => ({ ...last, ...changed }));
  const cellField = (key: "objective" | "inputs" | "table" | "place", label: string, placeholder: string) => (
    <CellField
      aria-label={label}
      subject={`the ${label.toLowerCase()}`}
      placeholder={placeholder}
      value={form[key]}
      onChange={(value) => change({ [key]: value })}
    />
  );

  const submit = (event: FormEvent) => {
    event.preventDefault();
    action.start(async () => {
      if (edited) return onWritten(edited.cell, await writeEdit(edited, form));
      const activeSheet = await readActiveSheet();
      const workbook = await readWorkbook();
      const { draft, at } = readForm(form, workbook.sheets, findSheet(workbook.sheets, activeSheet));
      onWritten(await writeDraft(workbook, draft, at));
      // The place is now in use; the rest may well start the next formula.
      change({ place: "" });
    });
  };

  return (
    <form className={mergeClasses(common.sections, styles.form)} onSubmit={submit}>
      {edited && <h2 className={mergeClasses(common.title, common.text)}>Edit {edited.cell}</h2>}
      <p className={common.note}>
        Select cells in the sheet, then press{" "}
        <TableCursorRegular className={styles.inlineIcon} aria-label="the button" /> in a box. Or type a
        reference or a name.
      </p>
      <Section title="Objective">
        {cellField("objective", "Objective", "The cell that matters")}
        <RadioGroup
          className={styles.choices}
          layout="horizontal"
          aria-label="Goal"
          value={form.sense}
          onChange={(_, { value }) => change({ sense: value as Sense })}
        >
          {Object.entries(SENSE_NAMES).map(([sense, label]) => (
            <Radio key={sense} value={sense} label={label} />
          ))}
        </RadioGroup>
        {form.sense === "seek" && (
          <Field label="Target" orientation="horizontal">
            <Input value={form.target} onChange={(_, { value }) => change({ target: value })} />
          </Field>
        )}
      </Section>
      <Section title="Inputs">{cellField("inputs", "Inputs", "The cells that CGMIN may choose")}</Section>
      <Section title="Constraints">
        {!edited && (
          <RadioGroup
            className={styles.choices}
            layout="horizontal"
            aria-label="Where the constraints are"
            value={form.source}
            onChange={(_, { value }) => change({ source: value as Form["source"] })}
          >
            <Radio value="rows" label="List them here" />
            <Radio value="table" label="Use my table" />
          </RadioGroup>
        )}
        {(edited || form.source === "table") &&
          cellField("table", "Table of constraints", "The range that holds them")}
        {edited && (
          <p className={common.note}>Change these in their cells. Any that you add go into empty cells.</p>
        )}
        {form.source === "rows" && (
          <>
            <ConstraintRows
              rows={form.rows}
              onChange={(edit) => setForm((last) => ({ ...last, rows: edit(last.rows) }))}
            />
            <Checkbox
              className={styles.choices}
              label="Keep inputs at 0 or above"
              checked={form.nonNegative}
              onChange={(_, { checked }) => change({ nonNegative: checked === true })}
            />
          </>
        )}
      </Section>
      {!edited && (
        <Section title="Place">
          {cellField("place", "Place", "To the right of the model")}
          <p className={common.note}>Only empty cells are written to.</p>
        </Section>
      )}
      <Notice message={action.message} onDismiss={action.dismiss} />
      <div className={common.buttons}>
        <Button appearance="primary" type="submit" disabledFocusable={action.busy}>
          {edited ? "Change the formula" : "Write the formula"}
        </Button>
        {edited && <Button onClick={onCancel}>Cancel</Button>}
      </div>
    </form>
  );
}
