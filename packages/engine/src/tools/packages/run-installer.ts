// An installer turns a copy of today's packages into a revision's. It then fetches only what differs, and all that
// today's scripts have built for the other packages stays.
import { existsSync, mkdirSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DebtError, inFolder, isInside } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { removeFolder } from '../../checkout/clean-up';
import type { Copy } from '../../checkout/copy';
import { patchedFiles } from '../../checkout/installed-packages';
import type { Manager } from '../../checkout/lockfiles';
import { mirror } from '../../checkout/mirror';
import { findFile } from '../../config/resolve-import';
import { foldersUp, isFile, namesIn, readText } from '../../files';
import { DEPENDENCIES, type Json, objectOf, packageOf, textsIn } from '../../projects/reach/layout';
import { attempt } from '../../system-error';
import type { JobContext } from '../job';
import { showLine } from '../programs/program';
import { runCommand, toolError } from '../programs/run-command';
import { toolEnv } from '../programs/tool-env';
import type { Install } from './installs';

/** Runs a command in a folder of a revision's copy, and rejects unless it succeeds. */
export type Run = (folder: string, line: string[], env?: NodeJS.ProcessEnv) => Promise<void>;

/** A package script or a shell sets these, and they would lead an installer back to the user's own folders. */
const LEADS_HOME =
  /^(npm_(package_|lifecycle_|config_(local_prefix|workspace|(lockfile|modules|virtual_store)_dir))|(PROJECT_CWD|PNPM_SCRIPT_SRC_DIR|NODE_PATH|VIRTUAL_ENV|UV_PROJECT_ENVIRONMENT)$)/i;

