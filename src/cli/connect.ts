import { MessageChannel, Worker, type MessagePort } from "node:worker_threads";
import type { Endpoint } from "comlink";
import type { Connection } from "../worker/thread.js";
import type { Order } from "./tasks.js";

/** What the thread is started with. */
export interface Start {
  readonly order: Order;
  readonly port: MessagePort;
}

export async function connect(order: Order): Promise<Connection> {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL("worker.js", import.meta.url), {
    workerData: { order, port: port2 } satisfies Start,
    transferList: [port2],
  });
  const death = new Promise<never>((_, reject) => worker.once("error", reject));
  return { port: port1 as unknown as Endpoint, death, end: () => void worker.terminate() };
}
