import {
  type Candidate,
  type Ruleset,
  byText,
  decode,
  familyOf,
  findRenames,
  hashBytes,
  readsTextAt,
  stemOf,
} from '@nx-debt/core';
import { type Content, readEntries } from '../git/read-entries';
import type { Entry, Source } from '../git/source';
import type { Workspace } from '../workspace/workspace';
import type { ChangeSources } from './change-sources';

/** One version of a changed file. Its text is null if it is binary or skipped. */
export interface FileSide extends Candidate {
  entry: Entry;
  skipped?: string;
}

export interface FileContents {
  before?: FileSide;
  after?: FileSide;
}

/** The covered paths, and the others that code may have moved from or to. */
function pathsToRead(rulesets: Ruleset[], paths: Set<string>): string[] {
  const covered = [...paths].filter((path) => rulesets.some((it) => it.covers(path)));
  const families = new Set(covered.map(familyOf));
  const stems = new Set(covered.map(stemOf));
  return [...paths].filter((path) => families.has(familyOf(path)) || stems.has(stemOf(path)));
}

/** The files that were last read from a base. An editor compares with one base at every key. */
const lastRead = new WeakMap<Source, Map<Entry, FileSide>>();

function toSide(entry: Entry, content: NonNullable<Content>): FileSide {
  const { path, isUnsaved } = entry;
  if (!Buffer.isBuffer(content))
    return { path, entry, text: null, hash: entry.blob ?? path, skipped: content.skipped };
  return {
    path,
    entry: { path, bytes: content, isUnsaved },
    text: decode(content),
    hash: hashBytes(content),
  };
}

async function readSides(
  workspace: Workspace,
  { base, head }: ChangeSources,
  rulesets: Ruleset[],
  paths: string[],
): Promise<Map<Entry, FileSide>> {
  const [olds, news] = [base, head].map(({ entries }) =>
    paths.flatMap((path) => entries.get(path) ?? []),
  ) as [Entry[], Entry[]];
  const maxBytesOf = ({ path }: Entry): number =>
    Math.max(...rulesets.map((it) => it.scopeOf(path).limits.maxFileBytes));
  const sides = new Map<Entry, FileSide>();
  for (const entry of olds) {
    const side = lastRead.get(base)?.get(entry);
    if (side?.entry.bytes && !side.skipped && side.entry.bytes.length <= maxBytesOf(entry))
      sides.set(entry, side);
  }
  const readings = [...olds.filter((it) => !sides.has(it)), ...news].map((entry) => ({
    entry,
    maxBytes: maxBytesOf(entry),
  }));
  const needsText = (path: string): boolean => rulesets.some((it) => readsTextAt(it, path));
  for await (const group of readEntries(workspace, readings, { needsText })) {
    for (const [{ entry }, content] of group) if (content) sides.set(entry, toSide(entry, content));
  }
  lastRead.set(base, sides);
  return sides;
}

const isSame = ({ before, after }: FileContents): boolean =>
  before?.hash === after?.hash || (typeof before?.text === 'string' && before.text === after?.text);

/** The changed files with their contents, by path and with renames joined. Those in `evenIfEqual` are kept even if equal. */
export async function readChanges(
  workspace: Workspace,
  { base, head, differing }: ChangeSources,
  rulesets = [workspace.ruleset],
  evenIfEqual: Set<string> = new Set(),
): Promise<FileContents[]> {
  const paths = [...new Set([...pathsToRead(rulesets, differing), ...evenIfEqual])].sort(byText);
  const sides = await readSides(workspace, { base, head, differing }, rulesets, paths);
  const sideOf = ({ entries }: Source, path: string): FileSide | undefined =>
    sides.get(entries.get(path) as Entry);

  const changes = new Map<string, FileContents>();
  for (const path of paths) {
    const change = { before: sideOf(base, path), after: sideOf(head, path) };
    if (!isSame(change) || (evenIfEqual.has(path) && change.after)) changes.set(path, change);
  }
  const onlyIn = (side: keyof FileContents): FileSide[] =>
    [...changes.values()].flatMap((it) => (it.before && it.after ? [] : (it[side] ?? [])));
  for (const [path, previous] of findRenames(onlyIn('before'), onlyIn('after'))) {
    (changes.get(path) as FileContents).before = changes.get(previous)?.before;
    changes.delete(previous);
  }
  return [...changes.values()];
}
