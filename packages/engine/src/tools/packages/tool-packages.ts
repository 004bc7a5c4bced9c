import { basename, join } from 'node:path';
import { TOOLS, folderOf, importedSpecifiers, nameOf, toList } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { programsOf } from '../../checkout/lent-packages';
import { mergedModules } from '../../checkout/package-links';
import type { LentPackage } from '../../checkout/tree';
import { readText } from '../../files';
import type { JobContext, ToolGroup } from '../job';

const packageOf = (specifier: string): string[] => /^(?:@[^/]+\/)?[^./][^/]*/.exec(specifier) ?? [];

/** The words of a command, and of the package scripts that it leads to. */
function wordsOf(command: string[], cwd: string): Set<string> {
  const { scripts = {} } = (parse(readText(join(cwd, 'package.json')) ?? '') ?? {}) as {
    scripts?: Record<string, unknown>;
  };
  const split = (text: unknown): string[] => (typeof text === 'string' ? text.split(/[\s'";&|]+/) : []);
  const words = new Set(command.flatMap(split));
  for (const word of words) for (const more of split(scripts[word])) words.add(more);
  return words;
}

/** The packages that a prepared tree takes from today's installation, since they are the tool and its settings. */
export function toolPackages(
  { root, workTree, settingsFrom }: JobContext,
  { tool, folder }: ToolGroup,
  settings: string[],
): LentPackage[] {
  const texts = settings.map((path) => ({ path, content: readText(join(settingsFrom.folder, path)) ?? '' }));
  const imported = texts
    .filter(({ path }) => /\.[cm]?[jt]sx?$/.test(path))
    .flatMap(importedSpecifiers)
    .flatMap(packageOf);
  const extended = texts
    .filter(({ path }) => /\.jsonc?$/.test(path))
    .flatMap(({ content }) =>
      toList((parse(content) as { extends?: string | string[] } | undefined)?.extends),
    )
    .map(String)
    .flatMap(packageOf);
  const words = wordsOf(tool.command ?? [], join(settingsFrom.folder, folder));
  const homes = [...workTree.entries.keys()].filter((path) => nameOf(path) === 'package.json').map(folderOf);
  const installed = [...new Set(['', ...homes])].flatMap((home) =>
    [...mergedModules([join(root, home, 'node_modules')]).packages].map(([name, todays]) => ({
      home,
      name,
      todays,
    })),
  );
  const isStarted = ({ name, todays }: { name: string; todays: string }): boolean =>
    [...words].some((word) => word.includes(`node_modules/${name}/`)) ||
    [...programsOf(name, todays).keys()].some((it) => words.has(it) || words.has(`node_modules/.bin/${it}`));
  const own = tool.name ? [TOOLS[tool.name].package] : installed.filter(isStarted).map(({ name }) => name);
  // The compiler is loaded from today's folder, and code that imports it keeps the revision's own types.
  const isCompiler = tool.name !== undefined && TOOLS[tool.name].runner === 'typescript';
  const toolNames = isCompiler ? [] : own.map((name) => basename(name));
  // As in eslint-plugin-vue, @eslint/js and vue-eslint-parser.
  const isAddOn = (name: string): boolean =>
    !name.startsWith('@types/') &&
    toolNames.some((it) => `-${name.replace(/[@/]/g, '-')}-`.includes(`-${it}-`));
  return installed.flatMap((it) => {
    const replaces = !isCompiler && (isAddOn(it.name) || [...imported, ...extended].includes(it.name));
    return replaces || extended.includes(it.name) ? { ...it, replaces } : [];
  });
}
