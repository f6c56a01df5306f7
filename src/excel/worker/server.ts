import type { Endpoint } from "comlink";
import type { SolveOptions } from "../../model/options.js";
import { serve } from "../../worker/serve.js";
import { tasksFor } from "./tasks.js";

export const serveOn = (port: Endpoint, checkpoint?: SolveOptions["checkpoint"]): void =>
  serve(tasksFor, port, checkpoint);
