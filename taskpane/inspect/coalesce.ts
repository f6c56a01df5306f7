export interface Coalesced {
  now(): void;
  soon(): void;
  stop(): void;
}

/** Runs work when asked, one run at a time. A run serves every request made before it starts. */
export function coalesce(work: () => Promise<void>, milliseconds: number): Coalesced {
  let state: "idle" | "waiting" | "running" | "stopped" = "idle";
  let askedAgain = false;
  let timer: ReturnType<typeof setTimeout>;

  function ask(delay: number): void {
    if (state === "running") askedAgain = true;
    if (state !== "idle") return;
    state = "waiting";
    timer = setTimeout(async () => {
      [state, askedAgain] = ["running", false];
      try {
        await work();
      } finally {
        if (state === "running") state = "idle";
        if (askedAgain) ask(milliseconds);
      }
    }, delay);
  }

  return {
    now: () => ask(0),
    soon: () => ask(milliseconds),
    stop() {
      state = "stopped";
      clearTimeout(timer);
    },
  };
}
