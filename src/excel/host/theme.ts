/** Excel sends no event when its theme changes. */
const POLL_MILLISECONDS = 1000;

/** Whether Office's theme is dark or, where Office doesn't say, the system's. */
export function isDark(): boolean {
  const background = Office.context.officeTheme?.bodyBackgroundColor ?? "";
  const channels = /^#(\w\w)(\w\w)(\w\w)$/.exec(background)?.slice(1);
  if (!channels) return matchMedia("(prefers-color-scheme: dark)").matches;
  return channels.reduce((sum, channel) => sum + parseInt(channel, 16), 0) < 3 * 128;
}

export function followTheme(listener: (dark: boolean) => void): () => void {
  let dark = isDark();
  const timer = setInterval(() => {
    if (isDark() !== dark) listener((dark = !dark));
  }, POLL_MILLISECONDS);
  return () => clearInterval(timer);
}
