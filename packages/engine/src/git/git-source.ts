import { DebtError } from '@nx-debt/core';
import { linkAttributes } from './attributes';
import { isExecutableMode, isFileMode, toTracked } from './read-index';
import type { Repository } from './repository';
import { askGit } from './ask-git';
import { gitFields } from './stream-git';
import { type Entry, INDEX, type Source, type Tracked } from './source';

/** The workspace as a commit or a tree has it. */
export async function treeSource(repository: Repository, hash: string): Promise<Source> {
  const entries = new Map<string, Entry>();
  const irregular: Tracked[] = [];
  const output = await askGit(repository, ['ls-tree', '-r', '-z', hash]);
  for (let at = 0, end; (end = output.indexOf('\0', at)) !== -1; at = end + 1) {
    const tab = output.indexOf('\t', at);
    const path = output.slice(tab + 1, end);
    if (isFileMode(output, at))
      entries.set(path, {
        path,
        blob: output.slice(at + '100644 blob '.length, tab),
        isExecutable: isExecutableMode(output, at),
      });
    else irregular.push(toTracked(output.slice(at, end)));
  }
  linkAttributes(entries.values());
  return { entries, isWorkTree: false, gitTree: hash, irregular };
}

/** The workspace as it would be committed now. */
export async function indexSource(repository: Repository): Promise<Source> {
  const [lines, promised] = await Promise.all([
    gitFields(repository, ['ls-files', '-z', '--stage']),
    // `git add -N` leaves an empty entry in the index that no commit will have.
    gitFields(repository, ['diff-files', '-z', '--relative', '--name-only', '--diff-filter=A']),
  ]);
  const entries = new Map<string, Entry>();
  for (const line of lines) {
    const tab = line.indexOf('\t');
    const path = line.slice(tab + 1);
    if (line[tab - 1] !== '0')
      throw new DebtError(`${path} has a merge conflict. Resolve it and stage the file first.`);
    if (isFileMode(line))
      entries.set(path, {
        path,
        blob: line.slice('100644 '.length, tab - 2),
        isExecutable: isExecutableMode(line),
      });
  }
  linkAttributes(entries.values());
  for (const path of promised) entries.delete(path);
  return { entries, isWorkTree: false, gitTree: INDEX };
}
