import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { JSDOM } from "jsdom";

/** Where manifest.xml has the add-in: at the development server. */
export const DEVELOPMENT_URL = "https://localhost:3000/";
export const NAMESPACE = "CG";

/** The longest that each kind of resource may be, and its id. */
const MAX_LENGTH = { ShortStrings: 125, LongStrings: 250, Urls: 2048, Images: 2048 };
const MAX_ID_LENGTH = 32;

/** The address of a folder on an HTTPS host, with its last "/". */
export function siteUrl(text = "") {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.protocol !== "https:" || url.search || url.hash || url.username) {
    throw new Error("Give the folder's HTTPS address, as in: npm run site -- https://example.com/cgmin");
  }
  return url.href.replace(/\/?$/, "/");
}

/** Office tells add-ins apart by id, so each site has its own, and keeps it from one build to the next. */
function idFor(...facts) {
  const hex = createHash("sha256").update(facts.join(" ")).digest("hex");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-a$4-$5");
}

/** The manifest for a site. With a namespace, its functions are CG.CGMIN and so on. */
export function manifestFor(template, url, namespace = "") {
  const manifest = template
    .replace(/(?<=<Id>)[^<]*/, (id) => idFor(id, url, namespace))
    .replaceAll(DEVELOPMENT_URL, () => url.replaceAll("&", "&amp;"));
  if (!namespace) return manifest;
  return manifest
    .replace(/^( *)<\/Metadata>/m, '$&\n$1<Namespace resid="Namespace"/>')
    .replace(/^( *)<bt:ShortStrings>/m, `$&\n$1  <bt:String id="Namespace" DefaultValue="${namespace}"/>`)
    .replaceAll('/index.html"', `/index.html?namespace=${namespace}"`);
}

function* resourceFaults(document, resources) {
  const used = new Set([...document.querySelectorAll("[resid]")].map((node) => node.getAttribute("resid")));
  for (const id of used) if (!resources.has(id)) yield `No resource has the id ${id}.`;
  for (const [id, node] of resources) {
    const { length } = node.getAttribute("DefaultValue");
    if (!used.has(id)) yield `Nothing uses the resource ${id}.`;
    if (id.length > MAX_ID_LENGTH) yield `The id ${id} is too long.`;
    if (!length || length > MAX_LENGTH[node.parentNode.localName])
      yield `The resource ${id} is empty or too long.`;
  }
}

function* runtimeFaults(document, valueAt) {
  if (!document.querySelector('Set[Name="SharedRuntime"]')) yield "SharedRuntime is not required.";
  const page = valueAt('Runtime[lifetime="long"]');
  for (const part of ["Page > SourceLocation", "FunctionFile", "Action > SourceLocation"]) {
    if (!page || valueAt(part) !== page) yield `${part} is not the shared runtime's page.`;
  }
}

function* functionFaults(metadata, script) {
  if (!metadata.allowErrorForDataTypeAny) yield "functions.json doesn't let errors through as arguments.";
  if (!metadata.functions.length) yield "functions.json has no functions.";
  for (const { id, options = {}, result } of metadata.functions) {
    if (!script.includes(`associate("${id}"`)) yield `The script doesn't associate ${id}.`;
    const hasAddresses = options.requiresAddress && options.requiresParameterAddresses;
    if (!hasAddresses || result.dimensionality !== "matrix")
      yield `${id} won't be told its arguments' addresses.`;
  }
}

/** What is wrong with a manifest for the files in `folder`, served at `url`. It needs no network. */
export function manifestFaults(xml, folder, url) {
  const { document } = new JSDOM(xml, { contentType: "text/xml" }).window;
  const resources = new Map([...document.querySelectorAll("Resources [id]")].map((node) => [node.id, node]));
  const valueOf = (node) => resources.get(node?.getAttribute("resid"))?.getAttribute("DefaultValue");
  const valueAt = (selector) => valueOf(document.querySelector(selector));
  const fileAt = (address) => path.join(folder, address.slice(url.length).split("?")[0]);
  const faults = [...resourceFaults(document, resources), ...runtimeFaults(document, valueAt)];

  for (const node of document.querySelectorAll('[DefaultValue^="http"]')) {
    const address = node.getAttribute("DefaultValue");
    if (!address.startsWith(url) || !existsSync(fileAt(address)))
      faults.push(`${address} is not a built file.`);
  }
  if (faults.length) return faults;

  for (const image of document.querySelectorAll("[size]")) {
    // A PNG file gives its width at byte 16.
    const pixels = readFileSync(fileAt(valueOf(image))).readUInt32BE(16);
    if (String(pixels) !== image.getAttribute("size"))
      faults.push(`${valueOf(image)} is ${pixels} pixels wide.`);
  }
  const textOf = (part) => readFileSync(fileAt(valueAt(`${part} > SourceLocation`)), "utf8");
  const script = path.basename(valueAt("Script > SourceLocation"));
  if (!textOf("Page").includes(script)) faults.push(`The page doesn't load ${script}.`);
  return [...faults, ...functionFaults(JSON.parse(textOf("Metadata")), textOf("Script"))];
}
