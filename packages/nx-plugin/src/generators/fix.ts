import { createHost, print, tellWarnings, terminalOptions } from '@nx-debt/cli';
import { type FixOptions, fix } from '@nx-debt/engine';
import { renderFix } from '@nx-debt/report';
import type { Tree } from '@nx/devkit';

/** Writes to Nx's tree, which has the dry run. It formats nothing, since all other bytes are to stay. */
export default async function fixGenerator(
  tree: Tree,
  { project, rule }: Pick<FixOptions, 'project' | 'rule'> = {},
): Promise<void> {
  const writeFixed = (path: string, before: Buffer, after: Buffer): boolean => {
    if (!tree.read(path)?.equals(before)) return false;
    tree.write(path, after);
    return true;
  };
  const options = { cwd: tree.root, project, rule };
  const host = { ...createHost(), writeFixed };
  const result = await fix(options, host);
  tellWarnings(result);
  await print(await renderFix(result, 'standard', terminalOptions(options, host)));
}
