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
import { terminalText } from '@nx-debt/report';
import { type CiHost, planWorkflow } from '../ci/plan-workflow';
import { runReport } from '../run-report';
import { STARTER_NAME, rootStarter } from '../starter';
import { print } from '../terminal/print';
import { describeOffers, toolOffers } from '../tool-offers';

type InitOptions = CommonOptions & { ci?: CiHost; tools?: boolean };

/** Writes a starter config, unless there is a config, and prints the score. */
async function initConfig({ tools = true, ...options }: InitOptions, rootIsCwd: boolean): Promise<void> {
  const { root, cwd, config, isNx } = findRoot({}, rootIsCwd);
  const file = options.config === undefined ? (config ?? join(root, STARTER_NAME)) : resolve(options.config);
  const name = pathFrom(cwd, file);
  const read = (path: string): string | undefined => readText(join(root, path));
  const paths = await listPaths(root);
  if (isFile(file)) {
    const offered = describeOffers(toolOffers(paths, read), name);
    return print(terminalText([`${name} already exists, and was left as it is.`, ...offered, ''].join('\n')));
  }
  if (!/\.(m?[jt]s)$/.test(file))
    throw new DebtError(`init writes an ES module, so ${name} must end in .mjs, .js, .mts or .ts.`);

  const presets = choosePresets(paths, read);
  const { text, lines } = await rootStarter({ root, paths, read }, presets, tools && !rootIsCwd);
  writeOutput(file, text);
  const policy = paths.includes('codingpolicy.yaml') ? ', and the rules of codingpolicy.yaml' : '';
  await print(`Wrote ${name} with the presets ${presets.join(', ')}${policy}.\n\n`);
  await runReport('check', options, { rootIsCwd });
  const next = isNx
    ? '`nx g nx-debt:init` adds the debt target to every project.'
    : '`nx-debt compare` shows what a branch adds.';
  await print(terminalText([...lines, '', `Next: add your own rules to ${name}. ${next}`, ''].join('\n')));
}

export async function init({ ci, ...options }: InitOptions, rootIsCwd: boolean): Promise<void> {
  const { root } = findRoot({}, rootIsCwd);
  const workflow = ci && (await planWorkflow(ci, root, (path) => readText(join(root, path))));
  await initConfig(options, rootIsCwd);
  if (workflow?.file) writeOutput(join(root, workflow.file.path), workflow.file.content);
  if (workflow) await print(`\n${workflow.lines.join('\n')}\n`);
}
