import { expose, releaseProxy, type Endpoint, type Remote } from "comlink";
import type { SolveOptions } from "../model/options.js";
import { isAnswered } from "../model/result/answer.js";
import { keepRefusals, type Functions, type Server, type Watcher } from "./protocol.js";

/** A better point is posted no sooner than this after the last, nor so often that posting slows the search. */
const POSTING_MILLISECONDS = 10;
const POSTING_SHARE = 0.05;

/** What tasks are given. It lasts as long as the Worker, so what they keep between calls may hold on to it. */
export interface Context<Services = unknown> {
  /** The thread that set the present task. */
  owner(): Remote<Services & Watcher>;
  /** To pass to every solve, so that it can be ended and still answer. */
  readonly options: SolveOptions;
}

/**
 * Answers a `Thread`, which sets one task at a time.
 * @param checkpoint for a server that shares its owner's thread.
 */
export function serve<Services>(
  tasksFor: (context: Context<Services>) => Functions,
  port: Endpoint,
  checkpoint?: SolveOptions["checkpoint"],
): void {
  let owner: Remote<Services & Watcher>;
  let [quietUntil, lastLeft] = [0, 0];
  const onStanding: SolveOptions["onStanding"] = (standing, timeLeft) => {
    const began = performance.now();
    const isNewSolve = timeLeft > lastLeft;
    lastLeft = timeLeft;
    if (began < quietUntil && !isNewSolve) return;
    const run = standing();
    void (owner as Remote<Watcher>).standBy(run, timeLeft);
    const spent = performance.now() - began;
    quietUntil = isAnswered(run.answer) ? began + Math.max(POSTING_MILLISECONDS, spent / POSTING_SHARE) : 0;
  };
  const tasks = tasksFor({ owner: () => owner, options: { onStanding, checkpoint } });
  const server: Server = {
    async perform(task, args, proxy) {
      const own = (owner = proxy as typeof owner);
      quietUntil = 0;
      try {
        return await tasks[task](...(args as never[]));
      } finally {
        own[releaseProxy]();
      }
    },
  };
  keepRefusals();
  expose(server, port);
}
