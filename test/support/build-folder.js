import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const SOURCE_FOLDERS = ["assets", "functions", "scripts", "src", "taskpane", "test/support", "workbench"];
const SOURCE_FILES = ["package.json", "package-lock.json", "webpack.config.js"];
/** More than one, since an earlier run may still be going. */
const BUILDS_KEPT = 3;

function hashOfSources(root) {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(path.join(root, folder), { recursive: true }).map((file) => path.join(folder, file)),
  );
  const hash = createHash("sha256");
  for (const name of [...SOURCE_FILES, ...inFolders.sort()]) {
    const file = path.join(root, name);
    if (statSync(file).isFile()) hash.update(name).update(readFileSync(file));
  }
  return hash.digest("hex").slice(0, 12);
}

function removeOldBuilds(parent) {
  const folders = readdirSync(parent).map((name) => path.join(parent, name));
  folders.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const folder of folders.slice(BUILDS_KEPT)) rmSync(folder, { recursive: true, force: true });
}

/** Names the folder for builds after their sources, so that none is made twice, and gives the run its own. */
export default function setup(project) {
  const { root } = project.config;
  const builds = path.join(root, "dist/test", hashOfSources(root));
  mkdirSync(builds, { recursive: true });
  utimesSync(builds, new Date(), new Date());
  removeOldBuilds(path.dirname(builds));
  const run = mkdtempSync(path.join(tmpdir(), "cgmin-test-"));
  project.provide("folders", { builds, run });
  return () => rmSync(run, { recursive: true, force: true });
}
