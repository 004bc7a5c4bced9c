// Writes the type declarations of what programs import. It takes several times as long as the bundle.
import { writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import { entries, libraries } from './entries';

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
  const needsZod = types.includes(' z.');
  writeFileSync(`dist/${name}.d.ts`, `${needsZod ? "import * as z from 'zod';\n\n" : ''}${types}`);
  writeFileSync(`dist/${name}.d.mts`, `export * from './${name}.js';\n`);
});
