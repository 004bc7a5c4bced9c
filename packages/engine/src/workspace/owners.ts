import { join } from 'node:path';
import {
  CODEOWNERS_PATHS,
  DebtError,
  UNOWNED,
  didYouMean,
  inFolder,
  isSameOwner,
  parseCodeowners,
  toList,
} from '@nx-debt/core';
import { isFile, readText } from '../files';
import { readTexts } from '../git/read-entries';
import type { Workspace } from './workspace';

/** Undefined without a CODEOWNERS file. */
export type OwnersOf = (path: string) => string[] | undefined;

async function readCodeowners(
  workspace: Workspace,
  top: string,
  paths: readonly string[],
): Promise<string | undefined> {
  for (const path of paths) {
    // In a sparse checkout it may be in git alone.
    const entry = top === workspace.root ? workspace.workTree.entries.get(path) : undefined;
    if (entry) return (await readTexts(workspace, [entry])).get(entry);
    if (isFile(join(top, path))) return readText(join(top, path));
  }
  return undefined;
}

/** A misspelt owner would have no files, and so would pass every gate. */
function assertOwners(wanted: string[], text: string | undefined): void {
  if (wanted.length > 0 && text === undefined) {
    throw new DebtError(
      `--owner needs a CODEOWNERS file. It is looked for as ${CODEOWNERS_PATHS.join(', ')}.`,
    );
  }
  const known = [UNOWNED, ...(text?.match(/\S*@\S+/g) ?? [])];
  const unknown = wanted.find((name) => !known.some((owner) => isSameOwner(owner, name)));
  if (unknown !== undefined)
    throw new DebtError(`CODEOWNERS names no owner "${unknown}".${didYouMean(unknown, known)}`);
}

export async function loadOwners(workspace: Workspace): Promise<OwnersOf> {
  const { top, prefix } = workspace.repository ?? { top: workspace.root, prefix: '' };
  const onGitLab = isFile(join(top, '.gitlab-ci.yml')) || isFile(join(top, '.gitlab/CODEOWNERS'));
  const [gitHubOnly, ...others] = CODEOWNERS_PATHS as [string, ...string[]];
  const text = await readCodeowners(workspace, top, onGitLab ? [...others, gitHubOnly] : CODEOWNERS_PATHS);
  assertOwners(toList(workspace.options.owner), text);
  if (text === undefined) return () => undefined;
  const ownersOf = parseCodeowners(text, onGitLab);
  return (path) => ownersOf(inFolder(prefix, path));
}
