import {
  type Candidate,
  byText,
  decode,
  findRenames,
  hashBytes,
  isConfigPath,
  languageOf,
  stemOf,
} from '@nx-debt/core';
import { readEntries } from '../source/read-entries';
import type { Entry, Source } from '../source/source';
import type { Workspace } from '../workspace/workspace';

/** One version of a changed file. Its text is null if it is binary or skipped. */
export interface Side extends Candidate {
  entry: Entry;
  skipped?: string;
}

export interface FileChange {
  before?: Side;
  after?: Side;
}

export const isConfigFile = ({ configFiles }: Workspace, path: string): boolean =>
  isConfigPath(path) || configFiles.has(path);

/** The covered paths, the configs, and the others that code may have moved from or to. */
function pathsToRead(workspace: Workspace, paths: Set<string>): string[] {
  const covered = [...paths].filter(workspace.ruleset.covers);
  const [languages, stems] = [new Set(covered.map(languageOf)), new Set(covered.map(stemOf))];
  return [...paths].filter(
    (path) => languages.has(languageOf(path)) || stems.has(stemOf(path)) || isConfigFile(workspace, path),
  );
}

async function readSides(workspace: Workspace, entries: Entry[]): Promise<Map<Entry, Side>> {
  const sides = new Map<Entry, Side>();
  const readings = entries.map((entry) => ({
    entry,
    maxBytes: workspace.ruleset.scopeOf(entry.path).limits.maxFileBytes,
  }));
  for await (const group of readEntries(workspace, readings)) {
    for (const [{ entry }, content] of group) {
      const { path } = entry;
      if (Buffer.isBuffer(content))
        sides.set(entry, {
          path,
          entry: { path, bytes: content },
          text: decode(content),
          hash: hashBytes(content),
        });
      else if (content)
        sides.set(entry, { path, entry, text: null, hash: entry.blob ?? path, skipped: content.skipped });
    }
  }
  return sides;
}

const isSame = ({ before, after }: FileChange): boolean =>
  before?.hash === after?.hash || (typeof before?.text === 'string' && before.text === after?.text);

/** The changed files with their contents, by path and with renames joined. Those in `anyway` are kept even if equal. */
export async function readChanges(
  workspace: Workspace,
  { base, head, differing }: { base: Source; head: Source; differing: Set<string> },
  anyway: Set<string> = new Set(),
): Promise<FileChange[]> {
  const paths = [...new Set([...pathsToRead(workspace, differing), ...anyway])].sort(byText);
  const sides = await readSides(
    workspace,
    paths.flatMap((path) => [base, head].flatMap(({ entries }) => entries.get(path) ?? [])),
  );
  const sideOf = ({ entries }: Source, path: string): Side | undefined =>
    sides.get(entries.get(path) as Entry);

  const changes = new Map<string, FileChange>();
  for (const path of paths) {
    const change = { before: sideOf(base, path), after: sideOf(head, path) };
    if (!isSame(change) || (anyway.has(path) && change.after)) changes.set(path, change);
  }
  const onlyIn = (side: keyof FileChange): Side[] =>
    [...changes.values()].flatMap((it) => (it.before && it.after ? [] : (it[side] ?? [])));
  for (const [path, previous] of findRenames(onlyIn('before'), onlyIn('after'))) {
    (changes.get(path) as FileChange).before = changes.get(previous)?.before;
    changes.delete(previous);
  }
  return [...changes.values()];
}
