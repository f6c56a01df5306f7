import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { Notice, type Message } from "./notice.js";
import { useCommonStyles } from "./styles.js";

/** Why the workbook could not be read, and a way to read it again. */
export function Trouble({ message, onRetry }: { message: Message; onRetry: () => void }): ReactElement {
  return (
    <div className={useCommonStyles().stack}>
      <Notice message={message} />
      <div>
        <Button onClick={onRetry}>Try again</Button>
      </div>
    </div>
  );
}
