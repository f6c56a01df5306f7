import type { ReactElement, ReactNode } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { latestRun } from "../../src/excel/calls/runs.js";
import { Guard } from "../controls/guard.js";
import { useCommonStyles } from "../controls/styles.js";
import { Trouble } from "../controls/trouble.js";
import { Waiting } from "../controls/waiting.js";
import { ProblemPicker, type Listed } from "../run/problem-list.js";
import { FormulaView } from "./formula-view.js";
import { RecalculationStatus } from "./recalculation-status.js";
import { useApplied } from "./use-applied.js";
import type { Formulas } from "./use-formulas.js";
import { useRecalculation } from "./use-recalculation.js";

interface Props {
  readonly formulas: Formulas;
  readonly empty: ReactNode;
  readonly onEdit: (formula: FormulaCell) => void;
}

function listed({ cell, formula }: FormulaCell): Listed {
  const entry = latestRun(cell);
  return {
    title: cell,
    detail: formula,
    status: entry?.solving ? "solving" : (entry?.run?.answer.status ?? null),
  };
}

/** The workbook's formulas, and the run of the one in view. */
export function InspectView({ formulas, empty, onEdit }: Props): ReactElement {
  const { all, chosen, trouble } = formulas;
  const common = useCommonStyles();
  const applied = useApplied();
  const recalculation = useRecalculation();
  return (
    <div className={common.sections}>
      <RecalculationStatus recalculation={recalculation} />
      {trouble && <Trouble message={trouble} onRetry={formulas.refresh} />}
      {!all && !trouble && <Waiting label="Looking for formulas…" />}
      {all && !chosen && empty}
      {all && chosen && (
        <div className={common.stack}>
          <ProblemPicker
            noun="formulas"
            items={all.map(listed)}
            chosen={all.indexOf(chosen)}
            onChoose={(index) => formulas.choose(all[index].cell)}
          />
          <Guard key={chosen.cell}>
            <FormulaView formula={chosen} applied={applied} recalculation={recalculation} onEdit={onEdit} />
          </Guard>
        </div>
      )}
    </div>
  );
}
