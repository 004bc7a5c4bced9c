// The process in which the user's own ESLint runs. It asks the configs how far they see, and then starts ESLint's
// own command in this process, since loading ESLint and its plugins takes longer than linting a few files.
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { DebtError } from '@nx-debt/core';
import { usesFlatConfig } from './config-kind';
import { ignoreOthers } from './ignore-others';
import type { LintRequest, Reaches } from './protocol';
import { tellReaches } from './tell-reaches';

async function main(): Promise<void> {
  const request = JSON.parse(await text(process.stdin)) as LintRequest;
  const { eslint, flags, config, operands } = request;
  // Plugins look at this to tell a single run from an editor's.
  process.argv = [process.execPath, eslint.bin];
  const isFlat = usesFlatConfig(request);
  process.env.ESLINT_USE_FLAT_CONFIG = String(isFlat);
  const reaches = await tellReaches(request, isFlat);
  console.log(`\n${JSON.stringify({ reaches } satisfies Reaches)}`);

  const optional = new Set(request.optional);
  const files = request.files.filter(
    (path) => reaches[path] !== 'none' && !(reaches[path] === 'file' && optional.has(path)),
  );
  if (files.length === 0) return console.log('[]');
  // A flat config takes the same files by name as from their folder.
  const isByName =
    !operands || (isFlat && operands.join() === '.' && !flags.some((flag) => flag.startsWith('--ext')));
  const selection = isByName
    ? files.map((path) => `./${path}`)
    : [...ignoreOthers(files, isFlat), ...operands];
  process.argv.push(...flags, ...(config?.isAlone && !isFlat ? ['--no-eslintrc'] : []));
  process.argv = process.argv.concat(selection);
  createRequire(eslint.bin)(eslint.bin);
}

main().catch((error: unknown) => {
  console.error(error instanceof DebtError ? error.message : error);
  process.exitCode = 2;
});
