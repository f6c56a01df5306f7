import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { DEVELOPMENT_URL, manifestFaults } from "../../scripts/manifest.js";
import { BUILT, built, PROJECT } from "../support/builds.js";

const textOf = (...parts) => readFileSync(path.join(...parts), "utf8");
const manifest = textOf(PROJECT, "manifest.xml");
let folder;
beforeAll(async () => {
  folder = await built("add-in");
});

describe("the built add-in", () => {
  it("agrees with its manifest, which gives the functions no namespace", () => {
    expect(manifestFaults(manifest, folder, DEVELOPMENT_URL)).toEqual([]);
    expect(manifest).not.toMatch(/Namespace/);
  });

  it.each([
    ["icon-80.png", "icon-81.png", /icon-81.png is not a built file/],
    ["icon-80.png", "icon-64.png", /is 64 pixels wide/],
    [' id="Button.Tip"', ' id="Tip"', /No resource has the id Button.Tip/],
    ['<FunctionFile resid="Page.Url"', '<FunctionFile resid="Script.Url"', /FunctionFile is not the shared/],
    ['lifetime="long"', "", /not the shared runtime's page/],
  ])("is found not to agree once %s becomes %s", (right, wrong, fault) => {
    expect(manifestFaults(manifest.replace(right, wrong), folder, DEVELOPMENT_URL).join("\n")).toMatch(fault);
  });

  it("loads at most 60 KB, gzipped, before its formulas register", () => {
    expect(gzipSync(textOf(folder, "functions.js")).length).toBeLessThanOrEqual(60_000);
  });

  it("leaves the solver to the Worker's script", () => {
    const scriptsWith = (text) =>
      readdirSync(folder).filter((name) => name.endsWith(".js") && textOf(folder, name).includes(text));
    expect(scriptsWith('centred sections",accepts')).toEqual([expect.stringMatching(/^solver\./)]);
  });
});

describe("the site", () => {
  const site = (url) =>
    spawnSync(process.execPath, [path.join(PROJECT, "scripts/site.js"), url, BUILT], { encoding: "utf8" });

  it("has a manifest for its address, and a namespaced one with another id", () => {
    expect(site("https://example.com/r&d")).toMatchObject({ status: 0, stderr: "" });
    const manifests = ["manifest.xml", "manifest-namespaced.xml"].map((name) => textOf(BUILT, "site", name));
    for (const text of manifests) {
      expect(text).toContain("https://example.com/r&amp;d/functions.json");
      expect(text).not.toContain("localhost");
    }
    expect(manifests.map((text) => text.includes("<Namespace "))).toEqual([false, true]);
    const ids = [manifest, ...manifests].map((text) => /<Id>([0-9a-f-]{36})</.exec(text)[1]);
    expect(new Set(ids).size).toBe(3);
  });

  it.each(["", "example.com", "http://example.com/", "https://example.com/?a=1"])(
    "refuses the address '%s'",
    (url) => {
      expect(site(url)).toMatchObject({ status: 2, stderr: expect.stringContaining("HTTPS address") });
    },
  );
});