const FROM_GIT = /^(git(hub|lab)?[+:]|bitbucket:|[\w-]+\/[\w.-]+(#|$))|\.git(#|$)/;

export const runnerIn =
  ({ signal }: JobContext, copy: Copy, where: string, timeoutMs: number): Run =>
  async (folder, line, own) => {
    const cwd = join(copy.folder, folder);
    const env = Object.entries(toolEnv(cwd, true)).filter(([name]) => !LEADS_HOME.test(name));
    const shown = showLine(line.filter((word) => !own || !word.startsWith('-')));
    const command = {
      line,
      shown,
      where,
      cwd,
      env: { ...Object.fromEntries(env), ...own },
      timeoutMs,
      signal,
    };
    const ended = await runCommand(command);
    if (ended.code !== 0) throw toolError(command, `it exited with ${ended.code}`, ended);
    if (/Ignoring (broken|not compatible) lockfile/.test(ended.stdout))
      throw toolError(command, 'this pnpm cannot read the lockfile', ended);
  };

/** They reproduce the revision and do not validate it: no stale lockfile, peer conflict or `engines` stops them. */
const FLAGS = {
  npm: '--ignore-scripts --force --no-save --include=dev --prefer-offline --no-audit --no-fund --loglevel=error',
  bun: '--ignore-scripts --backend=copyfile',
  yarn: '--ignore-scripts --ignore-engines --non-interactive --prefer-offline --production=false',
  berry: '--mode=skip-build',
  // A hard link into the store could be written through.
  pnpm: `--ignore-scripts --no-frozen-lockfile --prefer-offline --prod=false --package-import-method=clone-or-copy
    --config.engine-strict=false --config.strict-peer-dependencies=false --config.confirm-modules-purge=false
    --config.optimistic-repeat-install=false`,
};

function installLine(manager: Manager, folder: string): string[] {
  const read = (name: string, from = folder): string => readText(join(from, name)) ?? '';
  const isBerry = manager === 'yarn' && read('yarn.lock').includes('__metadata');
  const line = [manager, 'install', ...FLAGS[isBerry ? 'berry' : manager].split(/\s+/)];
  if (manager !== 'pnpm') return line;
  // With another store than today's, pnpm would start from nothing.
  const [, store] =
    /storeDir"?: ['"]?(.*?)[\\/]+v\d+['"]?,?$/m.exec(read('node_modules/.modules.yaml')) ?? [];
  if (store) line.push(`--store-dir=${store}`);
  // It would install the workspace above in place of this folder, unless each member of that has a lockfile.
  const top = foldersUp(folder).find((it) => isFile(join(it, 'pnpm-workspace.yaml'))) ?? folder;
  const settings = read('.npmrc', top) + read('pnpm-workspace.yaml', top);
  if (top !== folder && !/shared-?workspace-?lockfile\W+false/i.test(settings))
    line.push('--ignore-workspace');
  return line;
}

const INSTALL_ENV = {
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  YARN_ENABLE_SCRIPTS: 'false',
  YARN_NM_MODE: 'classic',
  npm_config_ignore_scripts: 'true',
  npm_config_update_notifier: 'false',
};

const manifestIn = (folder: string): Json => objectOf(parse(readText(join(folder, 'package.json')) ?? ''));

/** A package from git is built by its own scripts. Without its types, the revision would have errors that it never had. */
export function assertBuilt(folder: string): void {
  const manifest = manifestIn(folder);
  for (const [name, range] of DEPENDENCIES.flatMap((key) => Object.entries(objectOf(manifest[key])))) {
    if (!FROM_GIT.test(String(range))) continue;
    const home = foldersUp(folder)
      .map((it) => join(it, 'node_modules', name))
      .find(existsSync);
    if (!home) continue;
    const { types, typings, main, scripts } = manifestIn(home);
    const hasBuild = Object.keys(objectOf(scripts)).some((it) =>
      /^(prepare|prepack|(post)?install)$/.test(it),
    );
    const [entry] = textsIn(types, typings, main);
    if (hasBuild && entry && !findFile(join(home, entry), isFile))
      throw new DebtError(`${name} comes from git, and has no ${entry} until its scripts have built it.`);
  }
}

/** `copy` has the revision's files, and today's packages unless the revision used another manager. */
export async function runInstaller(
  { root }: JobContext,
  copy: Copy,
  { folder, manager, patches, todays }: Install & { todays: Install },
  generated: string[],
  run: Run,
): Promise<void> {
  const home = join(copy.folder, folder);
  const modules = join(home, 'node_modules');
  const filesIn = (checkout: string, path: string): string[] =>
    patchedFiles(readText(join(checkout, path)) ?? '');
  const patched = [
    ...todays.patches.flatMap((it) => filesIn(root, it)),
    ...patches.flatMap((it) => filesIn(copy.folder, it)),
  ];
  const injected = namesIn(join(modules, '.pnpm')).filter((name) => name.includes('file+'));
  for (const path of patched) removeFolder(join(modules, packageOf(path.slice('node_modules/'.length))));
  for (const name of injected) removeFolder(join(modules, '.pnpm', name));
  // npm trusts its note of what is installed only while no folder is newer. Yarn trusts its own whatever is
  // missing, and whatever has become of a folder that it copied.
  attempt(() => utimesSync(join(modules, '.package-lock.json'), new Date(), new Date()));
  removeFolder(join(modules, '.yarn-integrity'));
  if (patched.length > 0) removeFolder(join(modules, '.yarn-state.yml'));

  await run(folder, installLine(manager, home), INSTALL_ENV);
  // patch-package would apply these in a script.
  for (const path of patches.filter((it) => filesIn(copy.folder, it).length > 0))
    await run(folder, ['git', 'apply', '--ignore-whitespace', join(copy.folder, path)], {
      GIT_DIR: join(home, 'no-repository'),
    });

  // The installer may have removed what a generator wrote, or under pnpm the folder that it lay in.
  for (const path of generated.filter((it) => isInside(inFolder(folder, 'node_modules'), it))) {
    const start = path.lastIndexOf('node_modules/') + 'node_modules/'.length;
    const own = join(copy.folder, path.slice(0, start));
    const file = join(existsSync(own) ? own : modules, path.slice(start));
    if (existsSync(file)) continue;
    mkdirSync(dirname(file), { recursive: true });
    mirror(join(root, path), file, copy.tops);
  }
}
