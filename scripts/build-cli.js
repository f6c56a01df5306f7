// Bundles the command line into FOLDER/lib/cli (default: dist). Node starts far sooner from a few files than from hundreds.
import { rmSync } from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";

const outdir = path.join(process.argv[2] ?? "dist", "lib/cli");

rmSync(outdir, { recursive: true, force: true });
buildSync({
  entryPoints: ["src/cli/main.ts", "src/cli/worker.ts"],
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
