import { join, resolve } from 'node:path';
import { DebtError, choosePresets } from '@nx-debt/core';
import {
  type CommonOptions,
  findRoot,
  isFile,
  listPaths,
  pathFrom,
  readText,
  writeOutput,
} from '@nx-debt/engine';
import { runReport } from '../run-report';
import { STARTER_NAME, rootStarter } from '../starter';
import { print } from '../terminal/print';

/** Writes a starter config, unless there is a config, and prints the score. */
export async function init(options: CommonOptions, rootIsCwd: boolean): Promise<void> {
  const { root, cwd, config, isNx } = findRoot({}, rootIsCwd);
  const file = options.config === undefined ? (config ?? join(root, STARTER_NAME)) : resolve(options.config);
  const name = pathFrom(cwd, file);
  if (isFile(file)) return print(`${name} already exists, and was left as it is.\n`);
  if (!/\.(m?[jt]s)$/.test(file))
    throw new DebtError(`init writes an ES module, so ${name} must end in .mjs, .js, .mts or .ts.`);

  const paths = await listPaths(root);
  const presets = choosePresets(paths, (path) => readText(join(root, path)));
  writeOutput(file, rootStarter(paths, presets));
  const policy = paths.includes('codingpolicy.yaml') ? ', and the rules of codingpolicy.yaml' : '';
  await print(`Wrote ${name} with the presets ${presets.join(', ')}${policy}.\n\n`);
  await runReport('check', options, { rootIsCwd });
  const next = isNx
    ? '`nx g nx-debt:init` adds the debt target to every project.'
    : '`nx-debt compare` shows what a branch adds.';
  await print(`\nNext: add your own rules to ${name}. ${next}\n`);
}
