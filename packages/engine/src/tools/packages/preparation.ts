import { join } from 'node:path';
import { DebtError } from '@nx-debt/core';
import { LOCKFILES } from '../../checkout/lockfiles';
import { foldersAbove } from '../../checkout/shared-inputs';
import type { Preparation } from '../../checkout/tree';
import { isFile } from '../../files';
import type { JobContext, ToolGroup } from '../job';
import { showLine } from '../programs/program';
import { runCommand, toolError } from '../programs/run-command';
import { toolEnv } from '../programs/tool-env';
import { toolPackages } from './tool-packages';

/** A package script or a shell sets these, and they would lead an installer back to the user's own folders. */
const LEADS_HOME =
  /^(npm_(package_|lifecycle_|config_(local_prefix|workspace|(lockfile|modules|virtual_store)_dir))|(PROJECT_CWD|PNPM_SCRIPT_SRC_DIR|NODE_PATH|VIRTUAL_ENV|UV_PROJECT_ENVIRONMENT)$)/i;

/** What lies above the workspace is known only as it is today, so nothing can be installed there. */
function refuseInstallAbove(context: JobContext, cwd: string, checkout: string, shown: string): void {
  const hasLockfile = (folder: string): boolean => LOCKFILES.some((name) => isFile(join(folder, name)));
  const above = foldersAbove(context).find(hasLockfile);
  if (above && !hasLockfile(cwd) && !hasLockfile(checkout))
    throw new DebtError(
      `\`${shown}\` cannot prepare another revision: the packages are installed in ${above}, above the workspace. Move the debt config there, or remove "prepare".`,
    );
}

/** How a tool's `prepare` makes a revision ready. `settings` are the tool's files. */
export function preparationOf(
  context: JobContext,
  group: ToolGroup,
  line: string[],
  settings: string[],
): Preparation {
  const { folder, timeoutMs } = group;
  const shown = showLine(line);
  return {
    key: JSON.stringify([folder, line]),
    loans: () => toolPackages(context, group, settings),
    async run(checkout) {
      const cwd = join(checkout, folder);
      refuseInstallAbove(context, cwd, checkout, shown);
      const env = Object.entries(toolEnv(cwd, true)).filter(([name]) => !LEADS_HOME.test(name));
      const where = ' as "prepare", in a bare copy of another revision';
      const command = {
        line,
        shown,
        where,
        cwd,
        env: Object.fromEntries(env),
        timeoutMs,
        signal: context.signal,
      };
      const ended = await runCommand(command);
      if (ended.code !== 0) throw toolError(command, `it exited with ${ended.code}`, ended);
    },
  };
}
