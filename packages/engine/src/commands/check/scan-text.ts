import { resolve } from 'node:path';
import { type Finding, byPosition, toFinding } from '@nx-debt/core';
import { pathFrom } from '../../files';
import { scan } from '../../scan/scan';
import { lintText } from '../../workspace/lint-text';
import type { Workspace } from '../../workspace/workspace';

/** `file` is absolute, or from the working directory. A file that the config does not cover has no findings. */
export async function scanText(workspace: Workspace, file: string, text: string): Promise<Finding[]> {
  const { root, cwd, ruleset } = workspace;
  const path = pathFrom(root, resolve(cwd, file));
  if (path.startsWith('../') || !ruleset.covers(path)) return [];
  const entry = { path, bytes: Buffer.from(text), isUnsaved: true };
  const { results } = await scan(workspace, [entry]);
  return [...(results.get(entry)?.matches ?? []), ...(await lintText(workspace, path, text))]
    .flatMap((match) => {
      const rule = match.ignored ? undefined : ruleset.reportedRule(path, match.rule);
      return rule ? toFinding(match, rule) : [];
    })
    .sort(byPosition);
}
