import { join } from 'node:path';
import { hashText } from '@nx-debt/core';
import { readText } from '../../files';
import { temporaryFolder } from '../../checkout/clean-up';
import type { Checkout, Tree } from '../../checkout/tree';
import type { JobContext } from '../job';
import { type Installed, findInstalled } from './installed';
import { runCommand, toolError, whereIn } from './run-command';
import { toolEnv } from './tool-env';

interface Graph {
  nodes: Record<string, { data: { root: string } } | undefined>;
  dependencies: Record<string, { target: string }[]>;
}

const findNx = ({ root }: JobContext, tree: Tree): Installed | undefined =>
  tree.files.has('nx.json') ? findInstalled('nx', root) : undefined;

/** Runs an `nx` command on a tree, with Nx's data in a folder of its own. Returns the variables that lead there. */
async function runNx(
  context: JobContext,
  place: Checkout,
  nx: Installed,
  args: (folder: string) => string[],
): Promise<{ env: NodeJS.ProcessEnv; folder: string }> {
  const { root, ruleset, signal } = context;
  const checkout = place.folder;
  const { folder, remove } = temporaryFolder('graph');
  context.onClose(remove);
  const env = {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_WORKSPACE_ROOT_PATH: checkout,
    NX_WORKSPACE_DATA_DIRECTORY: join(folder, 'data'),
    NX_PROJECT_GRAPH_CACHE_DIRECTORY: join(folder, 'data'),
    NX_CACHE_DIRECTORY: join(folder, 'cache'),
  };
  const command = {
    line: [process.execPath, nx.bin, ...args(folder)],
    shown: `nx ${args('.').join(' ')}`,
    where: ` while it made the project graph${whereIn(place)}`,
    cwd: checkout,
    env: { ...toolEnv(checkout, checkout !== root), ...env },
    timeoutMs: ruleset.root.limits.toolTimeoutMs,
    signal,
  };
  const ended = await context.activity.during(`making Nx's project graph${whereIn(place)}`, () =>
    runCommand(command),
  );
  if (ended.code !== 0) throw toolError(command, `it exited with ${ended.code}`, ended);
  return { env, folder };
}

/**
 * Nx's lint rules read the project graph that Nx last saved, and skip themselves if there is none.
 * This has Nx make the graph of a tree, unless it just has, and returns the variables that lead to it.
 */
export async function nxGraphEnv(context: JobContext, checkout: Checkout): Promise<NodeJS.ProcessEnv> {
  const { tree, folder } = checkout;
  const nx = findInstalled('@nx/eslint-plugin', context.root) && findNx(context, tree);
  if (!nx) return {};
  if (context.hasNxGraph && folder === context.root)
    return { NX_WORKSPACE_DATA_DIRECTORY: process.env.NX_WORKSPACE_DATA_DIRECTORY };
  return (await runNx(context, checkout, nx, () => ['show', 'projects'])).env;
}

/** The dependencies in Nx's graph of a tree, by the projects' folders. Its plugins know those of other languages. */
export async function nxEdges(context: JobContext, tree: Tree): Promise<Map<string, string[]> | undefined> {
  const nx = findNx(context, tree);
  if (!nx) return undefined;
  const ids = [...(await tree.idsOf(tree.files.values()))].sort();
  const key = `nx edges ${await tree.packages()} ${hashText(ids.join())}`;
  let json = context.cache.get(key);
  if (json === undefined) {
    const checkout = await tree.checkOut();
    const { folder } = await runNx(context, checkout, nx, (it) => [
      'graph',
      `--file=${join(it, 'graph.json')}`,
    ]);
    const { nodes, dependencies } = (
      JSON.parse(readText(join(folder, 'graph.json')) ?? '') as { graph: Graph }
    ).graph;
    const folderOf = (name: string): string[] =>
      [nodes[name]?.data.root.replace(/^\.(\/|$)|\/$/g, '') ?? []].flat();
    json = JSON.stringify(
      Object.entries(dependencies).flatMap(([name, edges]) =>
        folderOf(name).map((it) => [it, edges.flatMap(({ target }) => folderOf(target))]),
      ),
    );
    if (Object.values(checkout.changedByUser()).flat().length === 0) context.cache.set(key, json);
  }
  return new Map(JSON.parse(json) as [string, string[]][]);
}
