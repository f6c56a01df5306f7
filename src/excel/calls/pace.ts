import type { Pace } from "../../formula/pace.js";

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

/** Shares the page's thread with the pane. All paces share one clock, so many short solves also pause. */
export function pagePace(signal?: AbortSignal): Pace {
  return {
    due: () => signal?.aborted === true || performance.now() - stretchStart > STRETCH_MILLISECONDS,
    async pause() {
      await nextTask();
      if (signal?.aborted) throw signal.reason;
    },
  };
}
