import { resolve } from 'node:path';
import type { Finding } from '@nx-debt/core';
import { pathFrom } from '../../files';
import type { Workspace } from '../../workspace/workspace';
import { planFiles } from './plan';

/** The text with some findings of the file rules fixed; undefined if none can be. `file` is absolute, or from `cwd`. */
export async function fixUnsaved(
  workspace: Workspace,
  file: string,
  text: string,
  findings: Pick<Finding, 'fingerprint'>[],
): Promise<string | undefined> {
  const path = pathFrom(workspace.root, resolve(workspace.cwd, file));
  if (path.startsWith('../') || !workspace.ruleset.covers(path)) return undefined;
  const only = new Map([[path, findings.map(({ fingerprint }) => fingerprint)]]);
  const entry = { path, bytes: Buffer.from(text), isUnsaved: true };
  const { plans } = await planFiles(workspace, [entry], { filter: () => true, only });
  return plans[0]?.bytes?.toString();
}
