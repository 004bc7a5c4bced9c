// Resolves imports in a revision that is not on disk. get-tsconfig matches aliases, and resolve.exports a package's entries.
import { isBuiltin } from 'node:module';
import { folderOf, groupBy, hashText, inFolder, isInside, isStylesheet, nameOf } from '@nx-debt/core';
import { createPathsMatcher } from 'get-tsconfig';
import { resolve as resolveEntry } from 'resolve.exports';
import { remembered } from '../../remembered';
import { attempt } from '../../system-error';
import {
  DEPENDENCIES,
  type Json,
  type Layout,
  type Tsconfig,
  objectOf,
  packageOf,
  pathAt,
  textsIn,
} from './layout';
import { foldersFrom } from './project-files';

/**
 * TypeScript takes one file for an import, and reads a referenced project from its sources, or else from its `builds`.
 * For `any` other tool, each file that a resolver might take counts.
 */
export type Reader = 'typescript' | 'builds' | 'any';

/** Where an import leads. */
export interface Link {
  files: string[];
  /** The installed package that it may lead to. */
  installed?: string;
  /** Stands for the manifests that led to the files. */
  via?: string;
  /** Nothing here explains it, so it may lead anywhere, as by a bundler's alias. */
  isUnresolved?: boolean;
}

/** What the tsconfigs that hold in a folder say of imports. */
interface Rules {
  aliases: ((specifier: string) => string[])[];
  conditions: string[];
  suffixes: string[];
  rootDirs: string[];
  /** Their own projects and those that they refer to. */
  projects: Set<Tsconfig>;
  /** The sources of those are read in place of what they build. */
  readsSources: boolean;
}

const SCRIPTS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx'];
const OTHERS = [
  '.mts',
  '.cts',
  '.mjs',
  '.cjs',
  '.json',
  '.vue',
  '.svelte',
  '.scss',
  '.sass',
  '.less',
  '.css',
];
const ENTRY_FIELDS = ['types', 'typings', 'main', 'module', 'browser', 'source', 'style'];

