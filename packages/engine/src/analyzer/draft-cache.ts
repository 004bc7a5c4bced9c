import { Cache } from '../cache';

type Values = Map<string | bigint, string>;

/**
 * Stands in front of the cache while there are unsaved texts, which change with each key. It keeps what the last
 * call used, so a text is scanned once however often it is asked for, and nothing piles up in memory or on disk.
 */
export class DraftCache extends Cache {
  readonly saved: Cache;
  readonly #used: Values = new Map();
  readonly #usedBefore: Values | undefined;

  constructor(saved: Cache, previous?: DraftCache) {
    super('', undefined);
    this.saved = saved;
    if (previous && previous.saved === saved) this.#usedBefore = previous.#used;
  }

  override get isEmpty(): boolean {
    return false;
  }

  override get(key: string | bigint): string | undefined {
    const value = this.#used.get(key) ?? this.#usedBefore?.get(key);
    if (value !== undefined) this.#used.set(key, value);
    return value ?? this.saved.get(key);
  }

  override set(key: string | bigint, value: string): void {
    this.#used.set(key, value);
  }
}
