import { existsSync } from 'node:fs';
import {
  type CiHost,
  STARTER_NAME,
  describeOffers,
  firstScore,
  planWorkflow,
  rootStarter,
  toolOffers,
} from '@nx-debt/cli';
import { DebtError, PRESET_NAMES, choosePresets } from '@nx-debt/core';
import { DEBT_FOLDER } from '@nx-debt/engine';
import { type GeneratorCallback, type Tree, formatFiles, readNxJson, updateNxJson } from '@nx/devkit';
import { PLUGIN, isRegistered } from '../plugin/registration';
import { assertSupportedNx } from '../run/ask-nx';
import { printScore } from './print-score';
import { configIn, filesByProject, treePaths, treeText } from './tree-files';

const NO_DEBT_CONFIG = '!{projectRoot}/debt.config.*';

function registerPlugin(tree: Tree): void {
  const nxJson = readNxJson(tree);
  if (!nxJson)
    throw new DebtError('There is no nx.json. Run `nx init` first, or use `nx-debt init` without Nx.');
  assertSupportedNx(tree.root);
  if (!isRegistered(nxJson)) updateNxJson(tree, { ...nxJson, plugins: [...(nxJson.plugins ?? []), PLUGIN] });
}

/** A debt rule changes no build. Nx's own generators keep a project's lint config out of `production` too. */
export function keepConfigsOutOfProduction(tree: Tree): void {
  const nxJson = readNxJson(tree) ?? {};
  const production = nxJson.namedInputs?.production;
  if (!production || production.includes(NO_DEBT_CONFIG)) return;
  production.push(NO_DEBT_CONFIG);
  updateNxJson(tree, nxJson);
}

/** `.debt/` ignores itself, but Nx restores shards from its cache without that file. */
function ignoreDebtFolder(tree: Tree): void {
  const text = tree.read('.gitignore', 'utf8') ?? '';
  if (/^\/?\.debt\/?\s*$/m.test(text)) return;
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  tree.write('.gitignore', `${text}${text === '' || text.endsWith('\n') ? '' : eol}${DEBT_FOLDER}/${eol}`);
}

/** Each project is looked at by itself, since a sample of the whole workspace can miss a small one's framework. */
function presetsOfWorkspace(tree: Tree, paths: string[]): string[] {
  const read = (path: string): string | undefined => treeText(tree, path);
  const filesOf = filesByProject(tree, paths);
  const suited = new Set([[], ...filesOf.values()].flatMap((files) => choosePresets(files, read)));
  return PRESET_NAMES.filter((name) => suited.has(name));
}

/** Registers the plugin and writes the root config. What is there already stays. Returns what to tell the user. */
export async function setUp(tree: Tree, paths: string[], hasTools = false): Promise<string[]> {
  registerPlugin(tree);
  keepConfigsOutOfProduction(tree);
  ignoreDebtFolder(tree);
  const read = (path: string): string | undefined => treeText(tree, path);
  const config = configIn(tree, '');
  if (config) return describeOffers(toolOffers(paths, read), config);
  const files = { root: tree.root, paths, read };
  const { text, lines } = await rootStarter(files, presetsOfWorkspace(tree, paths), hasTools);
  tree.write(STARTER_NAME, text);
  return lines;
}

export default async function initGenerator(
  tree: Tree,
  options: { ci?: CiHost; tools?: boolean; skipFormat?: boolean } = {},
): Promise<GeneratorCallback> {
  const paths = await treePaths(tree);
  const offered = await setUp(tree, paths, options.tools !== false && existsSync(tree.root));
  // A binary lockfile has no text, and still counts.
  const read = (path: string): string | undefined =>
    tree.isFile(path) ? (treeText(tree, path) ?? '') : undefined;
  const workflow = options.ci && (await planWorkflow(options.ci, tree.root, read));
  if (workflow?.file) tree.write(workflow.file.path, workflow.file.content);
  if (workflow) offered.push('', ...workflow.lines);
  if (!options.skipFormat) await formatFiles(tree);
  const next = ['  nx run-many -t debt   the full report', '  nx affected -t debt   what a branch adds'];
  return () => printScore(tree.root, (result) => [firstScore(result), ...offered, '', 'Next:', ...next]);
}
