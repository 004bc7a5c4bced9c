import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { build } from 'rolldown';
import { GROUPS, chunkGroups } from './chunk-groups';
import { entries, libraries } from './entries';
import { inlinePage } from './inline-page';
import { lazyRequire } from './lazy-require';
import { notices } from './notices';
import { noteBuilt, sourceHash } from './source-hash';
import { typescriptParser } from './typescript-parser';
import { writeDist } from './write-dist';

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };

/** What the bundled @nx/devkit takes from the user's workspace. */
const OF_THE_WORKSPACE = /^(nx|prettier|rxjs|@angular-devkit)($|\/)/;

/** Files that other plugins bundle by themselves, for the notices. */
const inlined: string[] = [];

const { output } = await build({
  input: entries,
  platform: 'node',
  // piscina loads the last only to lower a thread's priority, which is never asked of it.
  external: [OF_THE_WORKSPACE, '@ast-grep/napi', 'esbuild', '@napi-rs/nice'],
  plugins: [lazyRequire(), inlinePage(inlined), typescriptParser(inlined)],
  resolve: { mainFields: ['module', 'main'] },
  transform: {
    define: {
      NX_DEBT_VERSION: JSON.stringify(manifest.version),
      NX_DEBT_BUILD: JSON.stringify(sourceHash()),
    },
  },
  treeshake: { moduleSideEffects: (id) => (id.includes('/node_modules/') ? undefined : false) },
  checks: { ineffectiveDynamicImport: false },
  write: false,
  output: {
    format: 'cjs',
    chunkFileNames: '[name].js',
    exports: 'named',
    // Names and lines stay, so that a stack can be read.
    minify: 'dce-only',
    comments: { legal: true, annotation: false, jsdoc: false },
    codeSplitting: { groups: chunkGroups() },
  },
});

/** One character beyond Latin-1 makes V8 hold a whole file in two bytes for each, and it then loads half as fast. */
const inAscii = (code: string): string =>
  code.replace(/(?<!\\)[\u0080-\uffff]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);

const chunks = output.filter((file) => file.type === 'chunk');
const files = new Map(
  chunks.map(({ name, fileName, code }) => [fileName, name in GROUPS ? inAscii(code) : code]),
);
for (const { name, exports } of chunks.filter((chunk) => chunk.isEntry && libraries.includes(chunk.name))) {
  files.set(
    `${name}.mjs`,
    `import library from './${name}.js';\n\nexport const { ${exports.join(', ')} } = library;\n`,
  );
}
files.set('THIRD-PARTY-NOTICES.txt', notices([...chunks.flatMap(({ moduleIds }) => moduleIds), ...inlined]));
writeDist(files);
noteBuilt('bundle');

// This repository runs its own plugin, which Nx looks for in node_modules.
if (!existsSync('node_modules/nx-debt')) symlinkSync(process.cwd(), 'node_modules/nx-debt', 'junction');
