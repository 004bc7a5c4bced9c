import { join } from 'node:path';
import { type Check, type Compare, DebtError, type Project, canFailCheck } from '@nx-debt/core';
import { compare } from '../../compare/compare';
import { DEBT_FOLDER } from '../../files';
import type { CheckOptions, CompareOptions } from '../../options';
import { projectsOnDisk } from '../../projects/manifests';
import type { Workspace } from '../../workspace/workspace';
import { check } from '../check/check';
import { type Shard, readShard, shardLookup, shardPath, shardRules } from './shard';

function ownShards({ root }: Workspace, projects: Project[]): Shard[] {
  return projects.flatMap(({ name }) => {
    try {
      return readShard(join(root, DEBT_FOLDER, shardPath(name)), name);
    } catch (error) {
      if (error instanceof DebtError) return [];
      throw error;
    }
  });
}

/**
 * Offers shards as a second cache: those given, or else those in `.debt/shards`. A shard counts only for content, rules
 * and tools that are the ones asked about, and the rest is run here. Whatever Nx replayed, the result is that of the command.
 */
async function withShards(workspace: Workspace, given?: Shard[]): Promise<Workspace> {
  const projects = await projectsOnDisk(workspace);
  let shards = given;
  const all = (): Shard[] => (shards ??= ownShards(workspace, projects));
  const ofTheseRules = (): Shard[] => {
    const rulesOf = shardRules(workspace, projects);
    return all().filter(({ build, rules, project }) => build === NX_DEBT_BUILD && rules === rulesOf(project));
  };
  workspace.shardParts.push(() => all().map(({ parts = {} }) => parts));
  let lookUp: ReturnType<typeof shardLookup> | undefined;
  return {
    ...workspace,
    recall: (path, hash) => (lookUp ??= shardLookup(workspace, ofTheseRules()))(path, hash),
  };
}

/** With `onlyIfGated`, there is no result unless a budget or a deadline could fail it. */
export async function checkWithShards(
  workspace: Workspace,
  options: CheckOptions & { onlyIfGated?: boolean },
): Promise<Check | undefined> {
  if (options.onlyIfGated && !canFailCheck(workspace.ruleset.scopes)) return undefined;
  return check(await withShards(workspace), options);
}

export async function compareWithShards(
  workspace: Workspace,
  options: CompareOptions,
  shards?: Shard[],
): Promise<Compare> {
  return compare(await withShards(workspace, shards), options);
}
