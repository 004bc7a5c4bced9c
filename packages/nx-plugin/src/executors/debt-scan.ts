import { createHost, withProgress } from '@nx-debt/cli';
import { groupBy } from '@nx-debt/core';
import { type CommonOptions, writeShards } from '@nx-debt/engine';
import { isOn, parseNxCommand } from '../nx-command';
import { readRunInfo } from '../run/run-info';
import { type BatchRun, asBatchExecutor, asSingleExecutor } from './batch';

type ScanOptions = Pick<CommonOptions, 'config' | 'cache' | 'noCache'>;

const run: BatchRun<ScanOptions> = async function* (tasks, context) {
  const groups = groupBy(tasks, ({ options: { config, cache, noCache } }) =>
    JSON.stringify({ config, cache, noCache }),
  );
  // Nx hands a flag only to the target that was asked for, but the tools run here.
  const flag = parseNxCommand(readRunInfo(context.root)?.args ?? []).overrides.get('explain');
  const explain = flag && isOn(flag);
  for (const [options, group] of groups) {
    const projects = group.map(({ project }) => project);
    await withProgress({ explain, isLog: true }, (listeners) =>
      writeShards(
        { ...(JSON.parse(options) as ScanOptions), cwd: context.root },
        createHost({ projects, ...listeners }),
      ),
    );
    yield* group.map(({ id }) => ({ id }));
  }
};

export const batchExecutor = asBatchExecutor(run);
export default asSingleExecutor(run);
