import { execFile } from "node:child_process";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as wait } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inject } from "vitest";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
const folders = inject("folders");
export const BUILT = folders.builds;

function commandFor(target) {
  if (target === "lib") return ["scripts/build-cli.js", BUILT];
  const what =
    target === "actions" ? ["--config", "test/support/webpack.actions.js"] : ["--env", `target=${target}`];
  return ["node_modules/webpack/bin/webpack.js", ...what, "--env", `out=${BUILT}`];
}

/** Resolves to the builder's complaint, or to "". */
function build(target) {
  return new Promise((resolve) => {
    execFile(process.execPath, commandFor(target), { cwd: PROJECT }, (error, stdout) =>
      resolve(error ? stdout + error.message : ""),
    );
  });
}

function claim(file) {
  try {
    writeFileSync(file, "", { flag: "wx" });
    return true;
  } catch {
    return false;
  }
}

/** The folder of a production build. The first test file to ask makes it, and the others wait. */
export async function built(target) {
  const folder = path.join(BUILT, target);
  const done = `${folder}.done`;
  if (existsSync(done)) return folder;
  const [claimed, outcome] = ["claimed", "outcome"].map((end) => path.join(folders.run, `${target}.${end}`));
  if (claim(claimed)) {
    writeFileSync(`${outcome}.part`, await build(target));
    renameSync(`${outcome}.part`, outcome);
  }
  while (!existsSync(outcome)) await wait(100);
  const complaint = readFileSync(outcome, "utf8");
  if (complaint) throw new Error(`The build of ${target} failed:\n${complaint}`);
  writeFileSync(done, "");
  return folder;
}
