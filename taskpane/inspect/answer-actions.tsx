import { Button, Menu, MenuItem, MenuList, MenuPopover, MenuTrigger } from "@fluentui/react-components";
import { CalculatorRegular } from "@fluentui/react-icons/svg/calculator";
import { DecimalArrowLeftRegular } from "@fluentui/react-icons/svg/decimal-arrow-left";
import { EditRegular } from "@fluentui/react-icons/svg/edit";
import { MathFormulaRegular } from "@fluentui/react-icons/svg/math-formula";
import { MoreHorizontalRegular } from "@fluentui/react-icons/svg/more-horizontal";
import { useContext, useState, type ReactElement } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { readCall } from "../../src/model/authoring/call-text.js";
import type { Answer } from "../../src/model/result/answer.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { useAction } from "../controls/use-action.js";
import { SelectCell } from "../run/cell-link.js";
import type { Subject } from "../run/subject.js";
import { isSameAnswer } from "../words/answer.js";
import type { Applied } from "./use-applied.js";
import type { Recalculation } from "./use-recalculation.js";

interface Props {
  readonly formula: FormulaCell;
  readonly subject: Subject;
  /** Whether the run is about to be replaced. */
  readonly stale: boolean;
  readonly applied: Applied;
  readonly recalculation: Recalculation;
  readonly onEdit: (formula: FormulaCell) => void;
}

export function AnswerActions({
  formula,
  subject,
  stale,
  applied,
  recalculation,
  onEdit,
}: Props): ReactElement {
  const { run, decision } = subject;
  const common = useCommonStyles();
  const action = useAction();
  const select = useContext(SelectCell);
  const busy = action.busy || recalculation.progress !== null;
  const answered = run.answer.objective !== null;
  const rounded = decision?.rounded?.broken.length === 0 ? decision.rounded.point : null;
  /** The answer that the message is about. Once the data change, the message is no longer true. */
  const [actedOn, setActedOn] = useState<Answer>();
  const act = (work: () => Promise<string>) => {
    setActedOn(run.answer);
    action.start(work);
  };
  const apply = (values: readonly (number | null)[]) =>
    act(() =>
      applied.apply(
        formula.cell,
        run.answer.inputs.map((input, at) => ({ ...input, value: values[at] })),
      ),
    );
  const recalculate = () => recalculation.start(formula);
  return (
    <>
      {run.excelCouldCalculate && (
        <p className={common.note}>
          Excel itself can calculate the trial points. That is slower, and borrows the input cells until it
          ends.
        </p>
      )}
      <div className={common.buttons}>
        {run.excelCouldCalculate && (
          <Button
            appearance="primary"
            icon={<CalculatorRegular />}
            disabledFocusable={busy}
            onClick={recalculate}
          >
            Recalculate in Excel
          </Button>
        )}
        {answered && (
          <Button
            appearance="primary"
            disabledFocusable={busy || stale}
            onClick={() => apply(run.answer.inputs.map(({ value }) => value))}
          >
            Apply to inputs
          </Button>
        )}
        {(answered || applied.last) && (
          <Button disabledFocusable={busy || !applied.last} onClick={() => act(applied.putBack)}>
            {applied.last && applied.last !== formula.cell ? `Put back for ${applied.last}` : "Put back"}
          </Button>
        )}
        <Menu positioning="below-end">
          <MenuTrigger disableButtonEnhancement>
            <Button appearance="subtle" aria-label="More actions" icon={<MoreHorizontalRegular />} />
          </MenuTrigger>
          <MenuPopover>
            <MenuList>
              {rounded && (
                <MenuItem
                  icon={<DecimalArrowLeftRegular />}
                  disabled={busy || stale}
                  onClick={() => apply(rounded)}
                >
                  Apply in round figures
                </MenuItem>
              )}
              <MenuItem
                icon={<EditRegular />}
                disabled={!readCall(formula.formula)}
                onClick={() => onEdit(formula)}
              >
                Edit the formula
              </MenuItem>
              <MenuItem icon={<MathFormulaRegular />} onClick={() => select?.(formula.cell)}>
                Go to the formula
              </MenuItem>
              {(answered || run.excelCouldCalculate) && (
                <MenuItem icon={<CalculatorRegular />} disabled={busy} onClick={recalculate}>
                  Recalculate in Excel
                </MenuItem>
              )}
            </MenuList>
          </MenuPopover>
        </Menu>
      </div>
      <Notice
        message={actedOn && isSameAnswer(actedOn, run.answer) ? action.message : null}
        onDismiss={action.dismiss}
      />
    </>
  );
}
