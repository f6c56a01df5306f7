import { useEffect, useState } from "react";
import type { AnswerPrice, Run } from "../../src/model/result/answer.js";
import type { Decision } from "../../src/picture/decision.js";
import { questionKey, type Formats } from "../../src/picture/report-data.js";
import type { Ask, Study } from "../../src/picture/study.js";
import type { Message } from "../controls/notice.js";
import { failure } from "../controls/use-action.js";
import { Figures } from "../words/figures.js";

/** A solved problem, as every view of it takes it. */
export interface Subject {
  readonly run: Run;
  /** Null where the model can't be recalculated privately. */
  readonly decision: Decision | null;
  readonly figures: Figures;
  /** The price of each of the decision's limits, where it has one. */
  readonly prices: readonly (AnswerPrice | undefined)[];
  readonly ask: Ask;
  /** Whether any question can be asked, and not only those that a report holds. */
  readonly isLive: boolean;
}

type Extras = Partial<Pick<Subject, "decision" | "ask" | "isLive"> & { formats: Formats }>;

export function subjectOf(run: Run, extras: Extras = {}): Subject {
  const { decision = null, formats = {}, ask = async () => null, isLive = false } = extras;
  const keyOf = ({ address, label }: Pick<AnswerPrice, "address" | "label">) => `${address} ${label}`;
  const byKey = new Map(run.answer.prices.map((price) => [keyOf(price), price]));
  const prices = decision?.limits.map((limit) => byKey.get(keyOf(limit))) ?? [];
  return { run, decision, figures: new Figures(run, decision, formats), prices, ask, isLive };
}

export interface Asked<Value> {
  /** Undefined while it is on its way. */
  readonly value: Value | null | undefined;
  readonly trouble: Message | null;
}

const answers = new WeakMap<Ask, Map<string, Asked<unknown>>>();

/** A study's answer to a question, which is asked once. With no arguments it is not asked, and the value is null. */
export function useAsked<Name extends keyof Study>(
  { ask }: Subject,
  name: Name,
  args: Parameters<Study[Name]> | null,
): Asked<Awaited<ReturnType<Study[Name]>>> {
  const key = args && questionKey(name, args);
  const [, redraw] = useState({});
  if (!answers.has(ask)) answers.set(ask, new Map());
  const known = answers.get(ask)!;

  useEffect(() => {
    if (!key || known.has(key)) return;
    const stop = new AbortController();
    const keep = (asked: Asked<unknown>) => {
      if (stop.signal.aborted) return;
      known.set(key, asked);
      redraw({});
    };
    ask(name, args!, stop.signal).then(
      (value) => keep({ value, trouble: null }),
      (error: unknown) => keep({ value: null, trouble: failure(error) }),
    );
    return () => stop.abort();
    // The key stands for the name and the arguments.
  }, [ask, key]);

  const asked = key ? known.get(key) : { value: null, trouble: null };
  return (asked ?? { value: undefined, trouble: null }) as Asked<never>;
}
