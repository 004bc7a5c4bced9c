// npm run vsix -- [file to write]
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'rolldown';
import { notices } from './notices';

const SOURCE = 'packages/vscode';
const readJson = (file: string): Record<string, unknown> =>
  JSON.parse(readFileSync(file, 'utf8')) as Record<string, unknown>;

const { version } = readJson('package.json');
const folder = mkdtempSync(join(tmpdir(), 'nx-debt-vsix-'));
try {
  const { output } = await build({
    input: `${SOURCE}/src/extension.ts`,
    platform: 'node',
    external: ['vscode'],
    output: { format: 'cjs', file: join(folder, 'extension.js'), minify: 'dce-only' },
  });
  const files = ['extension.js', 'THIRD-PARTY-NOTICES.txt', 'README.md', 'LICENSE'];
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...readJson(`${SOURCE}/manifest.json`), version, files }, null, 2),
  );
  writeFileSync(join(folder, 'THIRD-PARTY-NOTICES.txt'), notices(output[0].moduleIds));
  copyFileSync(`${SOURCE}/README.md`, join(folder, 'README.md'));
  copyFileSync('LICENSE', join(folder, 'LICENSE'));
  const packagePath = resolve(process.argv[2] ?? `nx-debt-${String(version)}.vsix`);
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
