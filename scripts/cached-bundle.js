// Shipped as the first script of the command line's thread. Most of a small solve is otherwise spent compiling.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

/** Loads the solver.cjs of a folder as `require` would, with V8's bytecode for it. Another V8 ignores that. */
export function loadBundle(folder) {
  const [file, cache] = ["solver.cjs", "solver.cache"].map((name) => new URL(name, folder));
  const script = new Script(`(function (module, require) {${readFileSync(file, "utf8")}\n})`, {
    filename: fileURLToPath(file),
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(file));
  return { script, cache, ...module.exports };
}
