import { execFile } from "node:child_process";
import path from "node:path";
import { built } from "../support/builds.js";

/** Runs the command line, as it is built for the package. */
export async function cgmin(...args) {
  if (args.some((arg) => arg.endsWith(".html"))) await built("report");
  const command = [path.join(await built("lib"), "cli/main.js"), ...args];
  return new Promise((resolve) => {
    execFile(process.execPath, command, { maxBuffer: 1e8 }, (error, out, err) =>
      resolve({ status: error?.code ?? 0, out, err }),
    );
  });
}
