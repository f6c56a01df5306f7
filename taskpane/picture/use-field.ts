import { useEffect, useState } from "react";
import type { Field } from "../../src/picture/field.js";
import type { Lens } from "../../src/picture/lens.js";
import { magnification, type View } from "../../src/picture/view.js";
import type { Sampled } from "./scene.js";

/** Gives the field of the view whose first step is `at`. */
export type FieldSource = (
  inputs: readonly number[],
  at: number,
  signal: AbortSignal,
) => Promise<Field | null>;

/** Beyond this, a wider view's contours say nothing about the view on the screen. */
const MOST_STRETCH = 60;
const fields = new WeakMap<View, Field | null>();

interface Wanted {
  readonly source: FieldSource;
  readonly lens: Lens;
  readonly views: readonly View[];
  readonly at: number;
}

/** The field to draw in `shown`: the step's own once it covers that view, and the last one until then. */
export function useField({ source, lens, views, at }: Wanted, shown: View): Sampled | null {
  const target = views[at];
  const [, setLoaded] = useState<View>();
  const [drawn, setDrawn] = useState<{ lens: Lens; sampled: Sampled | null } | null>(null);

  useEffect(() => {
    const stop = new AbortController();
    const next = views[views.lastIndexOf(target) + 1] as View | undefined;
    const load = async () => {
      for (const view of [target, next]) {
        if (!view || fields.has(view)) continue;
        fields.set(view, await source(lens.inputs, views.indexOf(view), stop.signal));
        setLoaded(view);
      }
    };
    load().catch((error: unknown) => stop.signal.aborted || reportError(error));
    return () => stop.abort();
  }, [source, lens, views, target]);

  const own = fields.get(target);
  const covers = (view: View) => view === shown || magnification(view, shown) < 1.01;
  if (covers(target) && own !== undefined && drawn?.sampled?.view !== target) {
    const sampled = own && { view: target, field: own };
    if (sampled || drawn?.sampled) setDrawn({ lens, sampled });
  }
  const sampled = drawn?.lens === lens ? drawn.sampled : null;
  return sampled && covers(sampled.view) && magnification(shown, sampled.view) < MOST_STRETCH
    ? sampled
    : null;
}
