import { mkdirSync, renameSync, writeFileSync } from 'node:fs';

export function writeDist(files: Map<string, string>): void {
  mkdirSync('dist', { recursive: true });
  for (const [name, text] of files) {
    const temporary = `dist/${name}.${process.pid}`;
    writeFileSync(temporary, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
    renameSync(temporary, `dist/${name}`);
  }
}
