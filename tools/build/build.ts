import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';
import { entries } from './entries';
import { inlinePage } from './inline-page';
import { lazyRequire } from './lazy-require';

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };

const { output } = await build({
  input: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  platform: 'node',
  external: [/^(oxc-parser|@ast-grep\/napi|piscina|@nx\/devkit)($|\/)/],
  plugins: [lazyRequire(), inlinePage()],
  resolve: { mainFields: ['module', 'main'] },
  transform: { define: { NX_DEBT_VERSION: JSON.stringify(manifest.version) } },
  treeshake: { moduleSideEffects: (id) => (id.includes('/node_modules/') ? undefined : false) },
  write: false,
  output: { format: 'cjs', chunkFileNames: '[name]-[hash].js', exports: 'named' },
});

mkdirSync('dist', { recursive: true });
for (const chunk of output) {
  if (chunk.type !== 'chunk') continue;
  const temporary = `dist/${chunk.fileName}.${process.pid}`;
  writeFileSync(temporary, chunk.code, { mode: chunk.code.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(temporary, `dist/${chunk.fileName}`);
}
