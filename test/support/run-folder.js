import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** Gives the test run one folder, in which what the tests need is built once. */
export default function setup(project) {
  const folder = mkdtempSync(path.join(tmpdir(), "cgmin-test-"));
  project.provide("runFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
