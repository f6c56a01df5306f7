import type { Workbook } from "../../formula/workbook/workbook.js";
import { servicesOf } from "../../worker/mirror.js";
import { Thread, type TaskOptions } from "../../worker/thread.js";
import { connect } from "./connect.js";
import type { Tasks } from "./tasks.js";

type ArgumentsOf<Task> = Task extends (view: number, ...args: infer Rest) => unknown ? Rest : never;
type ResultOf<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

const views = new WeakMap<Workbook, number>();
let viewCount = 0;

/** A Worker as the page sees it. Work that must not wait for other work has one of its own. */
export class Solver {
  private readonly thread = new Thread<Tasks>(connect);

  /** Has a task done on a view of the workbook. The Worker reads what it needs of that. */
  run<Name extends keyof Tasks>(
    workbook: Workbook,
    task: Name,
    args: ArgumentsOf<Tasks[Name]>,
    options: TaskOptions<ResultOf<Name>>,
  ): Promise<ResultOf<Name>> {
    if (!views.has(workbook)) views.set(workbook, viewCount++);
    const services = { ...servicesOf(workbook), ...options.services };
    const withView = [views.get(workbook), ...args] as unknown as Parameters<Tasks[Name]>;
    return this.thread.run(task, withView, { ...options, services });
  }

  warmUp(): void {
    this.thread.warmUp();
  }

  end(): void {
    this.thread.end();
  }
}
