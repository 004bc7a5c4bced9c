import { folderOf, nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';

/** A tool rule that can take the place of something that a workspace has. */
export interface ToolOffer {
  /** What was noticed, as a sentence. */
  reason: string;
  rule: string;
  /** A preset that the rule needs beside it, and why. */
  companion?: string;
}

/** A value as a config spells it. */
export function spelt(value: unknown): string {
  if (typeof value === 'string')
    return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
  if (Array.isArray(value)) return `[${value.map(spelt).join(', ')}]`;
  if (typeof value !== 'object') return JSON.stringify(value);
  return `{ ${Object.entries(value as object)
    .map(([key, it]) => `${key}: ${spelt(it)}`)
    .join(', ')} }`;
}

const ASSERTIONS = `Also add 'nx-debt:assertions' to "extends", or a ! or an "as" would pass for a fix.`;

export type Read = (path: string) => string | undefined;

const lintRule = (tool: string): string =>
  `{ id: '${tool.toUpperCase()}', title: 'Lint finding', debtScore: 1, tool: '${tool}' }`;

interface Tsconfig {
  extends?: unknown;
  include?: unknown;
  compilerOptions?: { composite?: boolean; incremental?: boolean };
}

/** With these, it writes no state beside the tsconfig. */
const NO_STATE = ['--composite', 'false', '--incremental', 'false', '--tsBuildInfoFile', 'null'];

/**
 * The commands that check a Vue project: one for each tsconfig that names .vue files, which only vue-tsc can read.
 * Each names its tsconfig, since vue-tsc checks nothing for one that only refers to others.
 */
export function vueCommands(paths: string[], read: Read, flags: string[]): string[][] {
  return paths
    .filter((path) => /^tsconfig(\.(app|lib))?\.json$/.test(nameOf(path)))
    .flatMap((path) => {
      const own = (parse(read(path) ?? '') ?? {}) as Tsconfig;
      if (!JSON.stringify(own.include ?? []).includes('.vue"')) return [];
      const mayKeepState = own.extends || own.compilerOptions?.composite || own.compilerOptions?.incremental;
      return [['vue-tsc', '-p', path, '--noEmit', ...flags, ...(mayKeepState ? NO_STATE : [])]];
    });
}

function strictRules(paths: string[], read: Read): string[] {
  const forVue = vueCommands(paths, read, ['--strict']).map(
    (command) => `command: ${spelt(command)}, format: 'lines'`,
  );
  const tools = forVue.length > 0 ? forVue : [`name: 'typescript', compilerOptions: { strict: true }`];
  return tools.map(
    (tool, index) =>
      `{ id: 'STRICT${index > 0 ? `_${index + 1}` : ''}', title: 'Not strict yet', debtScore: 2, tool: { ${tool} } }`,
  );
}

/** Betterer's test file shows which tools it runs. This only chooses what to suggest, so a look at the text will do. */
function bettererOffers(paths: string[], read: Read): ToolOffer[] {
  const tests = paths
    .filter((path) => /^\.betterer\.[cm]?[jt]s$/.test(nameOf(path)))
    .map(read)
    .join();
  const rules = [
    ...['eslint', 'stylelint', 'knip'].filter((tool) => tests.includes(`@betterer/${tool}`)).map(lintRule),
    ...(tests.includes('@betterer/typescript') ? strictRules(paths, read) : []),
  ];
  const reason = ".betterer.results is a baseline. A rule can replace each of Betterer's tests.";
  return (rules.length > 0 ? rules : [lintRule('eslint')]).map((rule) => ({ reason, rule }));
}

/** The first tsconfig that leaves `strict` off. Since TypeScript 6, it is on unless one says otherwise. */
function looseTsconfig(paths: string[], read: Read): string | undefined {
  const json = (
    path: string,
  ): { extends?: unknown; files?: unknown[]; version?: string; compilerOptions?: { strict?: boolean } } =>
    parse(read(path) ?? '') ?? {};
  const isOnByDefault = parseInt(json('node_modules/typescript/package.json').version ?? '') >= 6;
  const tsconfigs = paths
    .filter((path) => /^tsconfig(\.\w+)?\.json$/.test(nameOf(path)))
    .sort((a, b) => a.length - b.length);
  const switchedOff = tsconfigs.find((path) => json(path).compilerOptions?.strict === false);
  if (switchedOff || isOnByDefault) return switchedOff;
  // A base that is silent says nothing if the projects set it, and one that extends a package may inherit it.
  if (tsconfigs.some((path) => json(path).compilerOptions?.strict)) return undefined;
  return tsconfigs.find(
    (path) => folderOf(path) === '' && !json(path).extends && json(path).files?.length !== 0,
  );
}

/** `written` are the named tools that have a rule already. */
export function toolOffers(paths: string[], read: Read, written: unknown[] = []): ToolOffer[] {
  const find = (name: string): string | undefined => paths.find((path) => nameOf(path) === name);
  const offers = ['eslint', 'oxlint', 'stylelint'].flatMap((tool) => {
    const file = find(`${tool}-suppressions.json`);
    return file
      ? { reason: `${file} hides old findings. With this rule you can delete it.`, rule: lintRule(tool) }
      : [];
  });
  if (find('.betterer.results')) offers.push(...bettererOffers(paths, read));
  const loose = looseTsconfig(paths, read);
  const strict = strictRules(paths, read);
  const reason = `${loose} is not strict. This rule lets no new error of strict mode in.`;
  if (loose) offers.push(...strict.map((rule) => ({ reason, rule })));
  return offers
    .filter(({ rule }) => !written.some((name) => rule.includes(`tool: '${String(name)}'`)))
    .filter(({ rule }, index) => offers.findIndex((it) => it.rule === rule) === index)
    .map((it) => (it.rule === strict[0] ? { ...it, companion: ASSERTIONS } : it));
}

/** For the terminal. */
export const describeOffers = (offers: ToolOffer[], config: string): string[] =>
  offers.length === 0
    ? []
    : [
        `Other tools' findings can be gated too. Add these to "toolRules" in ${config}:`,
        ...offers.flatMap(({ reason, companion, rule }) => [
          `  // ${reason}`,
          ...(companion ? [`  // ${companion}`] : []),
          `  ${rule},`,
        ]),
      ];
