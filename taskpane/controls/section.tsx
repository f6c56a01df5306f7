import { mergeClasses } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { useCommonStyles } from "./styles.js";

/** A titled part of a view, with room for controls beside the title. */
export function Section(props: { title: string; aside?: ReactNode; children: ReactNode }): ReactElement {
  const common = useCommonStyles();
  return (
    <section className={common.stack} aria-label={props.title}>
      <div className={common.row}>
        <h2 className={mergeClasses(common.heading, common.grow)}>{props.title}</h2>
        {props.aside}
      </div>
      {props.children}
    </section>
  );
}
