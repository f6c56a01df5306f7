import { makeStyles, Select } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useCommonStyles } from "../controls/styles.js";
import { Tabs } from "../controls/tabs.js";

interface Props {
  readonly axes: readonly string[];
  /** The inputs shown, and those that show the whole region as a solid, if any do. */
  readonly inputs: readonly number[];
  readonly solid: readonly number[] | null;
  readonly onChange: (inputs: readonly number[]) => void;
}

const useStyles = makeStyles({ select: { flex: "1 1 0", minWidth: 0, "& select": { minWidth: 0 } } });

/** Chooses the inputs that the picture shows, where there are more than it has axes. */
export function LensPicker({ axes, inputs, solid, onChange }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const choose = (place: number, input: number) =>
    // Choosing the other axis's input swaps the two.
    onChange(inputs.map((old, k) => (k === place ? input : old === input ? inputs[place] : old)));
  const select = (place: number, label: string) => (
    <Select
      className={styles.select}
      size="small"
      aria-label={label}
      value={inputs[place]}
      onChange={(_, { value }) => choose(place, Number(value))}
    >
      {axes.map((name, input) => (
        <option key={input} value={input}>
          {name}
        </option>
      ))}
    </Select>
  );
  return (
    <>
      {solid && (
        <Tabs
          size="small"
          appearance="subtle-circular"
          aria-label="Kind of picture"
          names={["Solid", "Any pair"]}
          chosen={inputs.length === 3 ? "Solid" : "Any pair"}
          onChoose={(name) => onChange(name === "Solid" ? solid : solid.slice(0, 2))}
        />
      )}
      {inputs.length === 2 && (
        <div className={common.row}>
          {select(1, "Input up the side")}
          <span className={common.note}>against</span>
          {select(0, "Input along the bottom")}
        </div>
      )}
    </>
  );
}
