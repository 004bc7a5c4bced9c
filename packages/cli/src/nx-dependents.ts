import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { countDependents } from '@nx-debt/core';

/** Nx finds its workspace from the working directory, and loads native code, so it gets a process of its own. */
const SCRIPT = `const { nodes, dependencies } = require('@nx/devkit').readCachedProjectGraph();
process.stdout.write(JSON.stringify({ nodes: Object.fromEntries(Object.keys(nodes).map((name) => [name, 1])), dependencies }));`;

/**
 * How many projects depend on each, in the graph that the last Nx command left. Building a graph would run the
 * workspace's plugins, so where there is none, or no @nx/devkit, the dashboard does without.
 */
export async function readDependents(root: string): Promise<Map<string, number> | undefined> {
  try {
    const settings = {
      cwd: root,
      env: { ...process.env, NX_WORKSPACE_ROOT_PATH: root },
      maxBuffer: 2 ** 28,
      timeout: 30_000,
    };
    const { stdout } = await promisify(execFile)(process.execPath, ['--eval', SCRIPT], settings);
    return countDependents(JSON.parse(stdout) as Parameters<typeof countDependents>[0]);
  } catch {
    return undefined;
  }
}
