import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";

it.each([
  ['import { a } from "./a.js"; export const b = () => a;', 1, /src.a\.ts → src.b\.ts|src.b\.ts → src.a\.ts/],
  ['import type { a } from "./a.js"; export const b: typeof a = 1;', 0, /^$/],
])("judges the cycle closed by %s", (closing, status, complaint) => {
  const cwd = mkdtempSync(path.join(tmpdir(), "cgmin-cycles-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(path.join(cwd, "src"));
  writeFileSync(path.join(cwd, "src/a.ts"), 'import { b } from "./b.js"; export const a = b;');
  writeFileSync(path.join(cwd, "src/b.ts"), closing);
  const script = path.resolve("scripts/import-cycles.js");
  expect(spawnSync(process.execPath, [script, "src"], { cwd, encoding: "utf8" })).toMatchObject({
    status,
    stderr: expect.stringMatching(complaint),
  });
});
