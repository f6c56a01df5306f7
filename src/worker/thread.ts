import { proxy, wrap, type Endpoint, type Remote } from "comlink";
import { Refusal } from "../formula/refusal.js";
import type { Run } from "../model/result/answer.js";
import { keepRefusals, type Functions, type Server, type Watcher } from "./protocol.js";

/** A solve stops by itself at its time limit. It is taken for stuck this much later, plus a share of the limit. */
const GRACE_MILLISECONDS = 1000;
const GRACE_SHARE = 0.1;
const USUAL_PATIENCE = 250;
/** An idle Worker is ended, to free the workbook and the models that it holds. */
const IDLE_MILLISECONDS = 600_000;

/** A Worker that has started. */
export interface Connection {
  readonly port: Endpoint;
  /** Rejects if it dies, as when it runs out of memory. */
  readonly death?: Promise<never>;
  end(): void;
}

export interface TaskOptions<Result> {
  readonly signal?: AbortSignal;
  /** Milliseconds that a cancelled task has to finish in, since a new Worker must load and warm up again. */
  readonly patience?: number;
  /** What the task may call back for. It is not taken for stuck while it waits for one. */
  readonly services?: Functions;
  /** The result of a task that was ended past its time limit, from its `stopped` run. Without this it is refused. */
  readonly ifEnded?: (standing: Run) => Result;
}

type ResultOf<Task extends Functions[string]> = Awaited<ReturnType<Task>>;

/** Has tasks done in a Worker, one at a time. One that is cancelled or stuck is ended along with its Worker. */
export class Thread<Tasks extends Functions> {
  private started?: Promise<Connection & { server: Remote<Server> }>;
  private last: Promise<unknown> = Promise.resolve();
  private idle?: ReturnType<typeof setTimeout>;

  constructor(private readonly connect: () => Promise<Connection>) {}

  run<Name extends keyof Tasks & string>(
    task: Name,
    args: Parameters<Tasks[Name]>,
    options: TaskOptions<ResultOf<Tasks[Name]>> = {},
  ): Promise<ResultOf<Tasks[Name]>> {
    const result = this.last.then(() => this.perform(task, args, options));
    this.last = result.catch(() => {});
    return result;
  }

  /** Starts the Worker ahead of its first task, which is told if that fails. */
  warmUp(): void {
    if (!this.started) this.start().catch(() => {});
  }

  /** Ends the Worker. Another is started if there is more to do. */
  end(): void {
    clearTimeout(this.idle);
    this.started?.then(
      ({ end }) => end(),
      () => {},
    );
    this.started = undefined;
  }

  private start() {
    keepRefusals();
    return (this.started ??= this.connect().then(
      (connection) => ({ ...connection, server: wrap<Server>(connection.port) }),
      (error) => {
        this.started = undefined;
        throw error;
      },
    ));
  }

  private async perform<Result>(
    task: string,
    args: readonly unknown[],
    { signal, patience = USUAL_PATIENCE, services = {}, ifEnded }: TaskOptions<Result>,
  ): Promise<Result> {
    if (signal?.aborted) throw signal.reason;
    clearTimeout(this.idle);
    const { server, death = new Promise<never>(() => {}) } = await this.start();
    const watch = new Watch(services, patience, signal);
    let hasFinished = false;
    const result = server.perform(task, args, proxy(watch.owner)).finally(() => (hasFinished = true));
    try {
      // A service that fails for being cancelled comes back from the Worker as a copy of the reason.
      const outcome = await Promise.race([result, watch.overdue, death]).catch((error) => {
        if (!signal?.aborted) throw error;
      });
      if (signal?.aborted) throw signal.reason;
      if (hasFinished) return outcome as Result;
      if (ifEnded) return ifEnded(watch.standing!);
      throw new Refusal("The time limit passed inside one calculation of the model. Make the model smaller.");
    } finally {
      watch.stop();
      if (hasFinished) this.idle = setTimeout(() => this.end(), IDLE_MILLISECONDS);
      else this.end();
    }
  }
}

/** Tells when one task has gone on too long after its time limit, or after it was cancelled. */
class Watch {
  standing?: Run;
  readonly owner: Functions & Watcher;
  readonly overdue: Promise<void>;
  private expire!: () => void;
  private timer?: ReturnType<typeof setTimeout>;
  private waits = 0;
  private longestLimit = 0;
  private isStopped = false;

  constructor(
    services: Functions,
    private readonly patience: number,
    private readonly signal?: AbortSignal,
  ) {
    this.overdue = new Promise((resolve) => (this.expire = resolve));
    this.owner = { standBy: (run, timeLeft) => this.standBy(run, timeLeft) };
    for (const [name, service] of Object.entries(services)) {
      this.owner[name] = async (...args) => {
        // A request may still arrive from a Worker that has been ended, and a service may write to cells.
        if (this.isStopped) throw new Error("The task has ended.");
        this.waits++;
        try {
          return await service(...args);
        } finally {
          this.waits--;
        }
      };
    }
    if (signal?.aborted) this.cancel();
    signal?.addEventListener("abort", this.cancel);
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.signal?.removeEventListener("abort", this.cancel);
  }

  private readonly cancel = () => this.allow(this.patience);

  private standBy(run: Run, timeLeft: number): void {
    if (this.isStopped || this.signal?.aborted) return;
    this.standing = run;
    this.longestLimit = Math.max(this.longestLimit, timeLeft);
    this.allow(Math.max(0, timeLeft) + GRACE_MILLISECONDS + GRACE_SHARE * this.longestLimit);
  }

  private allow(milliseconds: number): void {
    clearTimeout(this.timer);
    // A timer fires at once if it is set for longer than this.
    if (milliseconds >= 2 ** 31) return;
    const again = Math.min(milliseconds, GRACE_MILLISECONDS);
    this.timer = setTimeout(() => (this.waits ? this.allow(again) : this.expire()), milliseconds);
  }
}
