import { existsSync } from "node:fs";
import path from "node:path";

/** The headless shell comes first: a whole browser spends more on each new window than most tests do. */
const COMMANDS = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
];
const MAC_APPLICATIONS = ["Google Chrome", "Microsoft Edge", "Chromium"];
const WINDOWS_PROGRAMS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

const within = (folders, files) =>
  folders.filter(Boolean).flatMap((folder) => files.map((file) => path.join(folder, file)));

/** The path of an installed Chrome, Edge or Chromium, if there is one. CGMIN_BROWSER names another. */
export function findBrowser(env = process.env) {
  if (env.CGMIN_BROWSER) return existsSync(env.CGMIN_BROWSER) ? env.CGMIN_BROWSER : undefined;
  return [
    ...COMMANDS.flatMap((command) => within((env.PATH ?? "").split(path.delimiter), [command])),
    ...MAC_APPLICATIONS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...within([env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA], WINDOWS_PROGRAMS),
  ].find((file) => existsSync(file));
}
