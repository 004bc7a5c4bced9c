// A tsconfig both describes its revision and says how strictly that is checked. Only the second part is a setting.
import { dirname, join, posix } from 'node:path';
import { type PathTest, folderOf, inFolder, nameOf, toList } from '@nx-debt/core';
import { parseTsconfig } from 'get-tsconfig';
import { type JSONPath, applyEdits, modify, parse } from 'jsonc-parser';
import { readText } from '../../files';
import { readTexts } from '../../git/read-entries';
import { type Source, differingPaths, foldersOf } from '../../git/source';
import { movedFolders } from '../../checkout/moved-folders';
import type { Overrides } from '../../checkout/tree';
import type { JobContext, Setting } from '../job';
import { findInstalled } from '../programs/installed';

type Options = Record<string, unknown>;
type Edit = [path: JSONPath, value: unknown];

interface Tsconfig {
  extends?: string | string[];
  compilerOptions?: Options;
  include?: string[];
  exclude?: string[];
  files?: string[];
  references?: { path?: string }[];
}

/** The options that say how strictly code is checked, and that every supported compiler knows. */
const CHECKS =
  `strict alwaysStrict strictNullChecks strictFunctionTypes strictBindCallApply strictPropertyInitialization noImplicitAny
  noImplicitThis noImplicitReturns noImplicitOverride noUnusedLocals noUnusedParameters noUncheckedIndexedAccess
  noFallthroughCasesInSwitch noPropertyAccessFromIndexSignature allowUnreachableCode allowUnusedLabels allowUmdGlobalAccess
  useUnknownInCatchVariables exactOptionalPropertyTypes checkJs skipLibCheck verbatimModuleSyntax isolatedModules`.split(
    /\s+/,
  );
/** An earlier compiler rejects these, so they are written only where a tsconfig has them. */
const LATER_CHECKS = [
  'strictBuiltinIteratorReturn',
  'noUncheckedSideEffectImports',
  'noCheck',
  'erasableSyntaxOnly',
];

const read = (text = ''): Tsconfig => (parse(text) as Tsconfig | undefined) ?? {};

const checksAmong = (options: Options = {}): [string, unknown][] =>
  [...CHECKS, ...LATER_CHECKS].filter((name) => name in options).map((name) => [name, options[name]]);

/** Those that a tsconfig sets or inherits. None if it cannot be read, which the compiler will explain. */
export function checksOf(file: string): Options {
  try {
    return Object.fromEntries(checksAmong(parseTsconfig(file).compilerOptions));
  } catch {
    return {};
  }
}

const ownChecks = (it: Tsconfig): string => JSON.stringify([it.extends, checksAmong(it.compilerOptions)]);

/** One without files of its own stands for those that it refers to. */
const isSolution = ({ files, include }: Tsconfig): boolean => (include ?? files)?.length === 0;

/** A tsconfig that others extend can have any name, as `base.json` in a package of shared settings. */
const isShared = (path: string, text = ''): boolean =>
  path.endsWith('.json') && text.includes('"compilerOptions"');

/** Undefined if no tsconfig can be at this path. */
export function tsconfigSetting(path: string, isNamed: PathTest): Setting | undefined {
  const partOf = (text: string): string => {
    const it = read(isNamed(path) || isShared(path, text) ? text : '');
    return (
      ownChecks(it) + JSON.stringify([it.include, it.exclude, it.files, isSolution(it) && it.references])
    );
  };
  if (isNamed(path)) return { folder: folderOf(path), partOf };
  return path.endsWith('.json') ? { folder: '', partOf } : undefined;
}

/** Gives a tsconfig the checks of the one in `file`. Null unsets one that it may inherit. */
function checkEdits(own: Tsconfig, given: Tsconfig, file: string): Edit[] {
  if (ownChecks(own) === ownChecks(given)) return [];
  const checks = checksOf(file);
  // The reader adds the first of the later checks wherever `strict` is on.
  const isWritten = (name: string): boolean =>
    [own, given].some((it) => it.compilerOptions?.[name] !== undefined) ||
    (name in checks && name !== LATER_CHECKS[0]);
  return [...CHECKS, ...LATER_CHECKS.filter(isWritten)].map((name) => [
    ['compilerOptions', name],
    checks[name] ?? null,
  ]);
}

