import { Button, makeStyles, mergeClasses, Select, tokens } from "@fluentui/react-components";
import { AddRegular } from "@fluentui/react-icons/svg/add";
import { DismissRegular } from "@fluentui/react-icons/svg/dismiss";
import { useRef, type ReactElement } from "react";
import { flushSync } from "react-dom";
import type { DraftConstraint } from "../../src/model/authoring/draft.js";
import { IconButton } from "../controls/icon-button.js";
import { useCommonStyles } from "../controls/styles.js";
import { OPERATOR_NAMES } from "../words/draft.js";
import { CellField } from "./cell-field.js";
import { EMPTY_ROW, hasRightSide } from "./form.js";

type Rows = readonly DraftConstraint[];

const useStyles = makeStyles({
  constraint: {
    gap: "4px",
    padding: "8px",
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  line: { display: "flex", alignItems: "flex-start", gap: "4px" },
  operator: { width: "64px", "& select": { minWidth: 0 } },
});

/** The constraints to write, each as left side, operator and right side. */
export function ConstraintRows(props: {
  rows: Rows;
  onChange: (change: (rows: Rows) => Rows) => void;
}): ReactElement {
  const { rows, onChange } = props;
  const [styles, common] = [useStyles(), useCommonStyles()];
  const list = useRef<HTMLDivElement>(null);
  const adder = useRef<HTMLButtonElement>(null);
  const edit = (index: number, change: Partial<DraftConstraint>) =>
    onChange((last) => last.map((row, k) => (k === index ? { ...row, ...change } : row)));
  const add = () => {
    flushSync(() => onChange((last) => [...last, EMPTY_ROW]));
    list.current?.children[rows.length].querySelector("input")?.focus();
  };
  const remove = (index: number) => {
    onChange((last) => last.filter((_, k) => k !== index));
    adder.current?.focus();
  };
  return (
    <div ref={list} className={common.stack}>
      {rows.map((row, index) => {
        const name = `constraint ${index + 1}`;
        return (
          <div key={index} className={mergeClasses(common.stack, styles.constraint)}>
            <div className={styles.line}>
              <CellField
                aria-label={`Left side of ${name}`}
                subject={`the left side of ${name}`}
                placeholder="Cell or range"
                value={row.left}
                onChange={(left) => edit(index, { left })}
              />
              <IconButton
                label={`Remove ${name}`}
                icon={<DismissRegular fontSize={16} />}
                onClick={() => remove(index)}
              />
            </div>
            <div className={styles.line}>
              <Select
                className={hasRightSide(row) ? styles.operator : undefined}
                aria-label={`Operator of ${name}`}
                value={row.operator}
                onChange={(_, { value }) => edit(index, { operator: value as DraftConstraint["operator"] })}
              >
                {Object.entries(OPERATOR_NAMES).map(([operator, text]) => (
                  <option key={operator} value={operator}>
                    {text}
                  </option>
                ))}
              </Select>
              {hasRightSide(row) && (
                <CellField
                  aria-label={`Right side of ${name}`}
                  subject={`the right side of ${name}`}
                  placeholder="Number, cell or range"
                  value={row.right}
                  onChange={(right) => edit(index, { right })}
                />
              )}
            </div>
          </div>
        );
      })}
      <div>
        <Button ref={adder} size="small" icon={<AddRegular />} onClick={add}>
          Add a constraint
        </Button>
      </div>
    </div>
  );
}
