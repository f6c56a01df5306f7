import { fileURLToPath } from "node:url";
import { serveWorkbench } from "./server.js";

const USUAL_PORT = 3100;
const built = fileURLToPath(new URL("../dist", import.meta.url));

const { url } = await serveWorkbench(built, USUAL_PORT).catch(() => serveWorkbench(built));
console.log(`The workbench is at ${url}. Press Ctrl+C to stop it.`);
