import type { Answer, Run } from "../../src/model/result/answer.js";
import type { Alternative } from "../../src/picture/decision.js";
import { listed } from "../../src/solver/reasons/phrases.js";
import type { Subject } from "../run/subject.js";
import { counted, formatCount, formatShare } from "./numbers.js";

/** What the run came to. Where it has an answer, the objective's name follows. */
export function headline({ sense, answer: { status, objective, certificate } }: Run): string {
  if (status === "error") return "This can’t be solved yet";
  if (status === "unbounded") return "There is no best answer";
  if (status === "infeasible" && sense === "seek") return "The target was not reached";
  if (status === "infeasible")
    return certificate ? "The limits can’t all be met" : "Nothing was found within the limits";
  if (objective === null) return "Stopped without an answer";
  return { seek: "Target for", max: "Highest", min: "Lowest" }[sense];
}

/** How sure the answer is, in two or three words. */
export function verdict({ sense, answer: { status, certificate } }: Run): string {
  if (sense === "seek") return status === "optimal" ? "Target met" : "Nearest found";
  if (status === "optimal") return certificate === "sampling" ? "Best, as tested" : "Proved best";
  return status === "local" ? "Best found" : "Best so far";
}

/** What an answer without a proof leaves open. */
export function describeDoubt({ run: { sense, answer }, decision, figures }: Subject): string | null {
  const { status, certificate, bound } = answer;
  if (sense === "seek") {
    const target = decision?.target ?? null;
    return status === "optimal" || target === null ? null : `The target is ${figures.objective(target)}.`;
  }
  if (status === "optimal")
    return certificate === "sampling" ? "Tests showed nothing better, but the formulas gave no proof." : null;
  if (bound === null || certificate === "sampling")
    return "It is not proved: something better may lie elsewhere.";
  return `It is not proved, but nothing can be ${sense === "max" ? "above" : "below"} ${figures.objective(bound)}.`;
}

/** The sentences of a message that bear on the decision. Those about the method are for the details. */
export const plainNotes = ({ message }: Answer): string =>
  message
    .replace(/\. (?=\p{Lu})/gu, ".\n")
    .split("\n")
    .filter((sentence) => !/convex|searches|shadow price/i.test(sentence))
    .join(" ");

const isSame = (a: number, b: number, share = 1e-6) =>
  Math.abs(a - b) <= share * Math.max(Math.abs(a), Math.abs(b)) + 1e-12;

/** "4,200 (68%)". A share means nothing across zero. */
function sizeOfChange({ figures }: Subject, from: number, to: number): string {
  const share = Math.abs((to - from) / from);
  return `${figures.change(to - from)}${from * to >= 0 && share < 10 ? ` (${formatShare(share)})` : ""}`;
}

function namesOfBroken({ figures }: Subject, { broken }: Alternative): string {
  const names = broken.slice(0, broken.length > 2 ? 1 : 2).map((at) => figures.limit(at));
  return listed(broken.length > 2 ? [...names, counted(broken.length - 1, "other limit")] : names);
}

/** The answer against the sheet as it stands: what it gains, and what is wrong with the present inputs. */
export function compareWithNow(subject: Subject): { gain: string | null; fault: string | null } {
  const { run, decision, figures } = subject;
  const best = run.answer.objective;
  if (!decision || best === null) return { gain: null, fault: null };
  const { now, whole } = decision;
  if (now.objective === null) return { gain: null, fault: "The present inputs give an error." };
  if (run.answer.inputs.every(({ value }, at) => isSame(value!, now.point[at])))
    return { gain: "The sheet holds this answer now.", fault: null };
  const present = figures.objective(now.objective);
  const fault = now.broken.length
    ? `break ${namesOfBroken(subject, now)}`
    : now.point.some((value, at) => whole[at] && !Number.isInteger(value)) && "are not whole numbers";
  const rise = run.sense === "max" ? best - now.objective : now.objective - best;
  if (run.sense === "seek" || !(rise > 0) || isSame(best, now.objective, 1e-9)) {
    if (!fault && run.sense !== "seek" && isSame(best, now.objective, 1e-9))
      return { gain: "The present inputs differ, but are as good.", fault: null };
    const opening = `The present inputs give ${present}`;
    return fault ? { gain: null, fault: `${opening}, but ${fault}.` } : { gain: `${opening}.`, fault: null };
  }
  return {
    gain: `${run.sense === "max" ? "Gains" : "Saves"} ${sizeOfChange(subject, now.objective, best)} on the present ${present}.`,
    fault: fault ? `The present inputs ${fault}.` : null,
  };
}

/** What it costs to set the inputs to round figures. */
export function describeRounding(subject: Subject): string | null {
  const { run, decision, figures } = subject;
  const rounded = decision?.rounded;
  if (!rounded || rounded.objective === null) return null;
  const { point, objective, broken } = rounded;
  const to = point.length > 4 ? "two digits" : listed(point.map((value, at) => figures.input(at, value)));
  if (broken.length) return `Rounding to ${to} would break ${namesOfBroken(subject, rounded)}.`;
  if (run.sense === "seek") return `Rounding to ${to} gives ${figures.objective(objective)}.`;
  const best = run.answer.objective!;
  const cost = run.sense === "max" ? best - objective : objective - best;
  const isFree = cost <= 0 || isSame(best, objective, 1e-7);
  return `Rounding to ${to} costs ${isFree ? "nothing" : sizeOfChange(subject, best, objective)}.`;
}

/** How the answer differs from the one before the last edit; null if it doesn't, or they can't be compared. */
export function describeChange(subject: Subject, before: Answer): string | null {
  const { run, figures, prices } = subject;
  const { objective, inputs } = run.answer;
  if (objective === null || !isSameProblem(before, run.answer)) return null;
  if (before.objective === null) return "Before the last edit there was no answer.";
  const moved = inputs.flatMap(({ label, value }, at) => {
    const [from, to] = [before.inputs[at].value!, value!].map((figure) => figures.input(at, figure));
    return from === to ? [] : [`${label} went from ${from} to ${to}`];
  });
  const boundBefore = new Set(before.prices.filter(({ binds }) => binds).map(({ address }) => address));
  const binding = [...prices.keys()].filter(
    (at) => prices[at]?.binds && !boundBefore.has(prices[at].address),
  );
  const stayed = isSame(before.objective, objective, 1e-8);
  if (stayed && !moved.length) return null;
  const change = `${objective > before.objective ? "up" : "down"} ${sizeOfChange(subject, before.objective, objective)}`;
  return [
    `Since the last edit, ${figures.name} is ${stayed ? "the same" : change}.`,
    moved.length > 2 ? `${formatCount(moved.length)} inputs moved.` : moved.length > 0 && `${listed(moved)}.`,
    binding.length === 1 && `${figures.limit(binding[0])} now binds.`,
    binding.length > 1 && `${formatCount(binding.length)} more limits now bind.`,
  ]
    .filter(Boolean)
    .join(" ");
}

const isSameProblem = (a: Answer, b: Answer) =>
  a.objectiveCell === b.objectiveCell &&
  a.inputs.length === b.inputs.length &&
  a.inputs.every(({ address }, at) => address === b.inputs[at].address);

/** Whether two answers would put the same values in the same cells. */
export const isSameAnswer = (a: Answer, b: Answer): boolean =>
  isSameProblem(a, b) &&
  (a.objective === null || b.objective === null
    ? a.objective === b.objective
    : isSame(a.objective, b.objective, 1e-8)) &&
  a.inputs.every(({ value }, at) => isSame(value ?? 0, b.inputs[at].value ?? 0, 1e-3));
