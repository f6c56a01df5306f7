import { Button, Menu, MenuItem, MenuList, MenuPopover, MenuTrigger } from "@fluentui/react-components";
import { CalculatorRegular } from "@fluentui/react-icons/svg/calculator";
import { MathFormulaRegular } from "@fluentui/react-icons/svg/math-formula";
import { MoreHorizontalRegular } from "@fluentui/react-icons/svg/more-horizontal";
import { useContext, type ReactElement } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import type { Run } from "../../src/model/result/answer.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { useAction } from "../controls/use-action.js";
import { SelectCell } from "../run/cell-link.js";
import type { Applied } from "./use-applied.js";
import type { Recalculation } from "./use-recalculation.js";

interface Props {
  readonly formula: FormulaCell;
  readonly run: Run;
  /** Whether the run is about to be replaced. */
  readonly stale: boolean;
  readonly applied: Applied;
  readonly recalculation: Recalculation;
}

export function AnswerActions({ formula, run, stale, applied, recalculation }: Props): ReactElement {
  const common = useCommonStyles();
  const action = useAction();
  const select = useContext(SelectCell);
  const busy = action.busy || recalculation.progress !== null;
  const answered = run.answer.objective !== null;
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
            onClick={() => action.start(() => applied.apply(formula.cell, run.answer.inputs))}
          >
            Apply to inputs
          </Button>
        )}
        {(answered || applied.last) && (
          <Button disabledFocusable={busy || !applied.last} onClick={() => action.start(applied.putBack)}>
            {applied.last && applied.last !== formula.cell ? `Put back for ${applied.last}` : "Put back"}
          </Button>
        )}
        {(answered || run.excelCouldCalculate) && (
          <Menu positioning="below-end">
            <MenuTrigger disableButtonEnhancement>
              <Button appearance="subtle" aria-label="More actions" icon={<MoreHorizontalRegular />} />
            </MenuTrigger>
            <MenuPopover>
              <MenuList>
                <MenuItem icon={<MathFormulaRegular />} onClick={() => select?.(formula.cell)}>
                  Go to the formula
                </MenuItem>
                <MenuItem icon={<CalculatorRegular />} disabled={busy} onClick={recalculate}>
                  Recalculate in Excel
                </MenuItem>
              </MenuList>
            </MenuPopover>
          </Menu>
        )}
      </div>
      <Notice message={action.message} onDismiss={action.dismiss} />
    </>
  );
}
