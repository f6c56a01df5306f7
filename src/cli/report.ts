import { readFile, writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { UNINTERRUPTED } from "../formula/pace.js";
import { Refusal } from "../formula/refusal.js";
import type { Run } from "../model/result/answer.js";
import { sampleField, type Field } from "../picture/old-field.js";
import { firstLens } from "../picture/lens.js";
import { DATA_ID, ROOT_ID, type Report, type ReportedProblem } from "../picture/old-report-data.js";
import { followRegion } from "../picture/view.js";

interface Problem {
  readonly title: string;
  readonly run: Run;
}

/** Characters of JSON for steps and contours. Problems that come after it is spent keep only their answers. */
const ROOM = 8_000_000;
/** What one problem's contours may take: a slow model gets coarser ones. */
const MOST_FIELDS = 120;
const SAMPLING_MILLISECONDS = 3000;

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src blob: data:";

/** Writes one self-contained page that shows each recorded run as the task pane does. */
export async function writeReport(path: string, problems: readonly Problem[], book: string): Promise<void> {
  const script = await readScript();
  await writeFile(path, pageOf(await reportOf(problems, book), script));
}

export async function reportOf(problems: readonly Problem[], book: string, room = ROOM): Promise<Report> {
  const reported: ReportedProblem[] = [];
  for (const { title, run } of problems) {
    const { sense, answer, objectiveLabel, faultCell } = run;
    const history = room > 0 ? run.history : null;
    const fields = history ? await fieldsOf(run) : {};
    room -= JSON.stringify([history, fields]).length;
    const abridged = !history && Boolean(run.history?.steps.length);
    reported.push({ title, run: { sense, answer, objectiveLabel, faultCell, history }, abridged, fields });
  }
  return { book, problems: reported };
}

async function fieldsOf({ history, spotAt }: Run): Promise<Record<number, Field>> {
  const fields: Record<number, Field> = {};
  if (!history?.steps.length || !spotAt) return fields;
  const lens = firstLens(history);
  const views = followRegion(history.steps, lens.inputs);
  const firsts = [...views.keys()].filter((at) => views[at] !== views[at - 1]).slice(0, MOST_FIELDS);
  const shared = { history, spotAt, lens, finest: 33, milliseconds: SAMPLING_MILLISECONDS / firsts.length };
  for (const at of firsts) {
    const field = await sampleField(
      { ...shared, view: views[at], anchor: history.steps[at].point },
      UNINTERRUPTED,
    );
    if (field) fields[at] = field;
  }
  return fields;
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
