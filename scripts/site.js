// Builds dist/site: the add-in and its manifests, ready to copy to the given address on any static HTTPS host.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { manifestFaults, manifestFor, NAMESPACE, siteUrl } from "./manifest.js";

const [given, built = "dist"] = process.argv.slice(2);
const site = path.join(built, "site");
const template = readFileSync(fileURLToPath(new URL("../manifest.xml", import.meta.url)), "utf8");

try {
  const url = siteUrl(given);
  rmSync(site, { recursive: true, force: true });
  cpSync(path.join(built, "add-in"), site, { recursive: true });
  for (const [name, namespace] of [["manifest.xml"], ["manifest-namespaced.xml", NAMESPACE]]) {
    const manifest = manifestFor(template, url, namespace);
    const faults = manifestFaults(manifest, site, url);
    if (faults.length) throw new Error(`${name} doesn't fit the build:\n${faults.join("\n")}`);
    writeFileSync(path.join(site, name), manifest);
  }
  console.log(
    `Copy the contents of ${site} to ${url}, then add its manifest.xml to Excel (docs/install.md).`,
  );
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