/** A package's entries under any condition. */
function everyTarget(entries: unknown): unknown {
  const pairs = Object.entries(objectOf(entries));
  if (pairs.length === 0) return entries;
  return /^[.#]/.test(pairs[0]?.[0] ?? '')
    ? Object.fromEntries(pairs.map(([key, value]) => [key, everyTarget(value)]))
    : pairs.flatMap(([, value]) => everyTarget(value) ?? []);
}

export class Resolver {
  readonly #layout: Layout;
  readonly #reader: Reader;
  readonly #isAny: boolean;
  readonly #declared: RegExp;
  readonly #referenced: Set<string>;
  readonly #tsconfigsIn: Map<string, Tsconfig[]>;
  /** The tsconfigs by the folders that they build into. */
  readonly #outputs: Map<string, [string, Tsconfig][]>;

  /** `declared` are the names and patterns of `declare module`. */
  constructor(layout: Layout, reader: Reader, declared: string[]) {
    this.#layout = layout;
    this.#reader = reader;
    this.#isAny = reader === 'any';
    const patterns = declared.map((it) => it.replace(/[^\w*]/g, '\\$&').replace('*', '.*'));
    this.#declared = new RegExp(
      `^(${[...patterns.filter((it) => it !== '.*' && !it.includes('**')), '[\\w-]+:.*'].join('|')})$`,
    );
    const all = [...layout.tsconfigs.values()];
    this.#tsconfigsIn = groupBy(all, ({ path }) => folderOf(path));
    this.#referenced = new Set(all.flatMap(({ references }) => references));
    const outputs = all.flatMap((it) =>
      textsIn(it.options.outDir, it.options.declarationDir).map((folder): [string, Tsconfig] => [folder, it]),
    );
    this.#outputs = groupBy(outputs, ([folder]) => folder);
  }

  resolve(written: string, importer: string): Link {
    // A stylesheet's bare name is first a path from its folder.
    const beside =
      isStylesheet(importer) || /\.(vue|svelte|astro)$/.test(importer)
        ? this.#inFolder(folderOf(importer))(`./${written}`)
        : undefined;
    const isStyle = beside?.files.some(isStylesheet) && !written.startsWith('.');
    return beside && isStyle ? beside : this.#inFolder(folderOf(importer))(written);
  }

  readonly #inFolder = remembered((folder: string) => {
    const rules = this.#rulesAt(foldersFrom(folder).find((it) => this.#tsconfigsIn.has(it)) ?? '');
    return remembered((written: string): Link => {
      const specifier = written.replace(/(?<=.)\?.*/, '');
      return /^\.\.?($|\/)/.test(specifier)
        ? this.#byPath(specifier, folder, { ...rules, readsSources: false })
        : this.#byName(specifier, folder, rules);
    });
  });

  readonly #matcher = remembered((json: string) => {
    const { baseUrl, paths = {} } = JSON.parse(json) as Tsconfig['options'];
    // Each target gets a mark in front, so that one outside the workspace is not cut off at the root.
    const marked = Object.entries(paths).map(([alias, targets]) => [
      alias,
      targets.map((it) => `./_${it.replaceAll('../', '_../')}`),
    ]);
    const config = { compilerOptions: { paths: Object.fromEntries(marked) } };
    const match = attempt(() => createPathsMatcher({ path: '/tsconfig.json', config }));
    return remembered((specifier: string) => [
      ...(match?.(specifier) ?? []).map((it) =>
        pathAt('', it.replace(/^(\w:)?\/_/, '').replaceAll('_../', '../')),
      ),
      ...(baseUrl === undefined ? [] : [pathAt(baseUrl, specifier)]),
    ]);
  });

  #rulesOf(tsconfigs: Tsconfig[]): Rules {
    const all = (key: string): string[] => [
      ...new Set(textsIn(...tsconfigs.map(({ options }) => options[key]))),
    ];
    const aliases = tsconfigs.map(({ options: { baseUrl, paths } }) =>
      this.#matcher(JSON.stringify({ baseUrl, paths })),
    );
    const withFiles = tsconfigs.filter((it) => this.#layout.rootsOf(it).size > 0);
    return {
      aliases: [...new Set(aliases)],
      conditions: ['types', ...all('customConditions')],
      suffixes: [...new Set([...all('moduleSuffixes'), ''])],
      rootDirs: all('rootDirs'),
      projects: new Set(this.#layout.withReferences(withFiles)),
      readsSources: this.#reader === 'typescript',
    };
  }

  /** Undefined stands for all folders. */
  readonly #rulesAt = remembered((folder: string | undefined) => {
    const folders =
      folder === undefined ? [...this.#tsconfigsIn.keys()] : [...foldersFrom(folder), '..', '../..'];
    return this.#rulesOf(folders.flatMap((it) => this.#tsconfigsIn.get(it) ?? []));
  });

  #byPath(specifier: string, folder: string, rules: Rules): Link {
    const path = pathAt(folder, specifier);
    if (path.endsWith('*')) return { files: this.#isAny ? this.#layout.startingWith(path.slice(0, -1)) : [] };
    if (/(^|\/)node_modules\//.test(path)) return { files: [], installed: path };
    const home = rules.rootDirs.find((it) => isInside(it, path));
    const paths =
      home === undefined
        ? [path]
        : rules.rootDirs.map((it) => inFolder(it, path.slice(inFolder(home, '').length)));
    const files = paths.flatMap((it) => this.#filesAt(it, rules));
    // A resolver may be told of other extensions, such as .ios.js.
    const isUnresolved =
      this.#isAny && files.length === 0 && this.#layout.startingWith(`${path}.`).length > 0;
    return { files, isUnresolved };
  }

  #byName(written: string, folder: string, rules: Rules): Link {
    const layout = this.#layout;
    // To webpack, a tilde marks a package.
    const specifier = written.replace(/^~(?=[\w@])/, '');
    const name = packageOf(specifier);
    const homes = foldersFrom(folder).filter((it) => layout.manifestOf(it));
    const own = specifier.startsWith('#') ? { folders: homes.slice(0, 1) } : layout.findPackage(name, folder);
    const types = layout.findPackage(`@types/${name.replace(/^@(.*)\//, '$1__')}`, folder);
    const folders = [...own.folders, ...types.folders];
    const entries = folders.flatMap((it) => this.#entriesOf(it, specifier));
    const chosen = folders.flatMap((it) => this.#entriesOf(it, specifier, rules.conditions));
    const aliased = this.#byAlias(rules, written, rules);
    const files = [
      ...aliased,
      ...chosen.flatMap((it) => this.#filesAt(it, rules)),
      // The compiler takes the next condition if a file is missing, and another folder's tsconfig may set its own.
      ...entries
        .flatMap((it) => this.#filesAt(it, rules))
        .filter((it) => this.#isAny || layout.tree.files.has(it)),
    ];
    const installedIn = ('installedIn' in own && own.installedIn) || types.installedIn;
    const link: Link = {
      files: [...new Set(files)],
      installed: installedIn ? installedIn + specifier.slice(name.length) : undefined,
      via: folders.map((it) => this.#fieldsOf(it)).join() || undefined,
    };
    if (folders.some((it) => layout.manifestOf(it)?.typesVersions)) return { ...link, isUnresolved: true };
    if (aliased.length > 0 || installedIn || isBuiltin(specifier)) return link;
    // A package that is not built has no types, but a bundler may be told of its sources.
    if (this.#isAny && files.length === 0 && entries.length > 0)
      return { ...link, files: folders.flatMap((it) => layout.startingWith(inFolder(it, ''))) };
    // The file may be compiled by the tsconfig of another folder.
    link.files = [...new Set([...files, ...this.#byAnyAlias(rules)(written)])];
    if (files.length > 0 || entries.length > 0) return link;
    const isListed = homes.some((it) =>
      DEPENDENCIES.some((key) => Object.hasOwn(objectOf(layout.manifestOf(it)?.[key]), name)),
    );
    if (isListed || this.#declared.test(specifier)) return { ...link, installed: specifier };
    return { ...link, isUnresolved: link.files.length === 0 };
  }

  #byAlias({ aliases }: Rules, specifier: string, rules: Rules): string[] {
    return aliases.flatMap((match) => match(specifier)).flatMap((it) => this.#filesAt(it, rules));
  }

  readonly #byAnyAlias = remembered((rules: Rules) =>
    remembered((specifier: string) => this.#byAlias(this.#rulesAt(undefined), specifier, rules)),
  );

  readonly #fieldsOf = remembered((folder: string) => {
    const manifest = this.#layout.manifestOf(folder);
    return hashText(
      JSON.stringify([
        folder,
        ...['type', 'exports', 'imports', ...ENTRY_FIELDS].map((key) => manifest?.[key]),
      ]),
    );
  });

  /** The paths that a package gives for a specifier, under some conditions or else any. One that ends in a bare name is left out, and so is unresolved. */
  #entriesOf(folder: string, specifier: string, conditions?: string[]): string[] {
    const manifest: Json = this.#layout.manifestOf(folder) ?? {};
    const entry = specifier.startsWith('#') ? specifier : `.${specifier.slice(packageOf(specifier).length)}`;
    const { exports, imports } = manifest;
    const maps = conditions
      ? { exports, imports }
      : { exports: everyTarget(exports), imports: everyTarget(imports) };
    const mapped = [true, false]
      .flatMap((require) =>
        [[], ['node']].map((more) => ({
          unsafe: true,
          conditions: [...(conditions ?? []), ...more, require ? 'require' : 'import'],
        })),
      )
      .flatMap(
        (options) => attempt(() => resolveEntry({ name: '', ...maps } as never, entry, options)) ?? [],
      );
    // Older resolvers do not read `exports`.
    const plain = entry.startsWith('#') || (mapped.length > 0 && conditions) ? [] : [entry];
    return [...new Set([...mapped.filter((it) => it.startsWith('.')), ...plain])].map((it) =>
      pathAt(folder, it),
    );
  }

  /** The files that a path may stand for, with or without its extension, or as a folder. */
  #filesAt(path: string, rules: Rules, isEntry = false): string[] {
    const { files } = this.#layout;
    const [, stem = path, kind = ''] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(path) ?? [];
    const endings = kind ? [`.${kind}ts`, `.d.${kind}ts`, `.${kind}js`] : SCRIPTS;
    const spellings = (start: string, list: string[]): string[] =>
      list.flatMap((end) => rules.suffixes.map((it) => start + it + end));
    const existing = (paths: string[]): string[] => {
      const found = [...new Set(paths)].filter((it) => files.has(it));
      return this.#isAny || rules.suffixes.length > 1 ? found : found.slice(0, 1);
    };
    const found = existing([
      ...(path.endsWith('.d.ts') ? [path] : []),
      ...spellings(stem, endings),
      path.replace(/\.(\w+)$/, '.d.$1.ts'),
      path,
      ...(this.#isAny
        ? [
            ...spellings(path, OTHERS),
            ...['.scss', '.sass', ''].map((end) => `${inFolder(folderOf(path), `_${nameOf(path)}`)}${end}`),
          ]
        : []),
    ]);
    const manifest = isEntry ? undefined : this.#layout.manifestOf(path);
    const inside = textsIn(
      ...ENTRY_FIELDS.slice(0, this.#isAny ? undefined : 3).map((key) => manifest?.[key]),
    )
      .map((it) => this.#filesAt(pathAt(path, it), rules, true))
      .filter((it) => it.length > 0);
    const index = existing([
      ...spellings(inFolder(path, 'index'), this.#isAny ? [...SCRIPTS, ...OTHERS] : SCRIPTS),
      inFolder(path, '_index.scss'),
    ]);
    found.push(...(this.#isAny ? [...inside.flat(), ...index] : (inside[0] ?? index)));
    return this.#withSources(stem, found, rules);
  }

  /** What the importer's own project or a referenced one builds is read from its sources, whether or not it has been built. */
  #withSources(stem: string, found: string[], rules: Rules): string[] {
    const builders = foldersFrom(stem)
      .flatMap((it) => this.#outputs.get(it) ?? [])
      .filter(([, it]) => rules.projects.has(it) || this.#referenced.has(it.path));
    const sources = builders.flatMap(([output, tsconfig]) => {
      const source = (tsconfig.options.rootDir ?? folderOf(tsconfig.path)) + stem.slice(output.length);
      const paths = [source, inFolder(source, 'index')].flatMap((it) =>
        [...SCRIPTS, ...OTHERS].map((end) => pathAt('', `./${it}${end}`)),
      );
      return paths.filter((it) => this.#layout.rootsOf(tsconfig).has(it)).map((path) => ({ path, tsconfig }));
    });
    const isRedirected = rules.readsSources && sources.some(({ tsconfig }) => rules.projects.has(tsconfig));
    return [...(isRedirected ? [] : found), ...sources.map(({ path }) => path)];
  }
}
