/** Resolves when the user first sees the pane. Excel also loads the page unseen, to run the functions. */
export function whenPaneIsShown(ready: object): Promise<void> {
  // office.js reports this, though its typings leave it out. Without it, the pane had better be there.
  const { addin } = ready as { addin?: { visibilityMode?: string } | null };
  if (addin?.visibilityMode !== "Hidden") return Promise.resolve();
  return new Promise((resolve) => {
    // The pane may open before Excel has taken the listener, but then it is resized or pointed at.
    for (const sign of ["resize", "focus", "pointerover"])
      addEventListener(sign, () => resolve(), { once: true });
    Office.addin
      .onVisibilityModeChanged(({ visibilityMode }) => visibilityMode === "Taskpane" && resolve())
      .catch(() => resolve());
  });
}
