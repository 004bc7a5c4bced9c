// A manifest describes its revision, and may also hold a tool's settings. Only those are laid over another revision.
import { nameOf } from '@nx-debt/core';
import { findNodeAtLocation, parse, parseTree } from 'jsonc-parser';
import { attempt } from '../../system-error';

export interface MixedFile {
  /** The settings in its text, or '' if it has none. */
  partOf(this: void, text: string): string;
  /** A text with the settings of another. Its lines stay where they are, under names that a tool passes over. */
  lay(own: string, given: string): string;
}

type Table = Record<string, unknown>;

/** Gives one key of a JSON text another value, or none, and keeps each line where it is. */
function withValue(text: string, key: string, value: unknown): string {
  const root = parseTree(text);
  if (root?.type !== 'object') return text;
  const old = findNodeAtLocation(root, [key]);
  if (JSON.stringify(old && parse(text.slice(old.offset, old.offset + old.length))) === JSON.stringify(value))
    return text;
  const name = old?.parent?.children?.[0];
  const renamed = name ? `${text.slice(0, name.offset + 1)}_${text.slice(name.offset + 2)}` : text;
  if (value === undefined) return renamed;
  const property = `"${key}":${JSON.stringify(value)}${root.children?.length ? ',' : ''}`;
  return renamed.slice(0, root.offset + 1) + property + renamed.slice(root.offset + 1);
}

function packageJson(keys: string[]): MixedFile {
  const valuesIn = (text: string): unknown[] => {
    const manifest = keys.some((key) => text.includes(key)) ? (parse(text) as Table | undefined) : undefined;
    return keys.map((key) => manifest?.[key]);
  };
  return {
    partOf(text) {
      const values = valuesIn(text);
      return values.some(Boolean)
        ? JSON.stringify(Object.fromEntries(keys.map((key, index) => [key, values[index]])))
        : '';
    },
    lay: (own, given) =>
      valuesIn(given).reduce<string>(
        (text, value, index) => withValue(text, keys[index] as string, value),
        own,
      ),
  };
}

/** What these keep in a Python manifest says what to install, build or release. */
const PACKAGING =
  /^(metadata|options|poetry|uv|pdm|hatch|rye|pixi|setuptools|flit|maturin|scikit-build|bumpversion|commitizen)(?![a-z])/;
/** That is but for the commands that they run. */
const TASKS = /^(scripts|envs|tasks)$/;

const toml = (): typeof import('./toml.lazy') => require('./toml.lazy') as typeof import('./toml.lazy');

/** Undefined if it is no TOML, which the tool will explain. */
const toolsIn = (text: string): Record<string, Table> | undefined =>
  attempt(() => (toml().parse(text, { integersAsBigInt: true }).tool ?? {}) as Record<string, Table>);

/** The `tool` table with the settings of one and the packaging of another. */
function toolTable(settings: Record<string, Table>, packaging: Record<string, Table> = {}): string {
  const keysOf = (table: Table = {}, areTasks: boolean): [string, unknown][] =>
    Object.entries(table).filter(([key]) => TASKS.test(key) === areTasks);
  const tables = [...new Set([settings, packaging].flatMap(Object.keys))].sort().flatMap((name) => {
    if (!PACKAGING.test(name)) return name in settings ? [[name, settings[name]]] : [];
    const keys = [...keysOf(settings[name], true), ...keysOf(packaging[name], false)];
    return keys.length > 0 || name in packaging ? [[name, Object.fromEntries(keys)]] : [];
  });
  return tables.length > 0
    ? toml().stringify({ tool: Object.fromEntries(tables) as Table }, { numbersAsFloat: true })
    : '';
}

const PYPROJECT: MixedFile = {
  partOf(text) {
    const tools = toolsIn(text);
    return tools ? toolTable(tools) : text;
  },
  lay(own, given) {
    const [ownTools, givenTools] = [own, given].map(toolsIn);
    if (!ownTools || !givenTools) return given;
    const renamed = own.replace(/^([ \t]*\[{0,2}[ \t]*["']?)t(?=ool["']?[ \t]*[.\]=])/gm, '$1_');
    return `${renamed}\n${toolTable(givenTools, ownTools)}`;
  },
};

const isToolSection = (text: string): boolean => text.startsWith('[') && !PACKAGING.test(text.slice(1));
const sectionsIn = (text: string): string[] => text.split(/^(?=\[)/m);

const SETUP_CFG: MixedFile = {
  partOf: (text) =>
    sectionsIn(text)
      .filter(isToolSection)
      .map((it) => `${it.trimEnd()}\n`)
      .join(''),
  lay: (own, given) =>
    `${sectionsIn(own)
      .map((it) => (isToolSection(it) ? `[_${it.slice(1)}` : it))
      .join('')}\n${SETUP_CFG.partOf(given)}`,
};

const OF_PYTHON = new Map([
  ['pyproject.toml', PYPROJECT],
  ['setup.cfg', SETUP_CFG],
]);

export const isPythonManifest = (path: string): boolean => OF_PYTHON.has(nameOf(path));

export const mayBeMixed = (path: string): boolean =>
  path.endsWith('package.json') || path.endsWith('pyproject.toml') || path.endsWith('setup.cfg');

/** Returns a function that tells how the file at a path holds a tool's settings, if it can. Any command may be Python's. */
export function mixedFiles(tool: {
  manifestKeys?: string[];
  isCommand?: boolean;
}): (path: string) => MixedFile | undefined {
  const byName = new Map(tool.isCommand ? OF_PYTHON : []);
  if (tool.manifestKeys) byName.set('package.json', packageJson(tool.manifestKeys));
  return (path) => byName.get(nameOf(path));
}
