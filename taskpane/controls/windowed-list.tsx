import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import {
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from "react";
import { HAIRLINE } from "./styles.js";

const useStyles = makeStyles({
  list: {
    overflowY: "auto",
    border: HAIRLINE,
    borderRadius: tokens.borderRadiusMedium,
    scrollbarWidth: "thin",
    ":focus-visible": { outline: `2px solid ${tokens.colorStrokeFocus2}` },
  },
  row: {
    position: "absolute",
    insetInline: 0,
    display: "flex",
    alignItems: "center",
    gap: "8px",
    paddingInline: "10px",
    cursor: "pointer",
    ":hover": { backgroundColor: tokens.colorNeutralBackground1Hover },
  },
  header: {
    position: "sticky",
    top: 0,
    zIndex: 1,
    cursor: "default",
    color: tokens.colorNeutralForeground3,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  chosen: {
    backgroundColor: tokens.colorBrandBackground2,
    boxShadow: `inset 3px 0 ${tokens.colorCompoundBrandStroke}`,
    ":hover": { backgroundColor: tokens.colorBrandBackground2 },
    "@media (forced-colors: active)": { outline: "2px solid Highlight", outlineOffset: "-2px" },
  },
});

interface Props {
  readonly label: string;
  readonly count: number;
  /** −1 for none. */
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
  readonly rowHeight: number;
  /** Half a row shows that there are more. */
  readonly visibleRows: number;
  /** A row that stays above the others. */
  readonly header?: ReactNode;
  readonly children: (index: number) => ReactNode;
}

const SPARE_ROWS = 4;

/** A list box that draws only the rows in sight, so that thousands cost no more than ten. */
export function WindowedList(props: Props): ReactElement {
  const { label, count, chosen, onChoose, rowHeight, visibleRows, header, children } = props;
  const styles = useStyles();
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);

  useLayoutEffect(() => {
    const list = box.current!;
    if (chosen < 0) return;
    const [latest, earliest] = [chosen * rowHeight, (chosen + 1 - visibleRows) * rowHeight];
    list.scrollTop = Math.max(earliest, Math.min(latest, list.scrollTop));
    setTop(list.scrollTop);
  }, [chosen, rowHeight, visibleRows]);

  const press = (event: KeyboardEvent) => {
    const page = Math.floor(visibleRows);
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count };
    const move = (moves as Record<string, number | undefined>)[event.key];
    if (!move) return;
    event.preventDefault();
    onChoose(Math.max(0, Math.min(count - 1, chosen + move)));
  };

  const first = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS);
  const inSight = Array.from({ length: Math.ceil(visibleRows) + 2 * SPARE_ROWS }, (_, k) => first + k);
  const drawn = [...new Set([...inSight, chosen])].filter((i) => i >= 0 && i < count).sort((a, b) => a - b);
  return (
    <div
      ref={box}
      className={styles.list}
      style={{ maxHeight: (visibleRows + (header ? 1 : 0)) * rowHeight }}
      role="listbox"
      aria-label={label}
      aria-activedescendant={chosen < 0 ? undefined : `${id}${chosen}`}
      tabIndex={0}
      onKeyDown={press}
      onScroll={(event) => setTop(event.currentTarget.scrollTop)}
    >
      {header && (
        <div className={mergeClasses(styles.row, styles.header)} style={{ height: rowHeight }} aria-hidden>
          {header}
        </div>
      )}
      <div style={{ position: "relative", height: count * rowHeight }}>
        {drawn.map((index) => (
          <div
            key={index}
            id={`${id}${index}`}
            role="option"
            aria-selected={index === chosen}
            aria-posinset={index + 1}
            aria-setsize={count}
            className={mergeClasses(styles.row, index === chosen && styles.chosen)}
            style={{ top: index * rowHeight, height: rowHeight }}
            onClick={() => onChoose(index)}
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
