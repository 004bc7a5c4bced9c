import { join } from 'node:path';
// On Windows, npm and installed commands are batch files, which Node does not start by itself.
import spawn from 'cross-spawn';

export const checkout = join(__dirname, '../..');
export const built = (file: string) => join(checkout, 'dist', file);

/** The environment of a user's shell: nothing from the CI, Nx, npm or git run around the tests. */
export function cleanEnv(extra: Record<string, string> = {}): Record<string, string> {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(CI$|CI_|NX_(?!DEBT_COPIES)|TURBO_|GIT_|GITHUB_|GITLAB_|FORCE_COLOR|JEST|npm_(package|lifecycle|config_(local_)?prefix))/.test(
        name,
      ),
  );
  return {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.com',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.com',
    NX_NO_CLOUD: 'true',
    ...extra,
  };
}

export function run(command: string, args: string[], cwd: string, env: Record<string, string> = {}) {
  const { status, stdout, stderr, error } = spawn.sync(command, args, {
    cwd,
    env: cleanEnv(env),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    timeout: 220_000,
  });
  if (error) throw error;
  return { status, stdout, stderr, output: stdout + stderr };
}

/** Starts a command in a process group of its own, as a shell does. */
export function start(command: string, args: string[], cwd: string, env: Record<string, string> = {}) {
  const child = spawn(command, args, { cwd, env: cleanEnv(env), detached: true });
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (chunk) => (text[name] += chunk));
  const ended = new Promise<ReturnType<typeof run>>((resolve) =>
    child.on('close', (status) => resolve({ status, ...text, output: text.stdout + text.stderr })),
  );
  return { child, ended };
}

/** Runs the built `nx-debt` command. */
export function cli(cwd: string, args: string[], env: Record<string, string> = {}) {
  return run(process.execPath, [built('nx-debt.js'), ...args], cwd, env);
}

/** The built library, loaded as a user's program loads it. */
export function library(): typeof import('../../packages/cli/src/library') {
  return globalThis.nativeRequire(built('index.js'));
}

export const check = ({ root }: { root: string }, options = {}) => library().check({ cwd: root, ...options });
export const compare = ({ root }: { root: string }, options = {}) =>
  library().compare({ cwd: root, ...options });
export const walk = ({ root }: { root: string }, options = {}) => library().walk({ cwd: root, ...options });
