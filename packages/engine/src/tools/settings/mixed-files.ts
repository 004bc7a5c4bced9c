// A manifest describes its revision, and may also hold a tool's settings. Only those are laid over another revision.
import { nameOf, toList } from '@nx-debt/core';
import { findNodeAtLocation, parse, parseTree } from 'jsonc-parser';
import { isPackageJson } from '../../checkout/node-modules';
import { attempt } from '../../system-error';

export interface MixedFile {
  /** The settings in its text, or '' if it has none. */
  partOf(this: void, text: string): string;
  /** A text with the settings of another. `sideOf` says which of their revisions alone has a path that they name. */
  lay(own: string, given: string, sideOf: (path: string) => 'own' | 'given' | undefined): string;
}

type Table = Record<string, unknown>;

/** Gives one key of a JSON text another value, or none, and keeps each line where it is. */
function withValue(text: string, key: string, value: unknown): string {
  const root = parseTree(text);
  if (root?.type !== 'object') return text;
  const old = findNodeAtLocation(root, [key]);
  if (JSON.stringify(old && parse(text.slice(old.offset, old.offset + old.length))) === JSON.stringify(value))
    return text;
  // A tool passes over a key that it does not know.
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

/** These take the version of Python that they judge by from the manifest. */
const FOLLOWS_PYTHON = /^(ruff|black)$/;
const LEAVES_OUT = /exclu|ignore|skip|omit/;

const toml = (): typeof import('./toml.lazy') => require('./toml.lazy') as typeof import('./toml.lazy');

type Pyproject = { tool?: Table; project?: Table };

/** Undefined if it is no TOML, which the tool will explain. */
const readToml = (text: string): Pyproject | undefined =>
  attempt(() => toml().parse(text, { integersAsBigInt: true }));

const writeToml = (table: Table): string => toml().stringify(table, { numbersAsFloat: true });

const isTable = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);

/** A list such as mypy's `files` must fit the revision. So it loses what that lacks, and keeps what only that has. */
function fitted(given: unknown, own: unknown, sideOf: Parameters<MixedFile['lay']>[2]): unknown {
  const isOf = (side: string, it: unknown): boolean => typeof it === 'string' && sideOf(it) === side;
  if (Array.isArray(given))
    return [
      ...(given as unknown[]).filter((it) => !isOf('given', it)),
      ...toList(own).filter((it) => isOf('own', it)),
    ];
  if (!isTable(given)) return given;
  const keys = Object.entries(given).map(([key, value]) => [
    key,
    LEAVES_OUT.test(key) ? value : fitted(value, isTable(own) ? own[key] : undefined, sideOf),
  ]);
  return Object.fromEntries(keys);
}

/** The minor version in a range such as `>=3.9`. Without one, Ruff takes an early one. */
const leastOf = (range: unknown): number => Number(/3\.(\d+)/.exec(String(range))?.[1] ?? 0);

function pyproject(isOwn: (section: string) => boolean, followsPython: boolean): MixedFile {
  const tablesIn = ({ tool = {} }: Pyproject, areOwn = true): Table =>
    Object.fromEntries(Object.entries(tool).filter(([name]) => isOwn(name) === areOwn));
  const pythonOf = ({ project }: Pyproject): unknown =>
    followsPython ? project?.['requires-python'] : undefined;
  return {
    partOf(text) {
      const it = readToml(text);
      return it ? writeToml({ python: pythonOf(it), ...tablesIn(it) }).trim() : text;
    },
    lay(ownText, givenText, sideOf) {
      const [own, given] = [ownText, givenText].map(readToml);
      // An earlier Python could not parse the revision. A later one comes with dependencies that fit it.
      if (!own || !given || leastOf(pythonOf(own)) < leastOf(pythonOf(given))) return givenText;
      const tool = { ...tablesIn(own, false), ...(fitted(tablesIn(given), own.tool, sideOf) as Table) };
      return writeToml({ ...own, tool });
    },
  };
}

/** Its sections are named like `[mypy]`, `[mypy-app.*]`, `[pylint.format]` and `[tool:pytest]`. */
function ini(isOwn: (section: string) => boolean): MixedFile {
  const sectionsIn = (text: string, areOwn: boolean): string =>
    text
      .split(/^(?=\[)/m)
      .filter((it) => isOwn(/^\[(?:tool:)?(\w+)/.exec(it)?.[1] ?? '') === areOwn)
      .map((it) => `${it.trimEnd()}\n`)
      .join('');
  return {
    partOf: (text) => sectionsIn(text, true),
    lay: (own, given) => sectionsIn(own, false) + sectionsIn(given, true),
  };
}

export const isPythonManifest = (path: string): boolean =>
  /^(pyproject\.toml|setup\.cfg|tox\.ini)$/.test(nameOf(path));

export const mayBeMixed = (path: string): boolean => isPackageJson(path) || isPythonManifest(path);

/**
 * Returns a function that tells how the file at a path holds a tool's settings, if it can. With `onlyConfig`, that leaves
 * out what each package has of its own: its scripts, and its version of Python.
 */
export function mixedFiles(
  { manifestKeys, sections }: { manifestKeys?: string[]; sections?: string[] },
  onlyConfig: boolean,
): (path: string) => MixedFile | undefined {
  const isOwn = (section: string): boolean => !!sections?.includes(section);
  const followsPython = !onlyConfig && !!sections?.some((it) => FOLLOWS_PYTHON.test(it));
  const keys = manifestKeys?.filter((key) => !onlyConfig || key !== 'scripts');
  const byName = new Map([
    ['package.json', keys && packageJson(keys)],
    ['pyproject.toml', sections && pyproject(isOwn, followsPython)],
    ['setup.cfg', sections && ini(isOwn)],
    ['tox.ini', sections && ini(isOwn)],
  ]);
  return (path) => byName.get(nameOf(path));
}
