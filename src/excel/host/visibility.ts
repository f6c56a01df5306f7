/** Set while the pane is hidden: resolves when it is shown. */
let hidden: { readonly shown: Promise<void>; readonly show: () => void } | null = null;

function setVisible(isVisible: boolean): void {
  if (isVisible) {
    hidden?.show();
    hidden = null;
  } else if (!hidden) {
    let show!: () => void;
    hidden = { shown: new Promise((resolve) => (show = resolve)), show };
  }
}

/** Starts to follow whether the user can see the pane. Excel also runs the page unseen, for the functions. */
export function watchVisibility(ready: object): void {
  // office.js reports this, though its typings leave it out. Without it, the pane had better be there.
  const { addin } = ready as { addin?: { visibilityMode?: string } | null };
  setVisible(addin?.visibilityMode !== "Hidden");
  // The pane may open before Excel has taken the listener, but then it is focused or pointed at.
  for (const sign of ["focus", "pointerover"]) addEventListener(sign, () => setVisible(true));
  Office.addin
    .onVisibilityModeChanged(({ visibilityMode }) => setVisible(visibilityMode !== "Hidden"))
    .catch(() => setVisible(true));
}

export const untilPaneIsVisible = (): Promise<void> => hidden?.shown ?? Promise.resolve();