/** Takes out what a new tsconfig loosens of the one that it extends. */
function inheritEdits(own: Tsconfig): Edit[] {
  const isLoose = ([name, value]: [string, unknown]): boolean =>
    name !== 'skipLibCheck' && value === /^(allow|noCheck)/.test(name);
  const loose = own.extends ? checksAmong(own.compilerOptions).filter(isLoose) : [];
  return loose.map(([name]) => [['compilerOptions', name], undefined]);
}

/** Has a tsconfig also take the files that the base's took. Its own stay, since they may have moved. */
function widenEdits(own: Tsconfig, given: Tsconfig, exists: PathTest): Edit[] {
  const both = (key: 'include' | 'files'): string[] | undefined => {
    const kept = toList(given[key]).filter((path) => key === 'include' || exists(path));
    return (own[key] ?? given[key]) && [...new Set([...toList(own[key]), ...kept])];
  };
  const tookAll = !given.include && !given.files && !given.extends;
  const lost = toList(given.references).filter(({ path = '' }) => exists(path));
  return [
    [['include'], tookAll ? own.files && ['**/*'] : both('include')],
    [['files'], both('files')],
    [['exclude'], given.exclude && own.exclude?.filter((glob) => given.exclude?.includes(glob))],
    [['references'], isSolution(given) ? [...toList(own.references), ...lost] : own.references],
  ];
}

/** A package that a tsconfig extends may have been removed since. */
function extendsEdits(own: Tsconfig, given: Tsconfig, file: string): Edit[] {
  const packages = toList(own.extends).flatMap((it) => /^(@[^/]+\/)?[^./][^/]*/.exec(it)?.[0] ?? []);
  return packages.some((name) => !findInstalled(name, dirname(file))) ? [[['extends'], given.extends]] : [];
}

/** Lays the settings' checks over a revision's tsconfigs, and gives it those that came with the settings. */
export async function layTsconfigs(
  context: JobContext,
  source: Source,
  isNamed: PathTest,
): Promise<Overrides> {
  const { source: settings, folder, isBase } = context.settingsFrom;
  const overrides: Overrides = new Map();
  if (source === settings) return overrides;
  const paths = differingPaths(source.entries, settings.entries);
  const existsBeside =
    (tsconfig: string): PathTest =>
    (name) => {
      const path = posix.join(folderOf(tsconfig), name).replace(/\/$/, '');
      return source.entries.has(path) || source.entries.has(`${path}/tsconfig.json`) || overrides.has(path);
    };
  const lay = (path: string, text: string, edits: Edit[]): void => {
    const needed = edits.filter(
      ([[key = '', name], value]) =>
        name || JSON.stringify(value) !== JSON.stringify(Reflect.get(read(text), key)),
    );
    const edited = needed.reduce((it, [at, value]) => applyEdits(it, modify(it, at, value, {})), text);
    if (edited !== text) overrides.set(path, { path, bytes: Buffer.from(edited) });
  };

  const lacking = paths.filter(
    (path) =>
      !source.entries.has(path) &&
      (isNamed(path)
        ? foldersOf(source).has(folderOf(path))
        : path.endsWith('.json') && isShared(path, readText(join(folder, path)))),
  );
  for (const path of lacking) overrides.set(path, settings.entries.get(path));
  for (const path of lacking) {
    const text = readText(join(folder, path)) ?? '';
    const { files, references } = read(text);
    const exists = existsBeside(path);
    lay(path, text, [
      [['files'], files?.filter(exists)],
      [['references'], references?.filter((it) => exists(it.path ?? ''))],
    ]);
  }

  const differing = paths.flatMap((path) =>
    isNamed(path) || path.endsWith('.json') ? (source.entries.get(path) ?? []) : [],
  );
  const formerOf = isBase && differing.length > 0 ? movedFolders(settings, source) : () => undefined;
  for (const [{ path }, text] of await readTexts(context, differing)) {
    if (!isNamed(path) && !isShared(path, text)) continue;
    const own = read(text);
    const places = [path, inFolder(formerOf(folderOf(path)) ?? folderOf(path), nameOf(path))];
    const place = places.find((it) => settings.entries.has(it));
    if (place === undefined) {
      if (isBase) lay(path, text, inheritEdits(own));
      continue;
    }
    const given = read(readText(join(folder, place)));
    lay(path, text, [
      ...checkEdits(own, given, join(folder, place)),
      ...(isBase ? widenEdits(own, given, existsBeside(path)) : []),
      ...extendsEdits(own, given, join(context.root, path)),
    ]);
  }
  return overrides;
}
