// Git keeps the user's settings for access, such as credentials and safe.directory. None may change an answer.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Repository } from './repository';

const FIXED_CONFIG = [
  'color.ui=false',
  'core.quotePath=false',
  // Git is to notice a change of ctime.
  'core.trustCtime=true',
  'core.checkStat=default',
  'diff.algorithm=histogram',
  'diff.ignoreSubmodules=none',
  'i18n.logOutputEncoding=UTF-8',
  'log.showRoot=true',
  'log.showSignature=false',
  'merge.conflictStyle=merge',
  'merge.directoryRenames=conflict',
  'merge.renames=true',
];

/** A hook sets these for a command that runs at the top, and the workspace may lie below it. */
const PLACES = /^GIT_(DIR|WORK_TREE|COMMON_DIR|CEILING_DIRECTORIES|NAMESPACE|SHALLOW_FILE)$/i;
const OUTPUT = /^GIT_(\w+_PATHSPECS|DIFF_OPTS|EXTERNAL_DIFF|ATTR_SOURCE|TRACE\w*|REDIRECT_\w+)$/i;

export const withSettings = (args: string[]): string[] => [
  ...FIXED_CONFIG.flatMap((it) => ['-c', it]),
  ...args,
];

/** Leaves out the variables with which a hook points git at the user's own repository. */
export const withoutRepository = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
  Object.fromEntries(
    Object.entries(env).filter(
      ([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/.test(name),
    ),
  );

type Place = Pick<Repository, 'env' | 'gitDir'>;

export const indexFile = ({ env, gitDir }: Place): string => env.GIT_INDEX_FILE ?? join(gitDir, 'index');

export const indexTime = (place: Place): number | undefined =>
  statSync(indexFile(place), { throwIfNoEntry: false })?.ctimeMs;

export function gitEnvironment(top: string, gitDir: string): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !PLACES.test(name) && !OUTPUT.test(name));
  const index = process.env.GIT_INDEX_FILE;
  return {
    ...Object.fromEntries(kept),
    ...(index && { GIT_INDEX_FILE: resolve(top, index) }),
    // Replacements and grafts rewrite history in one clone alone.
    GIT_NO_REPLACE_OBJECTS: '1',
    GIT_GRAFT_FILE: join(gitDir, 'no-grafts'),
    // Without optional locks, `git status` does not refresh the index.
    GIT_OPTIONAL_LOCKS: '0',
    GIT_TERMINAL_PROMPT: '0',
    LC_ALL: 'C',
  };
}
