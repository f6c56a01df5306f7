// The shared runtime's entry: the functions at once, and the pane only when it is shown.
import { restoreInterrupted } from "../src/excel/recalculate/journal.js";
import { missingSupport, NO_OFFICE, startsInTime } from "../src/excel/host/support.js";
import { untilPaneIsVisible, watchVisibility } from "../src/excel/host/visibility.js";

const element = document.getElementById("pane")!;

function showNotice(text: string): void {
  const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: text });
  notice.setAttribute("role", "alert");
  element.replaceChildren(notice);
}

async function start(): Promise<void> {
  if (typeof Office === "undefined") return showNotice(NO_OFFICE);
  // It is in this script, but can't run without office.js, to which it hands the functions.
  await import(/* webpackMode: "eager" */ "./functions.js");
  // Office may yet start, and then the pane takes the notice's place.
  if (!(await startsInTime())) showNotice(NO_OFFICE);
  const ready = await Office.onReady();
  if (!ready.host) return showNotice("This page is the CGMIN add-in. It works only inside Excel.");
  const missing = missingSupport();
  if (missing) return showNotice(missing);

  // If this fails, the pane tries again when it opens, and says why.
  restoreInterrupted().catch(() => {});
  watchVisibility(ready);
  await untilPaneIsVisible();
  const { mount } = await import(/* webpackChunkName: "pane" */ "../taskpane/mount.js");
  mount(element);
}

start().catch(() => showNotice("CGMIN couldn't load its pane. Check the connection, and reload the add-in."));
