import type { InputRange } from "../../src/model/what-if/inquiry.js";
import { listed } from "../../src/solver/reasons/phrases.js";
import type { Subject } from "../run/subject.js";
import { counted } from "./numbers.js";

const widthOf = ({ lowest, highest }: InputRange) =>
  lowest === "none" || highest === "none"
    ? Infinity
    : lowest === null || highest === null
      ? NaN
      : highest - lowest;

/** "41.2 to 50.3". Empty where an end was not found. */
export function describeRange({ figures }: Subject, at: number, { lowest, highest }: InputRange): string {
  if (lowest === null || highest === null) return "";
  const [low, high] = [lowest, highest].map((end) => end !== "none" && figures.input(at, end, 3));
  if (low && high) return low === high ? low : `${low} to ${high}`;
  return low ? `${low} or more` : high ? `up to ${high}` : "any";
}

/**
 * Whether other answers are as good, from each input's range within 1% and within next to nothing. A smooth best
 * leaves a little room however narrow the band, so room counts only if it didn't shrink with the band.
 */
export function describeTies(
  subject: Subject,
  near: readonly InputRange[],
  tied: readonly InputRange[],
): string | null {
  const { inputs } = subject.run.answer;
  const largest = inputs.reduce((most, { value }) => Math.max(most, Math.abs(value!)), 0);
  const free = [...inputs.keys()].filter((at) => {
    const [narrow, wide] = [tied[at], near[at]].map(widthOf);
    const scale = Math.abs(inputs[at].value!) || largest || 1;
    return narrow > 1e-3 * scale && !(narrow < 0.05 * wide && wide < Infinity);
  });
  if (!free.length)
    return tied.some((range) => Number.isNaN(widthOf(range))) ? null : "No other answer is as good.";
  const named = free.slice(0, 2).map((at) => `${inputs[at].label} (${describeRange(subject, at, tied[at])})`);
  const rest = free.length > 2 ? [counted(free.length - 2, "more input")] : [];
  return `Other answers are as good. They differ in ${listed([...named, ...rest])}.`;
}
