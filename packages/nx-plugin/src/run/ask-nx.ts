import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { DebtError } from '@nx-debt/core';
import { readText } from '@nx-debt/engine';
import type { ProjectGraph } from '@nx/devkit';
import { PLUGIN } from '../plugin/registration';

/** The path of a file of the workspace's own Nx. */
const resolveNx = (root: string, name: string): string =>
  createRequire(__filename).resolve(name, { paths: [root, __dirname] });

export const nxVersion = (root: string): string =>
  (JSON.parse(readText(resolveNx(root, 'nx/package.json')) ?? '') as { version: string }).version;

/** The daemon sets this variable for itself, and its plugin workers inherit it. */
export const isInDaemon = (): boolean => process.env.NX_DAEMON_PROCESS === 'true';

/** In older releases, a hook under the daemon never gets the command's `NX_BASE`, and would judge the wrong change. */
export function assertSupportedNx(root: string): void {
  const version = nxVersion(root);
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 7)) return;
  throw new DebtError(
    `${PLUGIN} needs Nx 22.7 or later, and this workspace has ${version}. Run \`nx migrate latest\`, or use \`nx-debt check\` and \`nx-debt compare\`, which need no Nx.`,
  );
}

/** Runs an `nx` command that prints JSON. It reads the project graph that the current run has just stored. */
function askNx<Answer>(root: string, args: string[]): Answer {
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [resolveNx(root, 'nx'), ...args], {
    cwd: root,
    env: {
      ...process.env,
      NX_DAEMON: 'false',
      NX_FORCE_REUSE_CACHED_GRAPH: 'true',
      NX_PERF_LOGGING: 'false',
      NX_VERBOSE_LOGGING: 'false',
    },
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  // Nx may print notices around the answer.
  const json = status === 0 ? /^(\[(".*")?\]$|\{$[^]*^\}$)/m.exec(stdout)?.[0] : undefined;
  if (json !== undefined) return JSON.parse(json) as Answer;
  const cause = error?.message ?? (stdout + stderr).trim();
  throw new DebtError(
    `Cannot tell which projects the run covers: \`nx ${args.join(' ')}\` failed.\n${cause}`,
  );
}

export const askForGraph = (root: string): ProjectGraph =>
  askNx<{ graph: ProjectGraph }>(root, ['graph', '--print']).graph;

/** The projects that names, globs, tags and folders stand for, as Nx itself reads them. */
export const askForProjects = (root: string, patterns: string[]): string[] =>
  askNx(root, ['show', 'projects', '--json', `--projects=${patterns.join()}`]);
