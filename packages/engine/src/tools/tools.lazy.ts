import { TOOLS, type Tool } from '@nx-debt/core';
import type { Job, JobContext, JobMaker, ToolGroup } from './job';
import { groupByTool } from './programs/tool-groups';

const RUNNERS: Record<Tool['runner'], () => (context: JobContext, group: ToolGroup) => Job> = {
  command: () =>
    (require('./programs/program-job.lazy') as typeof import('./programs/program-job.lazy')).programJob,
  eslint: () =>
    (require('./eslint/eslint-tool.lazy') as typeof import('./eslint/eslint-tool.lazy')).eslintToolJob,
  typescript: () =>
    (require('./typescript/typescript-job.lazy') as typeof import('./typescript/typescript-job.lazy'))
      .typescriptJob,
};

/** `toolRules`: the findings of a named tool, or of any command. */
export const toolJobs: JobMaker = (rules, context) =>
  groupByTool(rules, context).map((group) => {
    const { name } = group.tool;
    return { ...RUNNERS[name ? TOOLS[name].runner : 'command']()(context, group), group };
  });
