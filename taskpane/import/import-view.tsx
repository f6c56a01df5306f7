import { Button, mergeClasses } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { listFormulas } from "../../src/excel/calls/formulas.js";
import { parsePlace } from "../../src/excel/host/place.js";
import { listSavedModels } from "../../src/excel/read/saved-models.js";
import { Refusal } from "../../src/formula/refusal.js";
import { findSheet } from "../../src/formula/workbook/address.js";
import type { Workbook } from "../../src/formula/workbook/workbook.js";
import { readCall } from "../../src/model/authoring/call-text.js";
import type { Draft } from "../../src/model/authoring/draft.js";
import { areasIn, firstCellOf } from "../../src/model/cells.js";
import { draftOf } from "../../src/model/solver-import/saved-solver.js";
import { writeDraft } from "../build/write-draft.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { Terms } from "../controls/terms.js";
import { Trouble } from "../controls/trouble.js";
import { useAction } from "../controls/use-action.js";
import { Waiting } from "../controls/waiting.js";
import { describeDraft } from "../words/draft.js";
import type { Importable, SavedModels } from "./use-saved-models.js";

interface Props {
  readonly onWritten: (cell: string) => void;
}

/** The models that Solver saved in the workbook, each with an offer to turn it into a table and a formula. */
export function ImportView({ saved, onWritten }: Props & { saved: SavedModels }): ReactElement {
  const { models, trouble, refresh } = saved;
  const common = useCommonStyles();
  return (
    <div className={common.sections}>
      <div className={common.stack}>
        <h2 className={common.title}>Import from Solver</h2>
        <p className={common.text}>
          {models?.length === 0
            ? "This workbook has no saved Solver model. Solver saves one with a sheet when you set it up there."
            : "A saved Solver model becomes a table of constraints and a formula, in empty cells to the right of the model. Solver’s own settings stay as they are."}
        </p>
      </div>
      {trouble && <Trouble message={trouble} onRetry={refresh} />}
      {!models && !trouble && <Waiting label="Looking for Solver models…" />}
      {models?.map((model) => (
        <ModelCard key={model.sheet} model={model} onWritten={onWritten} />
      ))}
    </div>
  );
}

function ModelCard({ model, onWritten }: Props & { model: Importable }) {
  const common = useCommonStyles();
  const action = useAction();
  const [twin, setTwin] = useState<string>();
  const show = (cell: string) => {
    setTwin(undefined);
    onWritten(cell);
  };
  const write = () =>
    action.start(async () => {
      const { workbook, draft } = await readAgain(model.sheet);
      const found = twin ? undefined : await formulaFor(workbook, draft);
      if (found) setTwin(found);
      else show(await writeDraft(workbook, draft));
    });
  return (
    <section
      className={mergeClasses(common.card, common.stack)}
      aria-label={`Solver model on ${model.sheet}`}
    >
      <h3 className={mergeClasses(common.heading, common.text)}>{model.sheet}</h3>
      {"draft" in model ? (
        <>
          <Terms terms={describeDraft(model.draft, model.sheet)} />
          <Notice message={action.message} onDismiss={action.dismiss} />
          <Notice
            message={twin ? { intent: "warning", text: `${twin} already solves for this objective.` } : null}
          />
          <div className={common.buttons}>
            {twin && (
              <Button appearance="primary" onClick={() => show(twin)}>
                Show it
              </Button>
            )}
            <Button
              appearance={twin ? "secondary" : "primary"}
              disabledFocusable={action.busy}
              onClick={write}
            >
              {twin ? "Write another" : "Write table and formula"}
            </Button>
          </div>
        </>
      ) : (
        <Notice message={model.obstacle} />
      )}
    </section>
  );
}

/** The list may be minutes old, so this reads the model again. */
async function readAgain(sheet: string): Promise<{ workbook: Workbook; draft: Draft }> {
  const { workbook, models } = await listSavedModels();
  const model = models.find((saved) => workbook.sheets[saved.sheet] === sheet);
  if (!model) throw new Refusal(`There is no longer a Solver model on a sheet called “${sheet}”.`);
  return { workbook, draft: draftOf(workbook, model) };
}

/** A formula that has the same objective and goal as a draft, as the one from an earlier import has. */
async function formulaFor(workbook: Workbook, draft: Draft): Promise<string | undefined> {
  const areasAt = async (text: string, sheet: number) =>
    JSON.stringify(await areasIn(workbook, text, firstCellOf(sheet)).catch(() => null));
  const objective = await areasAt(draft.objective, draft.sheet);
  for (const { cell, formula } of await listFormulas()) {
    const call = readCall(formula);
    const sheet = findSheet(workbook.sheets, parsePlace(cell).sheet);
    if (call?.sense === draft.sense && (await areasAt(call.args[1] ?? "", sheet)) === objective) return cell;
  }
}
