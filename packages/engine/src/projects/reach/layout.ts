import { join, posix } from 'node:path';
import { byText, folderOf, groupBy, inFolder, isInside, nameOf, toList } from '@nx-debt/core';
import { createFilesMatcher } from 'get-tsconfig';
import { parse } from 'jsonc-parser';
import { exports as resolveExports } from 'resolve.exports';
import type { Cache } from '../../cache';
import { packagesIn, sourceFolder } from '../../checkout/node-modules';
import type { Tree } from '../../checkout/tree';
import { foldersUp, isFile, pathFrom, readText } from '../../files';
import type { FileStore } from '../../git/read-entries';
import type { Entry } from '../../git/source';
import { remembered } from '../../remembered';
import { attempt } from '../../system-error';
import { readParsed } from './read-parsed';

export type Json = Record<string, unknown>;

/** A tsconfig with all that it extends. Paths are from the workspace root. */
export interface Tsconfig {
  path: string;
  /** Its own file and those that it extends. */
  chain: string[];
  /** It extends something that was not found. */
  isBroken?: boolean;
  options: Json & { baseUrl?: string; rootDir?: string; paths?: Record<string, string[]> };
  include?: string[];
  exclude?: string[];
  files?: string[];
  references: string[];
}

export const DEPENDENCIES = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const PATH_OPTIONS = ['baseUrl', 'rootDir', 'outDir', 'declarationDir'];
const PATH_LISTS = ['rootDirs', 'typeRoots'];

export const objectOf = (value: unknown): Json =>
  typeof value === 'object' && value !== null ? (value as Json) : {};
export const textsIn = (...values: unknown[]): string[] =>
  values.flat().filter((it) => typeof it === 'string');
export const isTsconfig = (path: string): boolean => /^[jt]sconfig.*\.json$/.test(nameOf(path));
export const isManifest = (path: string): boolean => /^(package|project)\.json$/.test(nameOf(path));
export const packageOf = (specifier: string): string => /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? '';
export const pathAt = (folder: string, relative: string): string =>
  posix.join(folder, relative).replace(/^\.\/?$|\/$/, '');

/** Leaves out the version numbers of a package.json, which a release changes and no import depends on. */
function parseJson(path: string, text: string): Json {
  const json = objectOf(attempt(() => JSON.parse(text)) ?? parse(text));
  if (nameOf(path) !== 'package.json') return json;
  const lists = DEPENDENCIES.map((key) => [
    key,
    JSON.parse(JSON.stringify(objectOf(json[key])).replace(/\d+\.\d+\.\d+[\w.+-]*/g, '')),
  ]);
  return { ...json, version: undefined, ...Object.fromEntries(lists) };
}

/** What decides where the imports of a tree lead: its paths, its packages and its tsconfigs. */
export class Layout {
  /** A link stands here as the files that it leads to. */
  readonly files: Map<string, Entry>;
  /** For those: the file's own path. */
  readonly realPaths = new Map<string, string>();
  readonly json = new Map<string, Json>();
  readonly tsconfigs = new Map<string, Tsconfig>();
  readonly tree: Tree;
  readonly #place: FileStore & { cache: Cache };
  readonly #installed = new Map<string, Map<string, string | undefined>>();
  #packages = new Map<unknown, string[]>();
  #sorted?: string[];

  static async of(place: FileStore & { cache: Cache }, tree: Tree): Promise<Layout> {
    const layout = new Layout(place, tree, await tree.allFiles());
    layout.#followLinks(await tree.links());
    const named = [...layout.files].flatMap(([path, entry]) =>
      (isManifest(path) || isTsconfig(path)) && (!tree.isIgnored(entry) || nameOf(path) === 'package.json')
        ? path
        : [],
    );
    await layout.#read(named);
    const manifests = named.filter(
      (path) => nameOf(path) === 'package.json' && !tree.isIgnored(layout.files.get(path) as Entry),
    );
    layout.#packages = groupBy(manifests.map(folderOf), (folder) => layout.manifestOf(folder)?.name);
    await layout.addTsconfigs(named.filter(isTsconfig));
    return layout;
  }

  private constructor(place: FileStore & { cache: Cache }, tree: Tree, files: Map<string, Entry>) {
    this.#place = place;
    this.tree = tree;
    this.files = new Map(files);
  }

  manifestOf(folder: string): Json | undefined {
    return this.json.get(inFolder(folder, 'package.json'));
  }

