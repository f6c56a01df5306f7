// Installs the package outside the checkout, and uses it as a stranger would.
// `node scripts/check-package.js pack` or `git` checks one way of installing; the default is both.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";

const PROJECT = path.resolve(fileURLToPath(import.meta.url), "../..");
const TSC = path.join(PROJECT, "node_modules/typescript/bin/tsc");

const PROGRAM = `
import { readFileSync } from "node:fs";
import { minimize, solveWorkbook, type Answer } from "cgmin";

const result = minimize(([x]) => (x - 3) ** 2, { start: [0], eps: 1e-10 });
const answers: Answer[] = await solveWorkbook(readFileSync("book.xlsx"));
console.log(result.status, result.inputs?.[0].toFixed(3), answers[0].status);

// @ts-expect-error: if the types were missing, this would compile.
export const wrong = () => minimize("x", { start: [0] });
`;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
// On Windows, npm is a script that only a shell can start. Its JavaScript runs anywhere.
const npm = (cwd, ...args) =>
  process.env.npm_execpath
    ? run(cwd, process.execPath, process.env.npm_execpath, ...args)
    : run(cwd, "npm", ...args);

/** What to give `npm install`. The git URL has what is committed, and no more. */
const SOURCES = {
  pack(folder) {
    npm(PROJECT, "pack", "--silent", "--pack-destination", folder);
    return `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  },
  git: () => `git+${pathToFileURL(PROJECT)}`,
};

function checkCommandLine(folder) {
  const cgmin = (...args) => npm(folder, "exec", "--no", "--", "cgmin", ...args);
  const [answer] = JSON.parse(cgmin("solve", "book.xlsx", "--json"));
  assert.equal(answer.status, "optimal");

  // HiGHS must find its .wasm file.
  assert.equal(JSON.parse(cgmin("solve", "rota.xlsx", "--json"))[0].status, "optimal");

  cgmin("solve", "book.xlsx", "--report", "report.html");
  const report = readFileSync(path.join(folder, "report.html"), "utf8");
  const script = readFileSync(path.join(folder, "node_modules/cgmin/dist/report/report.js"), "utf8");
  assert.ok(report.length > script.length, "The report should hold its own script.");
  // The report's data is gzipped, in base 64.
  const { problems } = JSON.parse(gunzipSync(Buffer.from(/>(H4sI[\w+/=]+)</.exec(report)[1], "base64")));
  assert.deepEqual(problems[0].run.answer.inputs, answer.inputs);
}

function checkLibrary(folder) {
  writeFileSync(path.join(folder, "program.ts"), PROGRAM);
  const nodeTypes = ["--typeRoots", path.join(PROJECT, "node_modules/@types"), "--types", "node"];
  const options = ["--strict", "--module", "nodenext", "--target", "es2022", ...nodeTypes];
  execFileSync(process.execPath, [TSC, ...options, "program.ts"], { cwd: folder, stdio: "inherit" });
  assert.equal(run(folder, process.execPath, "program.js").trim(), "optimal 3.000 optimal");
}

function check(way) {
  assert.ok(way in SOURCES, `Choose from ${Object.keys(SOURCES).join(" and ")}.`);
  const folder = mkdtempSync(path.join(tmpdir(), "cgmin-package-"));
  try {
    writeFileSync(path.join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
    copyFileSync(path.join(PROJECT, "examples/pricing.xlsx"), path.join(folder, "book.xlsx"));
    copyFileSync(path.join(PROJECT, "examples/rota.xlsx"), path.join(folder, "rota.xlsx"));
    npm(folder, "install", "--no-audit", "--no-fund", SOURCES[way](folder));
    checkCommandLine(folder);
    checkLibrary(folder);
    console.log(`${way}: the command line, HiGHS, the report and the library's types all work.`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)).forEach(check);
