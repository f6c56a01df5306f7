// The shared runtime's entry: the functions at once, and the pane only when it is shown.
import { restoreInterrupted } from "../src/excel/recalculate/journal.js";
import { missingSupport } from "../src/excel/host/support.js";
import { untilPaneIsVisible, watchVisibility } from "../src/excel/host/visibility.js";
import "./functions.js";

const element = document.getElementById("pane")!;

function showNotice(text: string): void {
  const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: text });
  notice.setAttribute("role", "alert");
  element.replaceChildren(notice);
}

async function start(): Promise<void> {
  if (typeof Office === "undefined") {
    return showNotice("CGMIN couldn't fetch Office's library. Check the connection, and reload the add-in.");
  }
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
