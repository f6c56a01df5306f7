import { makeStyles, tokens } from "@fluentui/react-components";
import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement, type Ref } from "react";
import { FONT } from "../theme.js";
import { describeStep } from "../words/steps.js";
import { CurvePicture } from "./curve-picture.js";
import { PlanePicture } from "./plane-picture.js";
import type { Scene } from "./scene.js";
import { SolidPicture } from "./solid-picture.js";
import { FIRST_TURN, turnedBy } from "./solid.js";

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

/** One step as an SVG that needs no style sheet. */
export function Picture({ scene, ref }: { scene: Scene; ref: Ref<SVGSVGElement> }): ReactElement {
  const { history, at, lens, width, height } = scene;
  const styles = useStyles();
  const [turn, setTurn] = useState(FIRST_TURN);
  const grip = useRef([0, 0]);
  const names = lens.inputs.map((input) => history.axes[input]).join(", ");
  const svg = (
    <svg
      ref={ref}
      role="img"
      aria-label={`The region in ${names} at step ${at + 1}. ${describeStep(history, at)}`}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      fontFamily={FONT}
      fontSize={11}
      display="block"
    >
      {lens.inputs.length === 1 && <CurvePicture scene={scene} />}
      {lens.inputs.length === 2 && <PlanePicture scene={scene} />}
      {lens.inputs.length === 3 && <SolidPicture scene={scene} turn={turn} />}
    </svg>
  );
  if (lens.inputs.length < 3) return svg;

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
      {svg}
    </div>
  );
}
