import { makeStyles, tokens } from "@fluentui/react-components";
import { useRef, type KeyboardEvent, type PointerEvent, type ReactElement, type ReactNode } from "react";
import { FIRST_TURN, turnedBy, type Turn } from "./solid.js";

const useStyles = makeStyles({
  turnable: {
    cursor: "grab",
    touchAction: "none",
    userSelect: "none",
    borderRadius: tokens.borderRadiusMedium,
    ":active": { cursor: "grabbing" },
  },
});

const KEY_TURNS: Record<string, [number, number]> = {
  ArrowLeft: [-0.15, 0],
  ArrowRight: [0.15, 0],
  ArrowUp: [0, -0.15],
  ArrowDown: [0, 0.15],
};
const RADIANS_PER_PIXEL = 0.012;

interface Props {
  readonly setTurn: (change: (last: Turn) => Turn) => void;
  readonly children: ReactNode;
}

/** Turns the solid within it, by dragging or with the arrow keys. */
export function Turntable({ setTurn, children }: Props): ReactElement {
  const styles = useStyles();
  const grip = useRef([0, 0]);
  const hold = (event: PointerEvent) => {
    event.currentTarget.setPointerCapture(event.pointerId);
    grip.current = [event.clientX, event.clientY];
  };
  const drag = (event: PointerEvent) => {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const [across, down] = [event.clientX - grip.current[0], event.clientY - grip.current[1]];
    grip.current = [event.clientX, event.clientY];
    setTurn((last) => turnedBy(last, across * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL));
  };
  const press = (event: KeyboardEvent) => {
    const move = KEY_TURNS[event.key];
    if (!move && event.key !== "Home") return;
    event.preventDefault();
    setTurn((last) => (move ? turnedBy(last, ...move) : FIRST_TURN));
  };
  return (
    <div
      className={styles.turnable}
      role="application"
      aria-label="Turn the picture with the arrow keys"
      tabIndex={0}
      onPointerDown={hold}
      onPointerMove={drag}
      onKeyDown={press}
    >
      {children}
    </div>
  );
}
