import { Tab, TabList, type TabListProps } from "@fluentui/react-components";
import type { KeyboardEvent, ReactElement, ReactNode, Ref } from "react";

interface Props<Name> extends Pick<TabListProps, "className" | "size" | "appearance" | "aria-label"> {
  readonly names: readonly Name[];
  readonly chosen: Name;
  readonly onChoose: (name: Name) => void;
  /** What follows a tab's name. */
  readonly badges?: Partial<Record<Name & string, ReactNode>>;
  readonly ref?: Ref<HTMLDivElement>;
}

/**
 * Fluent's tabs, with the arrow keys handled here. Its own handling adds hidden elements that can take the
 * focus, which accessibility checks report.
 */
export function Tabs<Name extends string>({
  names,
  chosen,
  onChoose,
  badges,
  ...rest
}: Props<Name>): ReactElement {
  const press = (event: KeyboardEvent<HTMLElement>) => {
    const at = names.indexOf(chosen);
    const places: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
    if (!(event.key in places)) return;
    event.preventDefault();
    const next = (places[event.key] + names.length) % names.length;
    onChoose(names[next]);
    event.currentTarget.querySelectorAll<HTMLElement>("[role=tab]")[next].focus();
  };
  return (
    <TabList
      {...rest}
      data-tabster={undefined}
      selectedValue={chosen}
      onTabSelect={(_, { value }) => onChoose(value as Name)}
      onKeyDown={press}
    >
      {names.map((name) => (
        <Tab key={name} value={name} tabIndex={name === chosen ? 0 : -1}>
          {name}
          {badges?.[name]}
        </Tab>
      ))}
    </TabList>
  );
}
