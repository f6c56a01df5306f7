import { CounterBadge, Link, makeStyles } from "@fluentui/react-components";
import {
  useCallback,
  useEffect,
  useRef,
  useState,
  useSyncExternalStore,
  type ReactElement,
  type ReactNode,
} from "react";
import type { FormulaCell } from "../src/excel/calls/formulas.js";
import { recoverInputs } from "../src/excel/recalculate/journal.js";
import { select } from "../src/excel/host/selection.js";
import { followTheme, isDark } from "../src/excel/host/theme.js";
import { BuildView } from "./build/build-view.js";
import type { Edit } from "./build/edit.js";
import { Guard } from "./controls/guard.js";
import { Notice, type Message } from "./controls/notice.js";
import { HAIRLINE } from "./controls/styles.js";
import { Tabs } from "./controls/tabs.js";
import { failure } from "./controls/use-action.js";
import { ImportView } from "./import/import-view.js";
import { useSavedModels } from "./import/use-saved-models.js";
import { InspectView } from "./inspect/inspect-view.js";
import { useFormulas } from "./inspect/use-formulas.js";
import { Welcome } from "./inspect/welcome.js";
import { SelectCell } from "./run/cell-link.js";
import { Themed } from "./theme.js";

const PAGES = ["Inspect", "Build", "Import"] as const;
type Page = (typeof PAGES)[number];

const RECOVERED: Message = {
  intent: "warning",
  text: "A recalculation in Excel was interrupted. The input cells and the calculation mode have been put back.",
};

const useStyles = makeStyles({
  pane: { height: "100%", display: "flex", flexDirection: "column" },
  tabs: { borderBottom: HAIRLINE, paddingInline: "2px" },
  count: { marginInlineStart: "6px" },
  notice: { padding: "8px 12px 0" },
  page: {
    flex: "1 1 0",
    overflowY: "auto",
    scrollbarGutter: "stable",
    scrollbarWidth: "thin",
    padding: "8px 8px 24px 12px",
  },
});

export function App(): ReactElement {
  const dark = useSyncExternalStore(followTheme, isDark);
  return (
    <Themed dark={dark} height="100%">
      <Guard>
        <Pane />
      </Guard>
    </Themed>
  );
}

function Pane() {
  const styles = useStyles();
  const [page, setPage] = useState<Page>("Inspect");
  const [message, setMessage] = useState<Message | null>(null);
  const [edited, setEdited] = useState<FormulaCell | null>(null);
  const [lastEdit, setLastEdit] = useState<Edit>();
  const tabs = useRef<HTMLDivElement>(null);
  const formulas = useFormulas();
  const saved = useSavedModels();
  const savedCount = saved.models?.length ?? 0;

  const tell = useCallback((error: unknown) => setMessage(failure(error)), []);
  const selectCell = useCallback((address: string) => void select(address).catch(tell), [tell]);
  useEffect(() => void recoverInputs().then((recovered) => recovered && setMessage(RECOVERED), tell), [tell]);

  const show = (next: Page) => {
    setPage(next);
    if (next === "Import") saved.refresh();
  };
  /** For a button that leaves its own page, and so would drop the focus. */
  const leaveFor = (next: Page) => {
    show(next);
    if (document.hasFocus()) tabs.current?.querySelector<HTMLElement>(`[value="${next}"]`)?.focus();
  };
  const showWritten = (cell: string, edit?: Edit) => {
    setEdited(null);
    setLastEdit(edit);
    formulas.choose(cell);
    formulas.refresh();
    leaveFor("Inspect");
  };
  // Every page stays mounted, so that a half-built formula or a recalculation outlives a change of tab.
  const panel = (name: Page, content: ReactNode) => (
    <div className={styles.page} role="tabpanel" aria-label={name} hidden={page !== name}>
      {content}
    </div>
  );

  return (
    <SelectCell value={selectCell}>
      <main className={styles.pane}>
        <Tabs
          ref={tabs}
          className={styles.tabs}
          names={PAGES}
          chosen={page}
          onChoose={show}
          badges={{
            Import: savedCount > 0 && (
              <CounterBadge className={styles.count} size="small" color="informative" count={savedCount} />
            ),
          }}
        />
        {message && (
          <div className={styles.notice}>
            <Notice message={message} onDismiss={() => setMessage(null)} />
          </div>
        )}
        {lastEdit && (
          <div className={styles.notice}>
            <Notice
              message={{ intent: "success", text: lastEdit.report }}
              onDismiss={() => setLastEdit(undefined)}
            >
              <Link inline onClick={() => lastEdit.undo().then(() => showWritten(lastEdit.cell), tell)}>
                Put it back
              </Link>
            </Notice>
          </div>
        )}
        {panel(
          "Inspect",
          <InspectView
            formulas={formulas}
            onEdit={(formula) => {
              setEdited(formula);
              leaveFor("Build");
            }}
            empty={
              <Welcome
                hasSolverModels={savedCount > 0}
                onWritten={showWritten}
                onBuild={() => leaveFor("Build")}
                onImport={() => leaveFor("Import")}
              />
            }
          />,
        )}
        {panel(
          "Build",
          <BuildView
            key={JSON.stringify(edited)}
            edited={edited}
            onWritten={showWritten}
            onCancel={() => showWritten(edited!.cell)}
          />,
        )}
        {panel("Import", <ImportView saved={saved} onWritten={showWritten} />)}
      </main>
    </SelectCell>
  );
}
