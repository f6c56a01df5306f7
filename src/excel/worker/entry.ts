// The Worker's first script. The rest is fetched as the page would fetch it, so that the two share their files.
import type { Endpoint } from "comlink";

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- webpack reads it
declare let __webpack_public_path__: string;
declare const importScripts: (url: string) => void;

/** What the page sends when it starts the Worker. */
export interface Start {
  /** The add-in's folder. The Worker's own address is a blob's. */
  readonly folder: string;
  readonly port: Endpoint;
}

const fetchScript = importScripts;
// A script that can't be fetched fails as it does on the page.
Object.assign(self, {
  importScripts(url: string) {
    try {
      fetchScript(url);
    } catch (error) {
      const { name, message } = error as Error;
      throw name === "NetworkError" ? Object.assign(new Error(message), { name: "ChunkLoadError" }) : error;
    }
  },
});

onmessage = async ({ data: { folder, port } }: MessageEvent<Start>) => {
  __webpack_public_path__ = folder;
  try {
    (await import(/* webpackChunkName: "solver" */ "./server.js")).serveOn(port);
    postMessage(true);
  } catch {
    postMessage(false);
  }
};
