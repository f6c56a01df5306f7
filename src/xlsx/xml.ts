import { posix } from "node:path";
import { SaxesParser } from "saxes";
import type { Refusal } from "../formula/refusal.js";
import type { Archive } from "./archive.js";
import { damaged } from "./file-kinds.js";

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** Elements are named without their namespace prefix. */
export interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is all the text since the last tag. */
  close?(name: string, text: string, attributes: Attributes): void;
}

const CHUNK_BYTES = 1 << 16;
const MAX_DEPTH = 256;

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

export const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** Files write a character that XML can't hold as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** Streams a part past a visitor. It builds no tree, which for a large sheet would take 50 times its size. */
export function visitPart(archive: Archive, part: string, visitor: Visitor): void {
  const bytes = archive.read(part);
  const decoder = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8");
  const parser = new SaxesParser({ position: false });
  let text = "";
  let depth = 0;
  const refuse = (): Refusal => damaged(`its part ${part} is not sound XML`);
  parser.on("error", () => {
    throw refuse();
  });
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw refuse();
    text = "";
    visitor.open?.(localName(name), attributes as Attributes);
  });
  parser.on("closetag", ({ name, attributes }) => {
    depth--;
    visitor.close?.(localName(name), text, attributes as Attributes);
    text = "";
  });
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    parser.write(decoder.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true }));
  }
  parser.close();
}

export interface Relation {
  readonly id: string;
  /** The last word of its type, such as "worksheet". */
  readonly type: string;
  readonly part: string;
}

/** The parts that a part links to. The package's own links are those of the part "". */
export function relationsOf(archive: Archive, part: string): Relation[] {
  const folder = posix.dirname(part);
  const list = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
  const relations: Relation[] = [];
  if (!archive.has(list)) return relations;
  visitPart(archive, list, {
    open(name, { Id = "", Type = "", Target = "" }) {
      if (name !== "Relationship") return;
      const linked = posix.resolve("/", folder, Target.replaceAll("\\", "/")).slice(1);
      relations.push({ id: Id, type: posix.basename(Type), part: linked });
    },
  });
  return relations;
}

/** Gathers the runs of one text, without the guide to its pronunciation that Japanese workbooks add. */
export class TextRuns {
  private text = "";
  private last = "";

  close(name: string, text: string): void {
    if (name === "t") this.text += this.last = text;
    else if (name === "rPh") this.text = this.text.slice(0, this.text.length - this.last.length);
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return unescaped(text);
  }
}
