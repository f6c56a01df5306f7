import { execFile } from "node:child_process";

/** Runs the command line from its source. */
export function cgmin(...args) {
  const command = ["--import=tsx", "src/cli/main.ts", ...args];
  return new Promise((resolve) => {
    execFile(process.execPath, command, { maxBuffer: 1e8 }, (error, out, err) =>
      resolve({ status: error?.code ?? 0, out, err }),
    );
  });
}
