import { DebtError, messageOf } from '@nx-debt/core';
import { DEBT_FOLDER } from '../files';
import { type Repository, findRepository, shallowCommits } from './repository';
import { lookUp } from './revisions';
import { askGit, askHashes } from './ask-git';
import { readStatus } from './status';

/** A merge commit's parents take two, and most branches are short. Past the last, all history is fetched. */
const DEPTHS = [2, 32, 512];

/** The checkout of a CI job, which may hold a single commit. */
export interface Clone {
  head: string;
  /** As the commit names them, also where the clone is cut off there. */
  parents: string[];
  /** Gets a commit from `origin`, unless it is there. */
  fetchCommit(hash: string): Promise<string>;
  /** Brings a branch of `origin` up to date, and resolves to its commit. */
  fetchBranch(name: string): Promise<string>;
  /** Deepens a shallow clone until the merge bases of HEAD and a commit are certain, and resolves to them. */
  mergeBasesWith(hash: string): Promise<string[]>;
  /** Deepens a shallow clone until it has each commit from a base to HEAD. Resolves to whether it could. */
  fetchCommitsSince(base: string): Promise<boolean>;
  /** Whether a file of the workspace that git does not ignore has been written or deleted since the checkout. */
  isTouched(): Promise<boolean>;
}

/** How to sign in to a host, where the checkout has kept no credentials. */
export interface Login {
  server: string;
  /** The user's name and password, with a colon between them. */
  secret: string;
}

/** The login is in the environment of this clone's git commands alone, and is sent only to its server. */
async function signIn(repository: Repository, { server, secret }: Login): Promise<void> {
  // A host refuses a second header.
  if (await askGit(repository, ['config', '--get-urlmatch', 'http.extraheader', server])) return;
  const count = Number(repository.env.GIT_CONFIG_COUNT ?? 0);
  Object.assign(repository.env, {
    GIT_CONFIG_COUNT: String(count + 1),
    [`GIT_CONFIG_KEY_${count}`]: `http.${server}.extraheader`,
    [`GIT_CONFIG_VALUE_${count}`]: `Authorization: Basic ${Buffer.from(secret).toString('base64')}`,
  });
}

const isShallow = (repository: Repository): boolean => shallowCommits(repository).length > 0;

/** A depth would cut a full clone short, so only a shallow one gets it. */
async function fetch(repository: Repository, wanted: string[], depth?: number): Promise<void> {
  const hasLimit = depth !== undefined && isShallow(repository);
  const limit = hasLimit ? [depth === Infinity ? '--unshallow' : `--depth=${depth}`] : [];
  const options = ['--quiet', '--no-tags', '--no-recurse-submodules', ...limit];
  await askGit(repository, ['fetch', ...options, '--', 'origin', ...wanted]).catch((error: unknown) => {
    throw new DebtError(
      `This clone lacks the base's history, and cannot fetch it. On GitHub, give this step GITHUB_TOKEN or set \`fetch-depth: 0\`. On GitLab, set \`GIT_DEPTH: 0\`. ${messageOf(error)}`,
    );
  });
}

/** Undefined while a newer one may lie behind the commits at which the clone is cut off. */
async function certainBases(
  repository: Repository,
  head: string,
  other: string,
): Promise<string[] | undefined> {
  if (!(await lookUp(repository, `${other}^{commit}`))) return undefined;
  const bases = await askHashes(repository, ['merge-base', '--all', head, other]);
  if (bases.includes(other) || !isShallow(repository)) return bases;
  const apart = new Set(await askHashes(repository, ['rev-list', head, other, '--not', ...bases]));
  return shallowCommits(repository).some((hash) => apart.has(hash)) ? undefined : bases;
}

/** The commits at which a clone is cut off seem to have no parents. */
async function hasCommitsSince(repository: Repository, head: string, base: string): Promise<boolean> {
  if (!isShallow(repository)) return true;
  return (await askHashes(repository, ['rev-list', '--max-parents=0', head, '--not', base])).length === 0;
}

/** Fetches ever more history of two commits, until `ask` has an answer. */
async function deepenUntil<Answer>(
  repository: Repository,
  head: string,
  other: string,
  ask: (repository: Repository, head: string, other: string) => Promise<Answer>,
): Promise<Answer> {
  const [had] = await askHashes(repository, ['rev-list', '--count', '--first-parent', head]);
  for (const depth of [...DEPTHS.filter((it) => it > Number(had)), Infinity]) {
    const answer = await ask(repository, head, other);
    if (answer) return answer;
    // At the first depth, the other commit is most often a parent, which comes with HEAD.
    await fetch(repository, depth === DEPTHS[0] ? [head] : [head, other], depth);
  }
  return ask(repository, head, other);
}

export async function openClone(root: string, login?: Login): Promise<Clone> {
  const repository = findRepository(root);
  const head = repository && (await lookUp(repository, 'HEAD'));
  if (!repository || !head)
    throw new DebtError(`${root} is not a git checkout. The job must have git when it checks the code out.`);
  if (login) await signIn(repository, login);
  const [header = ''] = (await askGit(repository, ['cat-file', 'commit', head])).split('\n\n');
  return {
    head,
    parents: header.match(/(?<=^parent )\w+/gm) ?? [],
    async fetchCommit(hash) {
      if (!(await lookUp(repository, `${hash}^{commit}`))) await fetch(repository, [hash], 1);
      return hash;
    },
    async fetchBranch(name) {
      const ref = `refs/remotes/origin/${name}`;
      const known = await lookUp(repository, ref);
      await fetch(repository, [`+refs/heads/${name}:${ref}`], known ? undefined : 1).catch(
        (error: unknown) => {
          // A checkout with all branches may have dropped its credentials.
          if (!known) throw error;
        },
      );
      return (await lookUp(repository, ref)) as string;
    },
    mergeBasesWith: async (other) => (await deepenUntil(repository, head, other, certainBases)) ?? [],
    fetchCommitsSince: (base) => deepenUntil(repository, head, base, hasCommitsSince).catch(() => false),
    async isTouched() {
      const { hasChanges, unstaged } = await readStatus(repository);
      // A restored cache comes without the .gitignore of its folder.
      return hasChanges || [...unstaged.keys()].some((path) => !path.startsWith(`${DEBT_FOLDER}/`));
    },
  };
}

/** Where a workspace lies in its repository, and the branch that changes are merged into, as far as git knows. */
export async function describeRepository(root: string): Promise<{ prefix: string; defaultBranch?: string }> {
  const repository = findRepository(root);
  if (!repository) return { prefix: '' };
  const target = async (ref: string): Promise<string | undefined> =>
    /^refs\/(?:heads|remotes\/origin)\/(.+)/.exec(
      await askGit(repository, ['symbolic-ref', ref]).catch(() => ''),
    )?.[1];
  let defaultBranch = await target('refs/remotes/origin/HEAD');
  for (const name of ['main', 'master'])
    if (await lookUp(repository, `refs/heads/${name}`)) defaultBranch ??= name;
  return { prefix: repository.prefix, defaultBranch: defaultBranch ?? (await target('HEAD')) };
}
