import xxhash, { type XXHashAPI } from 'xxhash-wasm';

let loading: Promise<unknown> | undefined;
let api: XXHashAPI;

/** Must have resolved once in this thread before anything is hashed. */
export async function loadHasher(): Promise<void> {
  await (loading ??= xxhash().then((loaded) => (api = loaded)));
}

export const hashToBigInt = (text: string): bigint => api.h64(text);

export const hashText = (text: string): string => api.h64ToString(text);

export const hashBytes = (bytes: Uint8Array): string => api.h64Raw(bytes).toString(16).padStart(16, '0');
