import type { ReactElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

/** Pixels per unit of the drawing, for a picture that stays sharp on a slide. */
const SHARPNESS = 3;

/** An SVG element as a PNG data URL. It is drawn apart from the page, and so in the light theme. */
export async function toPng(svg: ReactElement): Promise<string> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markupOf(svg))}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = SHARPNESS * image.width;
  canvas.height = SHARPNESS * image.height;
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}

function markupOf(svg: ReactElement): string {
  const holder = document.createElement("div");
  const root = createRoot(holder);
  flushSync(() => root.render(svg));
  const markup = new XMLSerializer().serializeToString(holder.firstChild!);
  root.unmount();
  // A label may hold control characters, which XML forbids.
  return markup.replace(/[\p{Cc}\p{Cs}]/gu, " ");
}

export function download(url: string, name: string): void {
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}
