import type { Connection } from "../../worker/thread.js";
import { pageCheckpoint } from "../calls/pace.js";
import type { Start } from "./entry.js";

declare const __webpack_hash__: string;

/** A host might leave a Worker that it won't run silent. Fetching its script on a slow line must fit in this. */
const START_MILLISECONDS = 15_000;

let hasWorkers = true;

/** Starts a Worker. If none can start, the same code runs on the page. */
export async function connect(): Promise<Connection> {
  const connection = hasWorkers && (await inWorker().catch(() => null));
  if (connection) return connection;
  // If this fails too, the network was at fault, and a Worker is tried again next time.
  const fallback = await onPage();
  hasWorkers = false;
  return fallback;
}

/** A Worker loaded from an address would be free of the page's policy. One made from a blob inherits it. */
async function inWorker(): Promise<Connection> {
  const folder = new URL(".", location.href).href;
  const source = `importScripts(${JSON.stringify(`${folder}worker.${__webpack_hash__}.js`)})`;
  const blob = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(blob);
  const { port1, port2 } = new MessageChannel();
  const end = () => worker.terminate();
  const hasStarted = await new Promise<boolean>((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(false);
    };
    setTimeout(resolve, START_MILLISECONDS, false);
    worker.postMessage({ folder, port: port2 } satisfies Start, [port2]);
  });
  URL.revokeObjectURL(blob);
  if (hasStarted) return { port: port1, end };
  end();
  throw new Error("The Worker did not start.");
}

async function onPage(): Promise<Connection> {
  const { serveOn } = await import(/* webpackChunkName: "solver" */ "./server.js");
  const { port1, port2 } = new MessageChannel();
  const ended = new AbortController();
  serveOn(port2, pageCheckpoint(ended.signal));
  return {
    port: port1,
    end() {
      ended.abort();
      port1.close();
    },
  };
}
