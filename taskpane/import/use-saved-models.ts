import { useCallback, useEffect, useState } from "react";
import { listSavedModels } from "../../src/excel/read/saved-models.js";
import type { Workbook } from "../../src/formula/workbook/workbook.js";
import type { Draft } from "../../src/model/authoring/draft.js";
import { draftOf, type SavedModel } from "../../src/model/solver-import/saved-solver.js";
import type { Message } from "../controls/notice.js";
import { failure } from "../controls/use-action.js";

/** A model that Solver saved on a sheet: its draft, or why it can't be imported. */
export type Importable = { readonly sheet: string } & (
  { readonly draft: Draft } | { readonly obstacle: Message }
);

export interface SavedModels {
  /** Null until the workbook has been read. */
  readonly models: readonly Importable[] | null;
  readonly trouble: Message | null;
  refresh(): void;
}

function importable(workbook: Workbook, model: SavedModel): Importable {
  const sheet = workbook.sheets[model.sheet];
  try {
    return { sheet, draft: draftOf(workbook, model) };
  } catch (error) {
    return { sheet, obstacle: { ...failure(error), intent: "warning" } };
  }
}

export function useSavedModels(): SavedModels {
  const [state, setState] = useState<Omit<SavedModels, "refresh">>({ models: null, trouble: null });
  const refresh = useCallback(() => {
    listSavedModels().then(
      ({ workbook, models }) =>
        setState({ models: models.map((model) => importable(workbook, model)), trouble: null }),
      (error: unknown) => setState({ models: null, trouble: failure(error) }),
    );
  }, []);
  useEffect(refresh, [refresh]);
  return { ...state, refresh };
}
