import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { Refusal } from "../src/formula/refusal.js";
import { readXlsx } from "../src/xlsx/read.js";
import { bookOf } from "./book.js";

export const EXAMPLES = fileURLToPath(new URL("../examples", import.meta.url));
export const OFFICE_JS_FOLDER = path.dirname(
  createRequire(import.meta.url).resolve("@microsoft/office-js/dist/office.js"),
);

/** Runs in the add-in's page ahead of office.js. */
export const CONNECT = "window.external = parent.workbench.host.connect(window);";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".wasm": "application/wasm",
};

/** The add-in's page, with the stand-in in place of Excel and the package's office.js in place of the CDN's. */
const withStandIn = (page: Buffer) =>
  String(page).replace(
    /<script src="?https:[^>]*office\.js"?>/,
    '<script src="/connect.js"></script><script src="/office/office.js">',
  );

const json = (data: unknown): Reply => [".json", JSON.stringify(data)];
const bookIn = async (bytes: Uint8Array) => json(bookOf(await readXlsx(bytes)));
type Reply = [extension: string, body: string | Buffer];

async function reply(request: IncomingMessage, built: string): Promise<Reply> {
  // Parsing takes out any "..", so no path leaves its folder.
  const { pathname, search } = new URL(request.url!, "http://localhost");
  const [, first, ...rest] = pathname.split("/");
  if (first === "connect.js") return [".js", CONNECT];
  if (first === "book") return bookIn(await buffer(request));
  if (first === "examples" && rest.length)
    return bookIn(await readFile(`${path.join(EXAMPLES, ...rest)}.xlsx`));
  if (first === "examples") {
    return json((await readdir(EXAMPLES)).flatMap((name) => /^([\w-]+)\.xlsx$/.exec(name)?.[1] ?? []));
  }
  const folder = first === "office" ? OFFICE_JS_FOLDER : path.join(built, rest.length ? first : "workbench");
  const file = path.join(folder, ...(rest.length ? rest : [first || "index.html"]));
  const body = await readFile(file);
  const extension = path.extname(file);
  return [extension, extension === ".html" && search !== "?as-built" ? withStandIn(body) : body];
}

/** Serves the workbench and the add-in from the folder they were built in, to this machine only. */
export function serveWorkbench(built: string, port = 0): Promise<{ url: string; server: Server }> {
  const server = createServer((request, response) => {
    reply(request, built).then(
      ([extension, body]) =>
        response.writeHead(200, { "Content-Type": TYPES[extension] ?? "text/plain" }).end(body),
      (error) => {
        const isRefusal = error instanceof Refusal;
        response.writeHead(isRefusal ? 400 : 404, { "Content-Type": "text/plain; charset=utf-8" });
        response.end(isRefusal ? error.message : "There is no such file.");
      },
    );
  });
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      resolve({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, server });
    });
  });
}
