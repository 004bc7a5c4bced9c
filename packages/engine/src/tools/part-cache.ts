import { hashText } from '@nx-debt/core';
import type { Cache } from '../cache';

/** What shards carry: values by the hashes of their keys. */
export type StoredParts = Record<string, string>;

/** The results of parts. Shards are a second place to look; a stale one is never asked for, since its keys are others. */
export class PartCache {
  /** All that was read or written, by the path of its part. Kept only for a caller that sets it. */
  used?: Map<string, StoredParts>;
  readonly #cache: Cache;
  readonly #loadShards: () => StoredParts[];
  #inShards?: Map<string, string>;

  constructor(cache: Cache, loadShards: () => StoredParts[]) {
    this.#cache = cache;
    this.#loadShards = loadShards;
  }

  get(key: string, path: string): string | undefined {
    const value = this.#cache.get(key);
    if (value !== undefined) return this.#use(key, value, path);
    this.#inShards ??= new Map(this.#loadShards().flatMap((parts) => Object.entries(parts)));
    const stored = this.#inShards.size > 0 ? this.#inShards.get(storedKey(key)) : undefined;
    if (stored !== undefined) this.set(key, stored, path);
    return stored;
  }

  set(key: string, value: string, path: string): void {
    this.#cache.set(key, this.#use(key, value, path));
  }

  #use(key: string, value: string, path: string): string {
    this.used?.set(path, Object.assign(this.used.get(path) ?? {}, { [storedKey(key)]: value }));
    return value;
  }
}

/** Another build of nx-debt may store other values. */
const storedKey = (key: string): string => hashText(NX_DEBT_BUILD + key);
