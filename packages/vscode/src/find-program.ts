import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The nx-debt that is installed for a folder. Node's own search would remember a package that has been replaced. */
export function findProgram(folder: string): string | undefined {
  const program = join(folder, 'node_modules/nx-debt/dist/nx-debt.js');
  if (existsSync(program)) return program;
  return dirname(folder) === folder ? undefined : findProgram(dirname(folder));
}
