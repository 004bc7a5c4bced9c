import type { Tree } from '@nx/devkit';
import { format } from '../generators/format';
import { turnRootProjectOff } from '../generators/register-plugin';

export default async function noRootProject(tree: Tree): Promise<void> {
  turnRootProjectOff(tree);
  await format(tree);
}
