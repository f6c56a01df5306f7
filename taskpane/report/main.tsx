import { createRoot } from "react-dom/client";
import { DATA_ID, ROOT_ID, type Report } from "../../src/picture/report-data.js";
import { ReportView } from "./report-view.js";

async function unpack(packed: string): Promise<Report> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

void unpack(document.getElementById(DATA_ID)!.textContent).then((report) => {
  document.title = `${report.book}: CGMIN report`;
  createRoot(document.getElementById(ROOT_ID)!).render(<ReportView report={report} />);
});
