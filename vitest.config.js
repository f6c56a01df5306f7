import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,jsx}"],
    globalSetup: ["test/support/run-folder.js"],
    // No test is timed; this only catches a hang.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
