import { basename, resolve } from 'node:path';
import {
  type Check,
  type Churn,
  type CodeHost,
  type PageDetails,
  type Result,
  addTo,
  lastSet,
  projectLookup,
} from '@nx-debt/core';
import { askFields, askGit } from '../../git/ask-git';
import { treeSource } from '../../git/git-source';
import { type Repository, shallowCommits } from '../../git/repository';
import type { CheckOptions } from '../../options';
import { projectsOf } from '../../projects/manifests';
import type { Workspace } from '../../workspace/workspace';
import type { CheckInput } from '../check/build-check';
import { prepareCheck } from '../check/check';
import { readSources, sumLines } from './read-code';

type Options = CheckOptions & { result: Result; noCode?: boolean };

/** A URL or `user@host:path`. Credentials and the query match outside the groups, so they are never passed on. */
const REMOTE =
  /^(?:(?<scheme>[\w+]+):\/\/)?(?:[^/]*@)?(?<host>[\w-]+(?:\.[\w-]+)*)(?::(?<port>\d+)(?=\/))?[:/]\/?(?<path>(?:[\w.~-]+\/)*?[\w.~-]+?)(?:\.git)?\/?(?:[?#].*)?$/;

function kindOf(host: string, env: NodeJS.ProcessEnv): CodeHost['kind'] | undefined {
  // A name without a dot is an alias from the user's SSH config.
  if (!host.includes('.')) return undefined;
  if (/^github\.|\.ghe\.com$/.test(host) || env.GITHUB_SERVER_URL?.endsWith(`//${host}`)) return 'GitHub';
  return host.startsWith('gitlab.') || env.CI_SERVER_HOST === host ? 'GitLab' : undefined;
}

/** The repository that a remote's URL names; undefined for a local path, or any form that is not known to be safe. */
export function parseRemote(remote: string, env: NodeJS.ProcessEnv): PageDetails['repository'] {
  const { scheme = '', host: given, port, path = '' } = REMOTE.exec(remote)?.groups ?? {};
  if (!given) return undefined;
  const host = given
    .toLowerCase()
    .replace(/^(?:www\.|ssh\.|altssh\.)?(git(?:hub|lab)\.com)(?:-[\w-]+)?$/, '$1');
  const kind = kindOf(host, env);
  const name = path.slice(path.lastIndexOf('/') + 1);
  if (!kind) return { name };
  const isWeb = /^https?$/.test(scheme);
  return {
    name,
    host: { kind, url: `${isWeb ? scheme : 'https'}://${host}${isWeb && port ? `:${port}` : ''}/${path}` },
  };
}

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
  const unscored = result.kind === 'check' ? result.ignored : (result.hidden ?? []);
  return new Set([...result.files, ...unscored].map(({ path }) => path).filter(isChanged));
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

const DAYS = 90;

/** How often each file changed in the time before a commit, for the dashboard's "fix first". */
async function readChurn(repository: Repository, hash: string): Promise<Churn> {
  const time = Number(
    await askGit(repository, ['log', '-1', '--no-show-signature', '--format=%ct', hash, '--']),
  );
  const since = `--max-age=${Math.max(0, time - DAYS * 86_400)}`;
  // Where a shallow clone ends, a commit seems to create every file.
  const roots = shallowCommits(repository).length > 0 ? ['--min-parents=1'] : [];
  const args = [
    'log',
    '-z',
    '--format=',
    '--name-only',
    '--no-renames',
    '--relative',
    '--no-show-signature',
    since,
    ...roots,
    hash,
    '--',
  ];
  const commits = new Map<string, number>();
  for (const path of await askFields(repository, args)) if (path) addTo(commits, path, 1);
  return { days: DAYS, commits: Object.fromEntries(commits) };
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
