import { createRequire } from 'node:module';
import { sep } from 'node:path';

const { cache } = createRequire(__filename);

/** An addon cannot be loaded twice, and this package's own files keep no state. */
const isKept = (file: string): boolean => file.endsWith('.node') || file.startsWith(__dirname + sep);

/** Runs `work` with the rule modules loaded anew, then forgets them and all they loaded. */
export function withFreshModules<T>(modules: string[], work: () => T): T {
  const before = { ...cache };
  for (const file of modules) delete cache[file];
  try {
    return work();
  } finally {
    for (const file of Object.keys(cache)) if (!(file in before) && !isKept(file)) delete cache[file];
    for (const file of modules) if (file in before) cache[file] = before[file];
  }
}
