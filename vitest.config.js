import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const TESTS = fileURLToPath(new URL("test/", import.meta.url));

/** A file's project follows from what it uses, or from its name. */
function projectOf(file) {
  const text = readFileSync(TESTS + file, "utf8");
  if (/describeInBrowser|support\/builds\.js/.test(text)) return "browser";
  return /fast-check/.test(text) || /random|fuzz|sweep\.test/.test(file) ? "fuzz" : "unit";
}

const files = readdirSync(TESTS, { recursive: true })
  .filter((file) => /\.test\.jsx?$/.test(file))
  .map((file) => file.replaceAll("\\", "/"));

export default defineConfig({
  test: {
    globalSetup: ["test/support/build-folder.js"],
    maxWorkers: availableParallelism(),
    projects: ["unit", "browser", "fuzz"].map((name) => ({
      test: {
        name,
        include: files.filter((file) => projectOf(file) === name).map((file) => `test/${file}`),
        // Loading the solver or starting a browser afresh for each file would take longer than most files' tests.
        isolate: false,
        experimental: { fsModuleCache: true },
        // No test is timed; this only catches a hang.
        testTimeout: 120_000,
        hookTimeout: 300_000,
      },
    })),
  },
});
