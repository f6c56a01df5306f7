// The thread in which `cgmin solve` reads and solves.
import { workerData } from "node:worker_threads";
import { serve } from "../worker/serve.js";
import { tasksFor } from "./tasks.js";

serve((context) => tasksFor(workerData.order, context), workerData.port);
