/** Lets long work on the page share its thread. In each long loop: `if (pace.due()) await pace.pause();` */
export interface Pace {
  due(): boolean;
  /** Gives the thread up for a moment. Rejects if the work has been cancelled. */
  pause(): Promise<void>;
}

/** A step that can't pause, or a garbage collection, may come on top, and the whole should stay within 50. */
const STRETCH_MILLISECONDS = 16;

let stretchStart = 0;

/** Lets other tasks run. A timer would do, but a hidden page's timers may fire only once a second. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      stretchStart = performance.now();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** All paces share one clock, so many short jobs also pause. */
export function pagePace(signal?: AbortSignal): Pace {
  return {
    due: () => signal?.aborted === true || performance.now() - stretchStart > STRETCH_MILLISECONDS,
    async pause() {
      await nextTask();
      if (signal?.aborted) throw signal.reason;
    },
  };
}

/** For a solve that runs on the page. */
export function pageCheckpoint(signal: AbortSignal): () => Promise<void> | void {
  const pace = pagePace(signal);
  return () => (pace.due() ? pace.pause() : undefined);
}
