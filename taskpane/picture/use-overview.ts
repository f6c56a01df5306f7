import { useMemo, useState } from "react";
import type { Span } from "../../src/picture/landscape.js";
import type { Message } from "../controls/notice.js";
import { useAsked, type Subject } from "../run/subject.js";
import { Overview } from "./overview.js";

export interface Looked {
  /** The last one stays while the next is on its way. Undefined before the first; null if there is none. */
  readonly overview: Overview | null | undefined;
  readonly trouble: Message | null;
  readonly inputs: readonly number[];
  choose(inputs: readonly number[]): void;
}

/** A subject's landscape on the inputs that the user has chosen. With no span, none is asked for. */
export function useOverview(subject: Subject, span: Span | null): Looked {
  const [chosen, choose] = useState<readonly number[] | null>(null);
  const first = subject.decision?.axes?.first ?? [];
  const fits = chosen?.length === first.length && Math.max(...chosen) < subject.run.answer.inputs.length;
  const inputs = fits ? chosen : first;
  const { value, trouble } = useAsked(subject, "landscape", span && inputs.length ? [inputs, span] : null);
  const fresh = useMemo(() => value && new Overview(subject, value), [subject, value]);
  const [last, setLast] = useState(fresh);
  if (fresh && fresh !== last) setLast(fresh);
  return { overview: fresh === undefined ? last : fresh, trouble, inputs, choose };
}
