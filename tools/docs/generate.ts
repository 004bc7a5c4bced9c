// Writes the files that are made from the zod schemas and the table of flags.
// With --check, fails if one is stale instead.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { configReference } from './config-reference';
import { executorSchema } from './executor-schema';
import { reportSchema, schemaText, wholeConfig } from './json-schemas';

const files = {
  'schemas/config.schema.json': schemaText(wholeConfig),
  'schemas/report.schema.json': schemaText(reportSchema),
  'schemas/nx/debt.json': schemaText(executorSchema),
  'docs/config-reference.md': configReference(wholeConfig),
};

for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes('--check')) {
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, 'utf8') !== text) {
    console.error(`${path} is stale. Run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}
