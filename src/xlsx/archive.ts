import { gunzipSync } from "node:zlib";
import { Refusal } from "../formula/refusal.js";
import { damaged } from "./file-kinds.js";

export const MAX_UNZIPPED_BYTES = 200_000_000;

export function tooLarge(): Refusal {
  return new Refusal(
    `The workbook is too large: it is more than ${MAX_UNZIPPED_BYTES / 1e6} MB unzipped. ` +
      "Save a copy without the sheets that the model doesn't use.",
  );
}

interface Entry {
  readonly isEncrypted: boolean;
  readonly isStored: boolean;
  readonly checksum: Buffer;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const END_MARK = Buffer.from("PK\x05\x06", "latin1");
const ENTRY_MARK = 0x02014b50;
/** Stands for a number that is written elsewhere in 64 bits. */
const ELSEWHERE = 0xffffffff;
const GZIP_HEADER = Buffer.from("1f8b0800000000000003", "hex");

const long = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

function directoryStart(bytes: Buffer): number {
  const end = bytes.lastIndexOf(END_MARK);
  if (end < 0 || end + 22 > bytes.length) {
    throw new Refusal("The file is truncated: its end is missing. Copy, download or save it again.");
  }
  const start = bytes.readUInt32LE(end + 16);
  return start === ELSEWHERE ? long(bytes, long(bytes, end - 12) + 48) : start;
}

function readEntry(header: Buffer, extra: Buffer): Entry {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  const [size, packedSize, offset] = [24, 20, 42].map((place) =>
    header.readUInt32LE(place) === ELSEWHERE ? long(extra, (at += 8)) : header.readUInt32LE(place),
  );
  const kind = { isEncrypted: (header[8] & 1) === 1, isStored: header[10] === 0 };
  return { ...kind, checksum: header.subarray(16, 20), size, packedSize, offset };
}

function readDirectory(bytes: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (let at = directoryStart(bytes); bytes.readUInt32LE(at) === ENTRY_MARK;) {
    const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    const name = bytes.toString("utf8", at + 46, nameEnd).replaceAll("\\", "/");
    entries.set(
      name.toLowerCase(),
      readEntry(bytes.subarray(at, at + 46), bytes.subarray(nameEnd, extraEnd)),
    );
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  return entries;
}

/** A zip archive. It never inflates a part past the size declared for it, so the limit holds even if sizes lie. */
export class Archive {
  private readonly entries: Map<string, Entry>;
  private bytesRead = 0;

  constructor(private readonly bytes: Buffer) {
    try {
      this.entries = readDirectory(bytes);
    } catch (error) {
      throw error instanceof RangeError ? damaged("its list of parts can't be read") : error;
    }
    const entries = [...this.entries.values()];
    if (entries.reduce((total, { size }) => total + size, 0) > MAX_UNZIPPED_BYTES) throw tooLarge();
    if (entries.some(({ isEncrypted }) => isEncrypted)) {
      throw new Refusal(
        "The file is a password-protected archive. Unzip it, and give the workbook that is in it.",
      );
    }
  }

  has(part: string): boolean {
    return this.entries.has(part.toLowerCase());
  }

  read(part: string): Buffer {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw damaged(`its part ${part} is missing`);
    // Many sheets may name one part, so the declared total is not enough.
    if ((this.bytesRead += entry.isStored ? entry.packedSize : entry.size) > MAX_UNZIPPED_BYTES)
      throw tooLarge();
    try {
      return this.unpack(entry);
    } catch (error) {
      const overran = (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
      throw damaged(
        `its part ${part} ${overran ? "is larger unzipped than the file says" : "can't be unzipped"}`,
      );
    }
  }

  private unpack({ offset, packedSize, size, isStored, checksum }: Entry): Buffer {
    const start = offset + 30 + this.bytes.readUInt16LE(offset + 26) + this.bytes.readUInt16LE(offset + 28);
    const packed = this.bytes.subarray(start, start + packedSize);
    if (isStored) return packed;
    // Dressed as gzip, so that zlib verifies the checksum and the size.
    const length = Buffer.alloc(4);
    length.writeUInt32LE(size);
    const limits = { maxOutputLength: size + 1, chunkSize: size + 64 };
    return gunzipSync(Buffer.concat([GZIP_HEADER, packed, checksum, length]), limits);
  }
}
