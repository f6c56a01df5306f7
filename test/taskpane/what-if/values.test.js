import { expect, it } from "vitest";
import { valuesToTry } from "../../../taskpane/what-if/values.js";

it("tries round values on both sides of the present one", () => {
  expect(valuesToTry(900, "", "")).toEqual([400, 500, 600, 700, 800, 900, 1000, 1100, 1200, 1300, 1400]);
  expect(valuesToTry(0.06, "4%", "5%")).toHaveLength(11);
});

it("tries no fraction of what may be a count", () => {
  expect(valuesToTry(6, "", "")).toEqual([3, 4, 5, 6, 7, 8, 9]);
});

it("refuses ends that are no numbers, or the wrong way round", () => {
  expect(() => valuesToTry(5, "a few", "")).toThrow(/“From” must be a plain number/);
  expect(() => valuesToTry(5, "9", "2")).toThrow(/less than/);
});
