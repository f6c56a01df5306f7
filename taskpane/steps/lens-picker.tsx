import { makeStyles, Select } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useCommonStyles } from "../controls/styles.js";
import { Tabs } from "../controls/tabs.js";

interface Props {
  readonly axes: readonly string[];
  /** The inputs shown. */
  readonly inputs: readonly number[];
  readonly onChange: (inputs: readonly number[]) => void;
}

const useStyles = makeStyles({ select: { flex: "1 1 0", minWidth: 0, "& select": { minWidth: 0 } } });

/** Chooses the two inputs that a plane shows. */
export function PairPicker({ axes, inputs, onChange }: Props): ReactElement {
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
    <div className={common.row}>
      {select(1, "Input up the side")}
      <span className={common.note}>against</span>
      {select(0, "Input along the bottom")}
    </div>
  );
}

/** Chooses a pair or, where three inputs show the whole region, the `solid` of those. */
export function LensPicker({ solid, ...pair }: Props & { solid: readonly number[] | null }): ReactElement {
  const { inputs, onChange } = pair;
  return (
    <>
      {solid && (
        <Tabs
          size="small"
          aria-label="Kind of picture"
          names={["Solid", "Any pair"]}
          chosen={inputs.length === 3 ? "Solid" : "Any pair"}
          onChoose={(name) => onChange(name === "Solid" ? solid : solid.slice(0, 2))}
        />
      )}
      {inputs.length === 2 && <PairPicker {...pair} />}
    </>
  );
}
