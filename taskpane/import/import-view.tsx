import { Button, makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { listSavedModels } from "../../src/excel/read/saved-models.js";
import { Refusal } from "../../src/formula/refusal.js";
import type { Draft } from "../../src/model/authoring/draft.js";
import { draftOf } from "../../src/model/solver-import/saved-solver.js";
import { writeDraft } from "../build/write-draft.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { Trouble } from "../controls/trouble.js";
import { useAction } from "../controls/use-action.js";
import { Waiting } from "../controls/waiting.js";
import { describeDraft } from "../words/draft.js";
import type { Importable, SavedModels } from "./use-saved-models.js";

interface Props {
  readonly onWritten: (cell: string) => void;
}

const useStyles = makeStyles({
  terms: {
    display: "grid",
    gridTemplateColumns: "auto minmax(0, 1fr)",
    gap: "4px 12px",
    margin: 0,
    "& dt": { color: tokens.colorNeutralForeground3 },
    "& dd": { gridColumn: 2, margin: 0, overflowWrap: "anywhere" },
  },
});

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
  return (
    <section
      className={mergeClasses(common.card, common.stack)}
      aria-label={`Solver model on ${model.sheet}`}
    >
      <h3 className={mergeClasses(common.heading, common.text)}>{model.sheet}</h3>
      {"draft" in model ? (
        <>
          <Terms draft={model.draft} sheet={model.sheet} />
          <Notice message={action.message} onDismiss={action.dismiss} />
          <div>
            <Button
              appearance="primary"
              disabledFocusable={action.busy}
              onClick={() => action.start(async () => onWritten(await importFrom(model.sheet)))}
            >
              Write table and formula
            </Button>
          </div>
        </>
      ) : (
        <Notice message={model.obstacle} />
      )}
    </section>
  );
}

function Terms({ draft, sheet }: { draft: Draft; sheet: string }) {
  return (
    <dl className={useStyles().terms}>
      {describeDraft(draft, sheet).flatMap(([term, lines]) => [
        <dt key={term}>{term}</dt>,
        ...lines.map((line, k) => <dd key={`${term}${k}`}>{line}</dd>),
      ])}
    </dl>
  );
}

/** The list may be minutes old, so this reads the model again. */
async function importFrom(sheet: string): Promise<string> {
  const { workbook, models } = await listSavedModels();
  const model = models.find((saved) => workbook.sheets[saved.sheet] === sheet);
  if (!model) throw new Refusal(`There is no longer a Solver model on a sheet called “${sheet}”.`);
  return writeDraft(workbook, draftOf(workbook, model));
}
