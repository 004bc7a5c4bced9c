import { STARTER_NAME, firstScore, rootStarter } from '@nx-debt/cli';
import { DebtError, choosePresets } from '@nx-debt/core';
import { DEBT_FOLDER, nxProjects } from '@nx-debt/engine';
import type { GeneratorCallback, NxJsonConfiguration, Tree } from '@nx/devkit';
import { applyEdits, modify, parse } from 'jsonc-parser';
import { printScore } from './print-score';
import { configIn, treePaths, treeText } from './tree-files';

const PLUGIN = 'nx-debt/plugin';
/** In a workspace of several projects, these belong in the configs of those that use them. */
const FRAMEWORKS = ['react', 'angular', 'vue'];

/** Edits the text, so that comments and layout stay. */
function registerPlugin(tree: Tree): void {
  const text = tree.read('nx.json', 'utf8')?.replace(/^\ufeff/, '');
  if (text === undefined)
    throw new DebtError('There is no nx.json. Run `nx init` first, or use `nx-debt init` without Nx.');
  const { plugins } = (parse(text) ?? {}) as NxJsonConfiguration;
  if (plugins?.some((entry) => (typeof entry === 'string' ? entry : entry.plugin) === PLUGIN)) return;
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent !== '\t', tabSize: indent.length };
  const edits = plugins
    ? modify(text, ['plugins', -1], PLUGIN, { formattingOptions })
    : modify(text, ['plugins'], [PLUGIN], { formattingOptions });
  tree.write('nx.json', applyEdits(text, edits));
}

/** `.debt/` ignores itself, but Nx restores shards from its cache without that file. */
function ignoreDebtFolder(tree: Tree): void {
  const text = tree.read('.gitignore', 'utf8') ?? '';
  if (/^\/?\.debt\/?\s*$/m.test(text)) return;
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  tree.write('.gitignore', `${text}${text === '' || text.endsWith('\n') ? '' : eol}${DEBT_FOLDER}/${eol}`);
}

/** Registers the plugin and writes the root config; what is there already stays. Says whether there are several projects. */
export function setUp(tree: Tree, paths: string[]): boolean {
  registerPlugin(tree);
  ignoreDebtFolder(tree);
  const read = (path: string): string | undefined => treeText(tree, path);
  const isMonorepo = nxProjects(paths, read).length > 1;
  if (!configIn(tree, '')) {
    const presets = choosePresets(paths, read).filter((name) => !isMonorepo || !FRAMEWORKS.includes(name));
    tree.write(STARTER_NAME, rootStarter(paths, presets));
  }
  return isMonorepo;
}

export default async function initGenerator(tree: Tree): Promise<GeneratorCallback> {
  const isMonorepo = setUp(tree, await treePaths(tree));
  const next = [
    ...(isMonorepo ? ['  nx g nx-debt:config --all   add the rules that suit each project'] : []),
    '  nx run-many -t debt         the full report',
    '  nx affected -t debt         what a branch adds',
  ];
  return () => printScore(tree.root, (result) => [firstScore(result), '', 'Next:', ...next]);
}
