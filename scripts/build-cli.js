// Bundles the command line into FOLDER/lib/cli (default: dist), so that it starts quickly.
import { rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { loadBundle } from "./cached-bundle.js";

/** Between them they run the code that everyday models need, and only code that has run is cached. */
const EXAMPLES = ["pricing", "robust-fit", "price-break", "whole-numbers", "target"];

const folder = path.join(process.argv[2] ?? "dist", "lib/cli");
const common = { bundle: true, platform: "node", target: "node20", format: "esm", logLevel: "warning" };

rmSync(folder, { recursive: true, force: true });
buildSync({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outdir: folder,
  splitting: true,
  packages: "external",
});
buildSync({
  ...common,
  stdin: {
    contents: 'import { loadBundle } from "./cached-bundle.js"; loadBundle(import.meta.url);',
    resolveDir: "scripts",
  },
  outfile: path.join(folder, "worker.js"),
});
buildSync({
  ...common,
  entryPoints: ["src/cli/worker.ts"],
  outfile: path.join(folder, "solver.cjs"),
  format: "cjs",
  // It must stay beside its .wasm file.
  external: ["highs"],
  supported: { "dynamic-import": false },
  minify: true,
});

const { script, cache, tasksFor } = loadBundle(pathToFileURL(path.join(folder, "worker.js")));
for (const name of EXAMPLES) {
  const order = { path: `examples/${name}.xlsx`, flags: {} };
  await tasksFor(order, { options: { onStanding: (standing) => standing() } }).solve(0);
}
writeFileSync(cache, script.createCachedData());
