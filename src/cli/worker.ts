// The thread in which `cgmin solve` reads and solves. The build also runs it, outside a thread, to fill its cache.
import { isMainThread, workerData } from "node:worker_threads";
import { serve } from "../worker/serve.js";
import { tasksFor } from "./tasks.js";

if (!isMainThread) serve((context) => tasksFor(workerData.order, context), workerData.port);

export { tasksFor };
