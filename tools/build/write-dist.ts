import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';

/** Replaces all of dist/ but the type declarations, which are built by themselves. */
export function writeDist(files: Map<string, string>): void {
  mkdirSync('dist', { recursive: true });
  for (const name of readdirSync('dist')) if (!/\.d\.m?ts$/.test(name)) rmSync(`dist/${name}`);
  for (const [name, text] of files)
    writeFileSync(`dist/${name}`, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}
