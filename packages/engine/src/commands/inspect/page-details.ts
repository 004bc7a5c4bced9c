import { basename, resolve } from 'node:path';
import { type Check, type PageDetails, type Result, lastSet, projectLookup } from '@nx-debt/core';
import type { CheckInput } from '../check/build-check';
import { prepareCheck } from '../check/check';
import { askGit } from '../../git/ask-git';
import type { CheckOptions } from '../../options';
import { treeSource } from '../../git/git-source';
import { projectsOf } from '../../projects/manifests';
import type { Workspace } from '../../workspace/workspace';
import { readChurn } from './churn';
import { parseRemote } from './parse-remote';
import { readSources, sumLines } from './read-code';

type Options = CheckOptions & { result: Result; noCode?: boolean };

/** As the remote `origin` names it, or else the first remote, or else its folder. */
async function nameRepository({ root, repository }: Workspace): Promise<PageDetails['repository']> {
  const remotes = repository ? await askGit(repository, ['remote', '--verbose']) : '';
  const [, url = ''] = /^origin\t(\S+) \(fetch\)/m.exec(remotes) ?? /\t(\S+) \(fetch\)/.exec(remotes) ?? [];
  const top = resolve(root, (repository?.prefix ?? '').replace(/[^/]+/g, '..'));
  return parseRemote(url, process.env) ?? { name: basename(top) };
}

async function findUncommitted(
  { repository, workTree }: Workspace,
  result: Result,
): Promise<Set<string> | undefined> {
  const isCommit =
    result.kind === 'walk' ||
    (result.kind === 'compare' && !['work tree', 'index'].includes(result.head.ref));
  if (isCommit || !repository || !workTree.revision?.dirty) return undefined;
  const { entries } = await treeSource(repository, workTree.revision.hash);
  const isChanged = (path: string): boolean =>
    !entries.has(path) || entries.get(path)?.blob !== workTree.entries.get(path)?.blob;
  return new Set([...result.files, ...result.ignored].map(({ path }) => path).filter(isChanged));
}

/** The files that a check, or the newest revision of a walk, was made of. */
async function inputOf(workspace: Workspace, options: Options): Promise<CheckInput> {
  const { repository } = workspace;
  const input = await prepareCheck(workspace, options);
  const hash = options.result.kind === 'walk' ? options.result.latest.revision?.hash : undefined;
  if (!hash || !repository) return input;
  const source = await treeSource(repository, hash);
  return { ...input, source, projects: await projectsOf(workspace, source) };
}

async function readCode(
  workspace: Workspace,
  options: Options,
  check: Check,
  hidesCode: boolean,
): Promise<PageDetails> {
  const { source, projects, filter } = await inputOf(workspace, options);
  const projectOf = projectLookup(projects);
  const [shown, skipped] = [
    new Set(check.projects.map(({ name }) => name)),
    new Set(check.skipped.map(({ path }) => path)),
  ];
  const scanned = [...source.entries.values()].filter(
    ({ path }) =>
      workspace.ruleset.covers(path) && filter(path) && shown.has(projectOf(path)) && !skipped.has(path),
  );
  return {
    sources: hidesCode ? undefined : await readSources(workspace, check, source.entries),
    // One project gets no view of its own.
    lines: shown.size > 1 ? await sumLines(workspace, scanned, projectOf) : undefined,
  };
}

/** Reads what the dashboard shows beside `options.result`. The other options are those that gave that result. */
export async function readPageDetails(workspace: Workspace, options: Options): Promise<PageDetails> {
  const { result } = options;
  const isShown = lastSet(workspace.ruleset.root.layer, ({ dashboard }) => dashboard?.code);
  const hidesCode = [isShown, options.code !== false, !options.noCode].includes(false);
  const check = result.kind === 'compare' ? undefined : result.kind === 'walk' ? result.latest : result;
  const [repository, uncommitted, churn, code] = await Promise.all([
    nameRepository(workspace),
    findUncommitted(workspace, result),
    workspace.repository && check?.revision
      ? readChurn(workspace.repository, check.revision.hash)
      : undefined,
    check && readCode(workspace, options, check, hidesCode),
  ]);
  return { repository, uncommitted, churn, hidesCode, ...code };
}
