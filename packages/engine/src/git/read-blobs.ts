import { join } from 'node:path';
import { DebtError, messageOf } from '@nx-debt/core';
import { readText } from '../files';
import type { Repository } from './repository';
import { askGit } from './ask-git';
import { asLines, streamGit } from './stream-git';

/** A blob's bytes; its size alone if it is over the limit; undefined if this clone lacks it. */
export type Blob = Buffer | number | undefined;

/** Left to itself, git would fetch the blobs that a partial clone lacks with one connection each. */
export async function fetchMissing(repository: Repository, ids: string[]): Promise<void> {
  const config = readText(join(repository.commonDir, 'config')) ?? '';
  const remote = /\[remote "([^"]+)"\][^[]*promisor\s*=\s*true/.exec(config)?.[1];
  if (remote === undefined) return;
  const listing = ['rev-list', '--objects', '--missing=allow-any', '--ignore-missing', '--stdin'];
  const present = new Set((await askGit(repository, listing, asLines(ids))).match(/^\w+/gm));
  const missing = [...new Set(ids)].filter((id) => !present.has(id));
  if (missing.length === 0) return;
  const quietly = ['--no-tags', '--no-write-fetch-head', '--no-auto-gc', '--recurse-submodules=no'];
  const fetch = [
    '-c',
    'fetch.negotiationAlgorithm=noop',
    'fetch',
    ...quietly,
    '--filter=blob:none',
    '--stdin',
  ];
  await askGit(repository, [...fetch, '--', remote], asLines(missing)).catch((error: unknown) => {
    throw new DebtError(
      `This partial clone lacks ${missing.length} of the file versions needed, and they could not be fetched from ${remote}. Give it access to the remote, or clone without --filter.\n${messageOf(error)}`,
    );
  });
}

/** Reads blobs in order through one `git cat-file`, a few at a time. */
export async function* readBlobs(
  repository: Repository,
  wanted: { id: string; maxBytes: number }[],
): AsyncGenerator<Blob[]> {
  if (wanted.length === 0) return;
  const ids = wanted.map(({ id }) => id);
  await fetchMissing(repository, ids);
  let next = 0;
  let header = '';
  // `left` counts the newline after the content too.
  let body: { bytes?: Buffer; size: number; left: number } | undefined;
  for await (const chunk of streamGit(repository, ['cat-file', '--batch', '--buffer'], asLines(ids))) {
    const blobs: Blob[] = [];
    for (let at = 0; at < chunk.length;) {
      if (body) {
        const taken = Math.min(body.left, chunk.length - at);
        if (body.bytes && body.left > 1) chunk.copy(body.bytes, body.size + 1 - body.left, at, at + taken);
        at += taken;
        if ((body.left -= taken) > 0) continue;
        blobs.push(body.bytes ?? body.size);
        body = undefined;
        continue;
      }
      const end = chunk.indexOf(10, at);
      header += chunk.toString('latin1', at, end === -1 ? chunk.length : end);
      if (end === -1) break;
      const size = Number(header.split(' ')[2]);
      const fits = size <= (wanted[next++]?.maxBytes ?? 0);
      [header, at] = ['', end + 1];
      if (Number.isNaN(size)) blobs.push(undefined);
      else if (fits && at + size < chunk.length) blobs.push(chunk.subarray(at, (at += size + 1) - 1));
      else body = { bytes: fits ? Buffer.allocUnsafe(size) : undefined, size, left: size + 1 };
    }
    yield blobs;
  }
}
