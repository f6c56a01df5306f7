const MARGIN = 12;
/** Pixels per CSS pixel, for a picture that stays sharp on a slide. */
const SHARPNESS = 3;

/** A picture as a PNG data URL, on its background and with a margin. */
export async function toPng(svg: SVGSVGElement, background: string): Promise<string> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markupOf(svg))}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = SHARPNESS * (image.width + 2 * MARGIN);
  canvas.height = SHARPNESS * (image.height + 2 * MARGIN);
  const pen = canvas.getContext("2d")!;
  pen.fillStyle = background;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(SHARPNESS, SHARPNESS);
  pen.drawImage(image, MARGIN, MARGIN);
  return canvas.toDataURL("image/png");
}

/** A label may hold control characters, which XML forbids. */
const markupOf = (svg: SVGSVGElement) =>
  new XMLSerializer().serializeToString(svg).replace(/[\p{Cc}\p{Cs}]/gu, " ");

export function download(url: string, name: string): void {
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}
