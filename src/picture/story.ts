// Which pictures tell a run's story. The pane asks for them as they are shown, and a report holds them ready.
import type { History, Run } from "../model/result/answer.js";
import type { Decision } from "./decision.js";
import { NEAR_BEST, type Span } from "./landscape.js";

type Told = Pick<Run, "sense" | "answer" | "history">;

/** Steps are shown until the gap is this share of the best. The rest only add digits. */
export const ENOUGH = 1e-4;
const MOST_RANGED = 60;
const MOST_FORMATS = 400;

export const hasBoxes = (history: History | null): boolean => Boolean(history?.boxes?.length);

/** Whether cutting only through centres of gravity would show something that the run itself doesn't. */
export function canReplay({ sense, answer, history }: Told): boolean {
  if (sense === "seek" || answer.status !== "optimal" || answer.certificate === "branching") return false;
  if (!history?.axes.length || history.relaxed) return false;
  return history.steps.length < 2 || history.steps.some((step) => step.placed === "model");
}

/** A region of more than three dimensions can't be seen whole, so its run comes first, unless that has nothing to show. */
export function replaysFirst(run: Told, decision: Decision | null): boolean {
  if (!canReplay(run)) return false;
  const { space, axes, steps } = run.history!;
  return (
    steps.length < 2 || (space === "inputs" ? (decision?.axes?.freedom ?? axes.length) : axes.length) <= 3
  );
}

/** How many of the steps it takes to come within `ENOUGH` of the best, or of the first gap if the best is about 0. */
export function stepsToTell({ steps }: History): number {
  const firstGap = steps.find(({ gap }) => gap !== null)?.gap ?? 0;
  const { best, gap } = steps.at(-1)!;
  const isZero = ENOUGH * Math.abs(best ?? 0) <= (gap ?? 0);
  const enough = ENOUGH * (isZero ? firstGap : Math.abs(best!));
  // In a trial box there is no gap, and a few points in a row that are all near the best must do.
  const isNear = (at: number) => Math.abs((steps[at]?.value ?? NaN) - best!) <= enough;
  const count =
    steps.findIndex(({ gap }, at) => (gap === null ? [at - 2, at - 1, at].every(isNear) : gap <= enough)) + 1;
  return count < 3 || count > steps.length - 3 ? steps.length : count;
}

/** Where another hill or valley could matter, all of them are shown. */
export const firstSpan = ({ sense, answer }: Told): Span =>
  sense !== "seek" && answer.convexity !== "proved" ? "whole" : "near";

/** Each input's range takes two more solves, and means something only about a true best that isn't 0. */
export const asksForRanges = ({ sense, answer }: Told): boolean =>
  sense !== "seek" &&
  answer.status === "optimal" &&
  answer.inputs.length <= MOST_RANGED &&
  NEAR_BEST * Math.abs(answer.objective!) > (answer.gap ?? 0);

/** The cells whose number formats a view of the run uses. Far down a long list, General has to do. */
export function formattedCells({ answer }: Told, decision: Decision | null): string[] {
  const limits = decision?.limits.filter(({ input }) => input === null).slice(0, MOST_FORMATS / 4) ?? [];
  const cells = [
    answer.objectiveCell,
    ...limits.flatMap(({ address, limitCell }) => [address, limitCell]),
    ...answer.inputs.slice(0, MOST_FORMATS).map(({ address }) => address),
  ];
  return [...new Set(cells)].filter((cell) => cell !== null);
}
