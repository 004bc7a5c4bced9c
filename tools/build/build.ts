import { existsSync, readFileSync } from 'node:fs';
import { build } from 'rolldown';
import { typescriptParser } from '../../packages/policy/build/typescript-parser';
import { entries } from './entries';
import { inlinePage } from './inline-page';
import { lazyRequire } from './lazy-require';
import { sourceHash } from './source-hash';
import { writeDist } from './write-dist';

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };

const { output } = await build({
  input: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  platform: 'node',
  external: [/^(oxc-parser|@ast-grep\/napi|piscina|@nx\/devkit)($|\/)/],
  plugins: [lazyRequire(), inlinePage(), typescriptParser()],
  resolve: { mainFields: ['module', 'main'] },
  transform: {
    define: {
      NX_DEBT_VERSION: JSON.stringify(manifest.version),
      NX_DEBT_BUILD: JSON.stringify(sourceHash()),
    },
  },
  treeshake: { moduleSideEffects: (id) => (id.includes('/node_modules/') ? undefined : false) },
  write: false,
  output: { format: 'cjs', chunkFileNames: '[name]-[hash].js', exports: 'named' },
});

writeDist(new Map(output.flatMap((chunk) => (chunk.type === 'chunk' ? [[chunk.fileName, chunk.code]] : []))));
