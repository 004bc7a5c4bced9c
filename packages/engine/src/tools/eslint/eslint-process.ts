// The process in which the user's own ESLint runs. It starts ESLint's own command, or asks its configs what they see.
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { DebtError } from '@nx-debt/core';
import { usesFlatConfig } from './config-kind';
import { ignoreOthers } from './ignore-others';
import type { LintRequest, SightRequest } from './protocol';
import { tellSights } from './tell-sights';

async function main(): Promise<void> {
  const request = JSON.parse(await text(process.stdin)) as LintRequest | SightRequest;
  if ('asked' in request) {
    // A config may have left something running.
    return void process.stdout.write(`\n${JSON.stringify(await tellSights(request))}\n`, () =>
      process.exit(),
    );
  }
  const { eslint, flags, config, operands, files, fixes } = request;
  if (fixes) (await import('./fix-chosen')).fixChosen(eslint, fixes);
  // Plugins look at this to tell a single run from an editor's.
  process.argv = [process.execPath, eslint.bin];
  const isFlat = usesFlatConfig(request);
  process.env.ESLINT_USE_FLAT_CONFIG = String(isFlat);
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
