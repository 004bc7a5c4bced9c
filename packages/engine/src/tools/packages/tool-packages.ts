import { basename, join } from 'node:path';
import { TOOLS, importedSpecifiers, toList } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { manifestFolders, packagesIn } from '../../checkout/node-modules';
import { readText } from '../../files';
import { objectOf, packageOf } from '../../projects/reach/layout';
import type { Job, JobContext } from '../job';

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

/** The installed packages whose programs a command starts. */
function packagesStartedBy(
  { root, workTree, settingsFrom }: JobContext,
  command: string[],
  folder: string,
): string[] {
  const words = wordsOf(command, join(settingsFrom.folder, folder));
  return manifestFolders(workTree.entries.keys()).flatMap((home) => {
    const modules = join(root, home, 'node_modules');
    const isStarted = (name: string): boolean => {
      const { bin } = objectOf(parse(readText(join(modules, name, 'package.json')) ?? ''));
      const programs = (typeof bin === 'string' ? [name] : Object.keys(objectOf(bin))).map((it) =>
        basename(it),
      );
      return (
        [...words].some((word) => word.includes(`node_modules/${name}/`)) ||
        programs.some((it) => words.has(it) || words.has(`node_modules/.bin/${it}`))
      );
    };
    return packagesIn(modules).flatMap(([name]) => (isStarted(name) ? name : []));
  });
}

/** Returns whether a package stays today's in a revision that has its own, since it is the tool or one of its settings. */
export function toolPackageTest(
  context: JobContext,
  { group, settings = [] }: Job,
): (name: string, isLacking: boolean) => boolean {
  const { tool = { name: 'eslint' as const }, folder = '' } = group ?? {};
  const texts = settings.map((path) => ({
    path,
    content: readText(join(context.settingsFrom.folder, path)) ?? '',
  }));
  const imported = texts.filter(({ path }) => /\.[cm]?[jt]sx?$/.test(path)).flatMap(importedSpecifiers);
  const extended = texts
    .filter(({ path }) => /\.jsonc?$/.test(path))
    .flatMap(({ content }) => toList(objectOf(parse(content)).extends).map(String));
  const named = new Set([...imported, ...extended].map(packageOf));
  // The compiler is loaded from today's folder, and code that imports it keeps the revision's own types.
  if (tool.name === 'typescript') return (name, isLacking) => isLacking && named.has(name);
  const tools = tool.name
    ? [TOOLS[tool.name].package]
    : packagesStartedBy(context, tool.command ?? [], folder);
  // As in eslint-plugin-vue, @eslint/js and vue-eslint-parser.
  const isAddOn = (name: string): boolean =>
    !name.startsWith('@types/') &&
    tools.some((it) => `-${name.replace(/[@/]/g, '-')}-`.includes(`-${basename(it)}-`));
  return (name) => named.has(name) || isAddOn(name);
}
