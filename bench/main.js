// npm run bench [-- PART...] prints the tables of docs/performance.md. Each part runs in a process of its own.
import { spawnSync } from "node:child_process";
import { cpus, loadavg, type } from "node:os";
import { fileURLToPath } from "node:url";

/** Each part, and the options that Node needs for it. */
const PARTS = {
  solves: [],
  everyday: [],
  recalculation: [],
  again: [],
  scaling: [],
  linear: ["--expose-gc"],
  host: ["--import", "tsx"],
};

const asked = process.argv.slice(2);
const unknown = asked.find((part) => !Object.hasOwn(PARTS, part));
if (unknown) {
  console.error(`The benchmark has no part "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${type()}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}`,
);
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
  const script = fileURLToPath(new URL(`${part}.js`, import.meta.url));
  if (spawnSync(process.execPath, [...PARTS[part], script], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}
