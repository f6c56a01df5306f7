import { readFile, writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { Refusal } from "../formula/refusal.js";
import { DATA_ID, ROOT_ID, type Report } from "../picture/report-data.js";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src blob: data:";

/** Writes one self-contained page that shows each recorded run as the task pane does. */
export async function writeReport(path: string, problems: Report["problems"], book: string): Promise<void> {
  await writeFile(path, pageOf({ book, problems }, await readScript()));
}

/** A user's text reaches the page only inside the packed data, where no character can end an element. */
export function pageOf(report: Report, script: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>CGMIN report</title>
</head>
<body style="margin: 0">
<noscript>This report needs JavaScript. It makes no requests.</noscript>
<div id="${ROOT_ID}"></div>
<script id="${DATA_ID}" type="text/plain">${gzipSync(JSON.stringify(report)).toString("base64")}</script>
<script>${script.replace(/<(?=\/script|!--)/gi, "\\x3C")}</script>
</body>
</html>
`;
}

async function readScript(): Promise<string> {
  try {
    // This file runs from dist/lib/cli.
    return await readFile(new URL("../../report/report.js", import.meta.url), "utf8");
  } catch {
    throw new Refusal('The report\'s script, dist/report/report.js, is missing. Run "npm run build".');
  }
}
