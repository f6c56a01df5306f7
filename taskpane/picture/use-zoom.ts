import { useLayoutEffect, useRef, useState } from "react";
import { magnification, viewBetween, type View } from "../../src/picture/view.js";
import { useMediaQuery } from "../controls/use-media-query.js";

const sameInputs = (a: View, b: View) =>
  a.length === b.length && a.every((axis, k) => axis.input === b[k].input);

/** A longer way takes longer, within what a step of playing allows. */
function durationOf(from: View, to: View): number {
  const decades = Math.log10(Math.max(magnification(from, to), magnification(to, from)));
  return Math.min(700, 320 + 130 * decades);
}

/** The view to draw now: `target`, reached by a smooth zoom unless the user asks for less motion. */
export function useZoom(target: View): View {
  const still = useMediaQuery("(prefers-reduced-motion: reduce)");
  const [passing, setPassing] = useState(target);
  const shown = useRef(target);

  useLayoutEffect(() => {
    const from = shown.current;
    const show = (view: View) => {
      shown.current = view;
      setPassing(view);
    };
    if (still || from === target || !sameInputs(from, target)) return show(target);
    const [started, duration] = [performance.now(), durationOf(from, target)];
    let frame = 0;
    const advance = () => {
      const share = (performance.now() - started) / duration;
      if (share >= 1) return show(target);
      show(viewBetween(from, target, (1 - Math.cos(Math.PI * share)) / 2));
      frame = requestAnimationFrame(advance);
    };
    advance();
    return () => cancelAnimationFrame(frame);
  }, [target, still]);

  return still || !sameInputs(passing, target) ? target : passing;
}
