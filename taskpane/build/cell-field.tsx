import { Input, makeStyles, type InputProps } from "@fluentui/react-components";
import { TableCursorRegular } from "@fluentui/react-icons/svg/table-cursor";
import { useState, type ReactElement } from "react";
import { readSelection } from "../../src/excel/host/selection.js";
import { IconButton } from "../controls/icon-button.js";
import { Notice, type Message } from "../controls/notice.js";
import { failure } from "../controls/use-action.js";

interface Props extends Pick<InputProps, "placeholder" | "aria-label"> {
  /** What is picked, to name the button: "the objective". */
  readonly subject: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

const useStyles = makeStyles({
  field: { display: "grid", gridTemplateColumns: "minmax(0, 1fr)", gap: "4px", flex: "1 1 0", minWidth: 0 },
  input: { paddingInlineEnd: "3px" },
});

/** A box for a reference: typed, or taken from the cells selected in Excel. */
export function CellField({ subject, value, onChange, ...rest }: Props): ReactElement {
  const styles = useStyles();
  const [trouble, setTrouble] = useState<Message | null>(null);
  const pick = () => {
    setTrouble(null);
    readSelection().then(onChange, (error: unknown) => setTrouble(failure(error)));
  };
  return (
    <div className={styles.field}>
      <Input
        {...rest}
        className={styles.input}
        spellCheck={false}
        autoComplete="off"
        value={value}
        onChange={(_, data) => onChange(data.value)}
        contentAfter={
          <IconButton
            size="small"
            label={`Use the selection for ${subject}`}
            icon={<TableCursorRegular />}
            onClick={pick}
          />
        }
      />
      <Notice message={trouble} onDismiss={() => setTrouble(null)} />
    </div>
  );
}
