import { transferHandlers } from "comlink";
import { Refusal } from "../formula/refusal.js";
import type { Run } from "../model/result/answer.js";

/** Functions that the other thread calls by name. They take and give plain data. */
export type Functions = Record<string, (...args: never[]) => unknown>;

/** What every task may ask of the thread that set it. */
export type Watcher = {
  /** The run to give if the task has not ended soon after so many more milliseconds. */
  standBy(run: Run, timeLeft: number): void;
};

/** What a Worker offers. `owner` is a proxy of the watcher and the task's own services. */
export interface Server {
  perform(task: string, args: readonly unknown[], owner: object): Promise<unknown>;
}

/** Comlink passes on only an error's name and message. A refusal must stay one, with its cell. */
export function keepRefusals(): void {
  const { canHandle } = transferHandlers.get("throw")!;
  transferHandlers.set("throw", {
    canHandle,
    serialize(thrown) {
      const { value } = thrown as { value: Error };
      const { name, message, stack } = value;
      if (!(value instanceof Refusal)) return [{ name, message, stack }, []];
      return [{ message, cell: value.cell, excelCouldCalculate: value.excelCouldCalculate }, []];
    },
    deserialize(sent) {
      const fields = sent as Error;
      throw Object.assign("cell" in fields ? new Refusal(fields.message) : new Error(), fields);
    },
  });
}
