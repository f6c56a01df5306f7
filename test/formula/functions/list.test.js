import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { functionList, PAGE } from "../../../scripts/list-functions.js";

it("has a current list of functions in the manual (npm run build:docs)", () => {
  expect(readFileSync(PAGE, "utf8").replaceAll("\r", "")).toBe(functionList());
});
