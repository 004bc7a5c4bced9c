import { resolve } from 'node:path';
import type { ChunkingContext } from 'rolldown';

/**
 * Each file that Node loads costs about a millisecond, so what a process always needs goes into one.
 * A module belongs to the first group that imports it.
 */
export const GROUPS = {
  'early-status': ['packages/engine/src/git/early-status.ts'],
  progress: [
    'packages/engine/src/scan/worker/progress.ts',
    'packages/engine/src/scan/worker/thread-process.ts',
    'packages/core/src/errors.ts',
    'packages/core/src/limits.ts',
  ],
  'clean-up': ['packages/engine/src/checkout/clean-up.ts'],
  rules: [
    'packages/engine/src/scan/worker/worker-context.ts',
    'packages/engine/src/scan/worker/scan-batch.ts',
  ],
  start: ['packages/cli/src/main.ts', 'packages/engine/src/analyzer/workspace-analyzer.ts'],
  history: ['packages/engine/src/compare/compare.ts', 'packages/engine/src/commands/walk/walk.ts'],
};

/** What a group reaches through core's index, but does not use. */
const UNUSED: Record<string, RegExp | undefined> = {
  rules: /core.src.(compare|history|gate|tools|owners|projects|adoption|presets.choose)/,
  start: /core.src.(compare|history|tools)/,
};

function importedBy(group: string, roots: string[], context: ChunkingContext): Set<string> {
  const ids = new Set(roots.map((root) => resolve(root)));
  for (const id of ids)
    for (const imported of context.getModuleInfo(id)?.importedIds ?? [])
      if (!UNUSED[group]?.test(imported)) ids.add(imported);
  return ids;
}

export function chunkGroups(): {
  debugName: string;
  name(id: string, context: ChunkingContext): string | null;
}[] {
  return Object.entries(GROUPS).map(([group, roots]) => {
    let members: Set<string> | undefined;
    return {
      debugName: group,
      name: (id, context) => ((members ??= importedBy(group, roots, context)).has(id) ? group : null),
    };
  });
}
