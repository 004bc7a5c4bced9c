import { hashBytes } from '@nx-debt/core';

// A segment is a checksum, a slot count, a hash table and the values. It is searched as it lies on disk,
// so opening one costs no parsing. A slot is the key's two halves, and the start and end of its value.
const CHECKSUM_BYTES = 16;
const HEADER_BYTES = CHECKSUM_BYTES + 4;
const SLOT_BYTES = 16;

export interface Segment {
  size: number;
  get(key: bigint): string | undefined;
  entries(): Generator<[bigint, string]>;
}

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The offset of the key's slot, or of the empty one where it belongs. */
function findSlot(view: DataView, slots: number, key: bigint): number {
  for (let slot = Number(key & 0x7fffffffn) % slots; ; slot = (slot + 1) % slots) {
    const at = HEADER_BYTES + slot * SLOT_BYTES;
    if (view.getUint32(at + 8) === 0 || view.getBigUint64(at) === key) return at;
  }
}

export function packSegment(entries: ReadonlyMap<bigint, string>): Buffer {
  const slots = Math.ceil(entries.size * 1.5) + 1;
  // A file's content and its stamp come one after the other, with one value, which is stored once.
  const values = [...entries.values()].filter((value, index, all) => value !== all[index - 1]);
  let end = HEADER_BYTES + slots * SLOT_BYTES;
  const bytes = Buffer.alloc(values.reduce((size, value) => size + Buffer.byteLength(value), end));
  const view = viewOf(bytes);
  view.setUint32(CHECKSUM_BYTES, slots);
  let start = end;
  let previous: string | undefined;
  entries.forEach((value, key) => {
    if (value !== previous) {
      start = end;
      end += bytes.write((previous = value), start);
    }
    const at = findSlot(view, slots, key);
    view.setBigUint64(at, key);
    view.setUint32(at + 8, start);
    view.setUint32(at + 12, end);
  });
  bytes.write(hashBytes(bytes.subarray(CHECKSUM_BYTES)), 0);
  return bytes;
}

/** Undefined if the bytes are damaged. */
export function openSegment(bytes: Buffer): Segment | undefined {
  const isWhole = bytes.toString('latin1', 0, CHECKSUM_BYTES) === hashBytes(bytes.subarray(CHECKSUM_BYTES));
  return isWhole ? segmentOf(bytes) : undefined;
}

export function segmentOf(bytes: Buffer): Segment {
  const view = viewOf(bytes);
  const slots = view.getUint32(CHECKSUM_BYTES);
  const valueAt = (at: number): string | undefined => {
    const start = view.getUint32(at + 8);
    return start === 0 ? undefined : bytes.toString('utf8', start, view.getUint32(at + 12));
  };
  return {
    size: bytes.length,
    get: (key) => valueAt(findSlot(view, slots, key)),
    *entries() {
      for (let at = HEADER_BYTES; at < HEADER_BYTES + slots * SLOT_BYTES; at += SLOT_BYTES) {
        const value = valueAt(at);
        if (value !== undefined) yield [view.getBigUint64(at), value];
      }
    },
  };
}
