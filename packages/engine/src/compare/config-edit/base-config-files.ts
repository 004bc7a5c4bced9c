import { execFileSync } from 'node:child_process';
import { join, relative, resolve } from 'node:path';
import { including } from '@nx-debt/core';
import type { Cache } from '../../cache/cache';
import { ConfigFiles } from '../../config/config-files';
import { isFile, pathFrom } from '../../files';
import type { Repository } from '../../git/repository';
import type { Source } from '../../source/source';

/** Configs and their local imports as the base has them. Installed packages and files that git ignores are today's. */
export class BaseConfigFiles extends ConfigFiles {
  readonly #root: string;
  readonly #base: Source;
  readonly #today: Source;

  constructor(repository: Repository, base: Source, today: Source, cache: Cache) {
    super(repository.root, cache);
    [this.#root, this.#base, this.#today] = [repository.root, base, today];
    this.fallback = (file) => {
      const path = this.label(file);
      const [entry, now] = [base.entries.get(path), today.entries.get(path)];
      if (!entry?.blob || (now?.onDisk && now.trustedStat && now.blob === entry.blob)) return undefined;
      const args = ['cat-file', 'blob', entry.blob];
      return () =>
        entry.bytes ??
        execFileSync('git', args, { cwd: repository.root, env: repository.env, maxBuffer: Infinity });
    };
  }

  override readonly isFile = (file: string): boolean => {
    const path = this.label(file);
    return this.#base.entries.has(path) || (!this.#today.entries.has(path) && isFile(file));
  };

  override async glob(pattern: string, folder: string): Promise<string[]> {
    const matches = including([pathFrom(this.#root, resolve(folder, pattern))]);
    const inBase = [...this.#base.entries.keys()]
      .filter(matches)
      .map((path) => relative(folder, join(this.#root, path)));
    const onDisk = (await super.glob(pattern, folder)).filter((path) => this.isFile(resolve(folder, path)));
    return [...new Set([...inBase.map((path) => path.replaceAll('\\', '/')), ...onDisk])];
  }
}
