// Writes the type declarations of what programs import. It takes several times as long as the bundle.
import { writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import { entries, libraries } from './entries';
import { noteBuilt } from './source-hash';

const output = { noBanner: true, exportReferencedTypes: false };
const bundles = generateDtsBundle(
  libraries.map((name) => ({
    filePath: entries[name] as string,
    libraries: { importedLibraries: [] },
    output,
  })),
  { preferredConfigPath: 'tools/build/tsconfig.declarations.json' },
);

libraries.forEach((name, index) => {
  const types = bundles[index] as string;
  // The generator fails on zod's namespace when it writes imports, so it writes none.
  const imports = Object.entries({ z: 'zod', zm: 'zod/mini' })
    .filter(([alias]) => types.includes(` ${alias}.`))
    .map(([alias, from]) => `import * as ${alias} from '${from}';\n`);
  writeFileSync(`dist/${name}.d.ts`, imports.join('') + types);
  writeFileSync(`dist/${name}.d.mts`, `export * from './${name}.js';\n`);
});
noteBuilt('declarations');
