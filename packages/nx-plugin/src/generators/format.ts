import { createRequire } from 'node:module';
import type * as Devkit from '@nx/devkit';

export interface FormatOptions {
  skipFormat?: boolean;
}

/** Formats the changed files as Nx's own generators do. A workspace without @nx/devkit keeps them as written. */
export async function format(tree: Devkit.Tree, { skipFormat }: FormatOptions = {}): Promise<void> {
  if (skipFormat) return;
  const load = createRequire(__filename);
  let devkit: string;
  try {
    devkit = load.resolve('@nx/devkit', { paths: [tree.root, __dirname] });
  } catch {
    return;
  }
  await (load(devkit) as typeof Devkit).formatFiles(tree);
}
