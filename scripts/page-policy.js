export const OFFICE_JS = "https://appsforoffice.microsoft.com/lib/1/hosted/office.js";

/** Microsoft serves office.js from both, and the one may send the page on to the other. */
const OFFICE_HOSTS = `${new URL(OFFICE_JS).origin} https://officeapis.public.onecdn.static.microsoft`;

/** Some releases of office.js fetch Microsoft's Ajax library when they run in Excel on the web. */
const MICROSOFT_AJAX = "https://ajax.aspnetcdn.com/ajax/3.5/MicrosoftAjax.js";

/** The page and its Workers run only their own scripts and Microsoft's, and may connect to no other host. */
export function contentSecurityPolicy(liveReload = false) {
  return [
    "default-src 'none'",
    `script-src 'self' 'wasm-unsafe-eval' ${OFFICE_HOSTS} ${MICROSOFT_AJAX}`,
    // A Worker inherits this policy only if it starts from a blob.
    "worker-src blob:",
    // In a web host that it doesn't know, office.js checks the host through a hidden frame.
    `frame-src ${OFFICE_HOSTS}`,
    // Fluent UI and office.js both insert style elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
    // For HiGHS's WebAssembly. src/excel/worker/policy.ts narrows this to that one file.
    `connect-src 'self'${liveReload ? " wss://localhost:3000" : ""}`,
  ].join("; ");
}
