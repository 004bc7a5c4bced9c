import xxhash, { type XXHashAPI } from 'xxhash-wasm';

/** Bytes are copied into WebAssembly's memory, which never shrinks, so they go in pieces. */
const PIECE_BYTES = 60 * 1024;

let loading: Promise<unknown> | undefined;
let api: XXHashAPI;

/** Must have resolved once in this thread before anything is hashed. */
export async function loadHasher(): Promise<void> {
  await (loading ??= xxhash().then((loaded) => (api = loaded)));
}

export const hashToBigInt = (text: string, seed?: bigint): bigint => api.h64(text, seed);

export const hashText = (text: string): string => api.h64ToString(text);

export function hashBytesToBigInt(bytes: Uint8Array, seed = 0n): bigint {
  if (bytes.length <= PIECE_BYTES) return api.h64Raw(bytes, seed);
  let hash = seed;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    hash = api.h64Raw(bytes.subarray(at, at + PIECE_BYTES), hash);
  return hash;
}

export const hashBytes = (bytes: Uint8Array): string =>
  hashBytesToBigInt(bytes).toString(16).padStart(16, '0');
