// The page's policy can't name a file without knowing its host, so it allows requests to the host as a whole.
// Policies add up, and this second one leaves just the WebAssembly file.
document.head.append(
  Object.assign(document.createElement("meta"), {
    httpEquiv: "Content-Security-Policy",
    content: `connect-src ${new URL("highs/runtime", import.meta.url).href}`,
  }),
);
