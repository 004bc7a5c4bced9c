import { join } from 'node:path';
import { isFile } from '../../files';
import { temporaryFolder } from '../../tree/clean-up';
import type { Today } from '../rule-source';
import { findInstalled } from './installed';
import { runCommand, toolError } from './run-command';
import { toolEnv } from './tool-env';

/**
 * Nx's lint rules read the project graph that Nx last saved, and skip themselves if there is none.
 * This has Nx make the graph of a checkout, in a folder of its own, and gives `use` the variables that lead to it.
 */
export async function withNxGraph<T>(
  { root, ruleset, signal }: Today,
  checkout: string,
  use: (env: NodeJS.ProcessEnv) => Promise<T>,
): Promise<T> {
  const nx =
    isFile(join(checkout, 'nx.json')) &&
    findInstalled('@nx/eslint-plugin', root) &&
    findInstalled('nx', root);
  if (!nx) return use({});
  const { folder, remove } = temporaryFolder('graph');
  const env = {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_WORKSPACE_ROOT_PATH: checkout,
    NX_WORKSPACE_DATA_DIRECTORY: join(folder, 'data'),
    NX_PROJECT_GRAPH_CACHE_DIRECTORY: join(folder, 'data'),
    NX_CACHE_DIRECTORY: join(folder, 'cache'),
  };
  try {
    const command = {
      line: [process.execPath, nx.bin, 'show', 'projects'],
      shown: 'nx show projects',
      where: ` while it made the project graph for ESLint${checkout === root ? '' : ' in a temporary copy of another revision'}`,
      cwd: checkout,
      env: { ...toolEnv(checkout, checkout !== root), ...env },
      timeoutMs: ruleset.root.limits.toolTimeoutMs,
      signal,
    };
    const ended = await runCommand(command);
    if (ended.code !== 0) throw toolError(command, `it exited with ${ended.code}`, ended);
    return await use(env);
  } finally {
    remove();
  }
}
