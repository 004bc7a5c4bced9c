import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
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

type Product = 'bundle' | 'declarations';

const NOTES = 'node_modules/.cache/nx-debt-build';

/** Notes which source a part of dist/ was made from. */
export function noteBuilt(product: Product): void {
  mkdirSync(NOTES, { recursive: true });
  writeFileSync(`${NOTES}/${product}`, sourceHash());
}

export const isBuilt = (product: Product): boolean =>
  existsSync(product === 'bundle' ? 'dist/index.js' : 'dist/index.d.ts') &&
  existsSync(`${NOTES}/${product}`) &&
  readFileSync(`${NOTES}/${product}`, 'utf8') === sourceHash();
