import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import fastGlob from 'fast-glob';

/** Changes with whatever goes into the bundle, and is the same on every machine. */
export function sourceHash(): string {
  const files = fastGlob.sync(['package.json', 'packages/*/src/**', 'tools/build/**'], {
    ignore: ['**/*.spec.ts', '**/fixtures/**'],
  });
  const hash = createHash('sha256');
  for (const file of files.sort())
    hash.update(`${file}\0${readFileSync(file, 'utf8').replaceAll('\r\n', '\n')}`);
  return hash.digest('hex').slice(0, 16);
}
