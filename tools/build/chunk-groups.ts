import { resolve } from 'node:path';
import type { ChunkingContext } from 'rolldown';

/** Each file that Node loads costs about a millisecond, so what a command always needs goes into one. */
const GROUPS = {
  start: [
    'packages/cli/src/main.ts',
    'packages/engine/src/check/check.ts',
    'packages/engine/src/scan/worker-context.ts',
  ],
  history: ['packages/engine/src/compare/compare.ts', 'packages/engine/src/walk/walk.ts'],
};

/** Reached through core's index, but used only by `compare` and `walk`. */
const HISTORY_ONLY = /[\\/]core[\\/]src[\\/](compare|history)[\\/]/;

function importedBy(group: string, roots: string[], context: ChunkingContext): Set<string> {
  const ids = new Set(roots.map((root) => resolve(root)));
  for (const id of ids)
    for (const imported of context.getModuleInfo(id)?.importedIds ?? [])
      if (group === 'history' || !HISTORY_ONLY.test(imported)) ids.add(imported);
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
