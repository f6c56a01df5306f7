import { Spinner } from "@fluentui/react-components";
import { useEffect, useState, type ReactElement } from "react";
import { useCommonStyles } from "./styles.js";

const PATIENCE_MILLISECONDS = 3000;

/** Excel answers nothing while a cell is edited, and doesn't say so. After a while, this does. */
export function EditHint(): ReactElement {
  const [late, setLate] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <p className={useCommonStyles().note} aria-live="polite">
      {late && "This is taking a while. If a cell is being edited, press Enter or Esc in Excel."}
    </p>
  );
}

export function Waiting({ label }: { label: string }): ReactElement {
  return (
    <div className={useCommonStyles().stack}>
      <Spinner size="small" label={label} delay={200} />
      <EditHint />
    </div>
  );
}
