import { join } from 'node:path';
import { type Check, DebtError, canFailCheck } from '@nx-debt/core';
import { buildCheck } from '../check/build-check';
import { prepareCheck } from '../check/check';
import { DEBT_FOLDER } from '../files';
import type { CheckOptions } from '../options';
import type { Workspace } from '../workspace/workspace';
import { type Shard, readShard, shardLookup, shardPath, shardRules } from './shard';

/**
 * A check that takes each file's matches from its project's shard. A shard counts only for content and rules
 * that are the work tree's, and the rest is scanned: whatever Nx replayed, the score is that of `check`.
 * With `onlyIfGated`, there is no result unless a budget or a deadline could fail it.
 */
export async function checkWithShards(
  workspace: Workspace,
  options: CheckOptions & { onlyIfGated?: boolean },
): Promise<Check | undefined> {
  if (options.onlyIfGated && !canFailCheck(workspace.ruleset.scopes)) return undefined;
  const input = await prepareCheck(workspace, options);
  const usableShards = (): Shard[] => {
    const rulesOf = shardRules(workspace, input.projects);
    return input.projects
      .filter(({ name }) => workspace.host.selects?.(name) ?? true)
      .flatMap((project) => {
        try {
          const shard = readShard(join(workspace.root, DEBT_FOLDER, shardPath(project.name)), project.name);
          return shard.build === NX_DEBT_BUILD && shard.rules === rulesOf(project) ? shard : [];
        } catch (error) {
          if (error instanceof DebtError) return [];
          throw error;
        }
      });
  };
  let lookUp: ReturnType<typeof shardLookup> | undefined;
  return buildCheck(workspace, {
    ...input,
    recall: (path, hash) => (lookUp ??= shardLookup(usableShards()))(path, hash),
  });
}
