import { delimiter, join } from 'node:path';
import { TOOLS, type Tool } from '@nx-debt/core';
import { lookAt } from '../../checkout/mirror';
import { foldersUp } from '../../files';
import { withoutRepository } from '../../git/settings';

/**
 * Colour would spoil a report, and in a shared folder Cargo would take one copy's build for another's. The others tie a
 * process to the Nx run around it.
 */
const DROPPED =
  /^(FORCE_COLOR|CLICOLOR_FORCE|CARGO_(BUILD_)?TARGET_DIR|INIT_CWD|NX_(TASK_|FORCE_REUSE|WORKSPACE_|INVOCATION|DEBT_))/;

/** A command may start any of the tools, so each run gets the variables of all. */
const OF_TOOLS = Object.fromEntries(
  Object.values<Tool>(TOOLS).flatMap(({ env = {} }) => Object.entries(env)),
);

/** The environment of a tool that runs in `cwd`. As in a package script, installed commands are on the PATH. */
export function toolEnv(cwd: string, isTemporary: boolean): NodeJS.ProcessEnv {
  const inherited = isTemporary ? withoutRepository(process.env) : process.env;
  const env = Object.fromEntries(Object.entries(inherited).filter(([name]) => !DROPPED.test(name)));
  const path = Object.keys(env).find((name) => /^path$/i.test(name)) ?? 'PATH';
  const bins = foldersUp(cwd).map((folder) => join(folder, 'node_modules', '.bin'));
  // A copy links to the user's own environment, into which `uv run` would install the copy's code.
  if (isTemporary && foldersUp(cwd).some((folder) => lookAt(join(folder, '.venv'))?.isSymbolicLink()))
    env.UV_NO_SYNC = '1';
  return { ...env, ...OF_TOOLS, [path]: [...bins, env[path] ?? ''].join(delimiter), PWD: cwd, NO_COLOR: '1' };
}

/** What a shell, a terminal, a task runner or a CI job sets anew for each run or machine. */
const VOLATILE = new RegExp(
  `^(${[
    '_|PWD|OLDPWD|SHLVL|HOSTNAME|TMPDIR|COLUMNS|LINES|COLOR\\w*|NO_COLOR|DISPLAY|WINDOWID|STY|INVOCATION_ID|JOURNAL_STREAM|ImageVersion',
    '(TERM|TMUX|SSH|XDG_SESSION|DBUS|VSCODE|ITERM|WT|GIT|NX|LERNA|TURBO|PNPM|npm)(_\\w+)?',
    '(GITHUB|RUNNER|ACTIONS|CI|GITLAB|CIRCLE|BUILDKITE|BITBUCKET|SYSTEM|AGENT)_\\w+',
    '(BUILD|JOB)_(ID|NUMBER|URL|TAG|BUILDID)|\\w+_(TOKEN|PID)',
  ].join('|')})$`,
);

/** The variables that a command's result may depend on, with their values. A volatile one counts if `text` names it. */
export function describeEnv(root: string, text: string, names?: string[]): string {
  const env = toolEnv(root, true);
  const counts = (name: string): boolean =>
    !VOLATILE.test(name) || (name.length > 3 && new RegExp(`\\b${name}\\b`).test(text));
  // Package managers put their own folders on the PATH, once more for each script.
  const valueOf = (name: string): string | undefined =>
    /^path$/i.test(name)
      ? [...new Set(env[name]?.split(delimiter))].filter((it) => !it.includes('node_modules')).join()
      : env[name];
  const chosen = names ?? Object.keys(env).filter(counts);
  return chosen
    .sort()
    .map((name) => `${name}=${valueOf(name)?.replaceAll(root, '')}`)
    .join('\0');
}