  /** The files whose paths start so. */
  startingWith(start: string): string[] {
    const paths = (this.#sorted ??= [...this.files.keys()].sort(byText));
    const firstFrom = (text: string): number => {
      let low = 0;
      for (let high = paths.length; low < high;) {
        const middle = (low + high) >> 1;
        if ((paths[middle] as string) < text) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    return paths.slice(firstFrom(start), firstFrom(`${start}\uffff`));
  }

  /** The folders of the workspace's own packages that a name may stand for, and where one of that name is installed today. */
  findPackage(name: string, from: string): { folders: string[]; installedIn?: string } {
    const { root, repository } = this.#place;
    const folders = this.#packages.get(name) ?? [];
    for (const folder of foldersUp(join(root, from))) {
      const modules = join(folder, 'node_modules');
      if (!this.#installed.has(modules)) this.#installed.set(modules, new Map(packagesIn(modules)));
      const installed = this.#installed.get(modules);
      if (!installed?.has(name)) continue;
      const source = sourceFolder(repository?.top ?? root, root, installed.get(name));
      if (source === undefined) return { folders, installedIn: pathFrom(root, join(modules, name)) };
      return { folders: [...new Set([...folders, source])] };
    }
    return { folders };
  }

  /** Reads tsconfigs of any name, with those that they refer to. */
  async addTsconfigs(paths: string[]): Promise<void> {
    const wanted = new Set(paths);
    for (const path of wanted) {
      if (this.tsconfigs.has(path) || !this.files.has(path)) continue;
      const tsconfig = await this.#flatten(path, folderOf(path), []);
      const { paths: aliases, baseUrl, pathsFolder } = tsconfig.options;
      const fromRoot = (target: string): string =>
        this.#placed(target, baseUrl ?? (pathsFolder as string), folderOf(path));
      tsconfig.options.paths =
        aliases &&
        Object.fromEntries(
          Object.entries(aliases).map(([alias, targets]) => [alias, textsIn(targets).map(fromRoot)]),
        );
      this.tsconfigs.set(path, tsconfig);
      for (const reference of tsconfig.references) wanted.add(reference);
    }
  }

  /** A tsconfig and those that it refers to, at any depth. */
  withReferences(tsconfigs: Tsconfig[]): Tsconfig[] {
    const all = new Set(tsconfigs);
    for (const { references } of all)
      for (const it of references.flatMap((path) => this.tsconfigs.get(path) ?? [])) all.add(it);
    return [...all];
  }

  /** The files that a tsconfig names itself. */
  readonly rootsOf = remembered((tsconfig: Tsconfig): Set<string> => {
    const { path, options, files } = tsconfig;
    const include = tsconfig.include ?? (files ? [] : [inFolder(folderOf(path), '**/*')]);
    const exclude = tsconfig.exclude ?? textsIn(options.outDir, options.declarationDir);
    const allowJs = !!(options.allowJs ?? options.checkJs) || nameOf(path).startsWith('js');
    const { root } = this.#place;
    const fromRoot = (globs: string[]): string[] => globs.map((glob) => `./${glob || '**/*'}`);
    const config = { include: fromRoot(include), exclude: fromRoot(exclude), compilerOptions: { allowJs } };
    const matches = createFilesMatcher(
      { config, path: join(root, 'tsconfig.json').replaceAll('\\', '/') },
      true,
    );
    // Other checkers also take components, and the matcher knows only scripts.
    const isRoot = (it: string): boolean => !!matches(join(root, it.replace(/\.(vue|svelte|astro)$/, '.ts')));
    const namesOthers = (it: string): boolean =>
      include.some(
        (glob) => /\.(vue|svelte|astro|json)$/.test(glob) && it.endsWith(glob.slice(glob.lastIndexOf('.'))),
      );
    const candidates = include.flatMap((glob) => this.startingWith(glob.replace(/[*?].*/s, '')));
    const isScript = (it: string): boolean => /\.([cm]?[jt]sx?|vue|svelte|astro)$/.test(it);
    const found = new Set(candidates.filter((it) => namesOthers(it) || (isScript(it) && isRoot(it))));
    // The compiler takes a.d.ts and a.js for what it has built from a.ts.
    const isBuilt = (it: string): boolean => {
      const [, stem, kind] = /^(.*)\.(?:d\.([cm]?)ts|jsx?)$/.exec(it) ?? [];
      return !!stem && ['ts', 'tsx'].some((end) => found.has(`${stem}.${kind ?? ''}${end}`));
    };
    return new Set([
      ...(files ?? []).filter((it) => this.files.has(it)),
      ...[...found].filter((it) => !isBuilt(it)),
    ]);
  });

  #followLinks(links: Map<string, string>): void {
    const found = [...links].flatMap(([path, written]) => {
      const target = posix.isAbsolute(written)
        ? pathFrom(this.#place.root, written)
        : pathAt(folderOf(path), written);
      const reals = this.startingWith(target).filter((it) => it === target || isInside(target, it));
      return reals.map(
        (real) =>
          [real === target ? path : inFolder(path, real.slice(inFolder(target, '').length)), real] as const,
      );
    });
    for (const [path, real] of found) {
      this.files.set(path, this.files.get(real) as Entry);
      this.realPaths.set(path, real);
    }
    if (found.length > 0) this.#sorted = undefined;
  }

  async #read(paths: string[]): Promise<void> {
    const entries = paths.flatMap((path) => this.files.get(path) ?? []);
    const kindOf = (path: string): string => (nameOf(path) === 'package.json' ? 'manifest' : 'json');
    const parsed = await readParsed(this.#place, this.tree, entries, { kindOf, parse: parseJson });
    for (const path of paths) {
      const entry = this.files.get(path);
      this.json.set(
        path,
        entry ? (parsed.get(entry) ?? {}) : parseJson(path, readText(join(this.#place.root, path)) ?? ''),
      );
    }
  }

  #findBase(specifier: string, from: string): string | undefined {
    const name = packageOf(specifier);
    const { folders, installedIn } = specifier.startsWith('.')
      ? { folders: [], installedIn: undefined }
      : this.findPackage(name, from);
    const places = [...toList(installedIn), ...folders].flatMap((folder) => {
      const manifest =
        this.manifestOf(folder) ??
        parseJson('', readText(join(this.#place.root, folder, 'package.json')) ?? '');
      const exported =
        attempt(() => resolveExports({ ...manifest, name }, specifier, { require: true })) ?? [];
      return [...exported, specifier.slice(name.length + 1)].map((it) => pathAt(folder, it));
    });
    return [...places, ...(specifier.startsWith('.') ? [pathAt(from, specifier)] : [])]
      .flatMap((it) => [it, `${it}.json`, inFolder(it, 'tsconfig.json')])
      .find(
        (it) => this.files.has(it) || (it.includes('node_modules/') && isFile(join(this.#place.root, it))),
      );
  }

  /** `home` is the folder of the tsconfig at the start of the chain. */
  #placed(path: string, folder: string, home: string): string {
    return path.startsWith('${configDir}')
      ? pathAt(home, `.${path.slice('${configDir}'.length)}`)
      : pathAt(folder, path);
  }

  async #flatten(path: string, home: string, met: string[]): Promise<Tsconfig> {
    if (!this.json.has(path)) await this.#read([path]);
    const json = this.json.get(path) as Json;
    const folder = folderOf(path);
    let flat: Tsconfig = { path, chain: [path], options: {}, references: [] };
    for (const specifier of textsIn(json.extends)) {
      const file = this.#findBase(specifier, folder);
      const base =
        file === undefined || met.includes(file)
          ? undefined
          : await this.#flatten(file, home, [...met, path]);
      const options = { ...flat.options, ...base?.options };
      const isBroken = flat.isBroken || !base || base.isBroken;
      flat = { ...flat, ...base, path, options, isBroken, chain: [...flat.chain, ...(base?.chain ?? [])] };
    }
    const placed = (value: unknown): string[] => textsIn(value).map((it) => this.#placed(it, folder, home));
    for (const [key, value] of Object.entries(objectOf(json.compilerOptions))) {
      flat.options[key] = PATH_OPTIONS.includes(key)
        ? placed(value)[0]
        : PATH_LISTS.includes(key)
          ? placed(value)
          : value;
      if (key === 'paths') flat.options.pathsFolder = folder;
    }
    for (const key of ['include', 'exclude', 'files'] as const) if (json[key]) flat[key] = placed(json[key]);
    flat.references = placed(toList(json.references).map((it) => objectOf(it).path)).map((it) =>
      this.files.has(it) ? it : inFolder(it, 'tsconfig.json'),
    );
    return flat;
  }
}
