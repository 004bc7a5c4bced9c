import { extensionOf, familyOf, folderOf, inFolder, isStylesheet } from '@nx-debt/core';
import type { Cache } from '../../cache';
import type { FileStore } from '../../git/read-entries';
import type { Entry } from '../../git/source';
import { remembered } from '../../remembered';
import { type Json, type Layout, type Tsconfig, isManifest, textsIn } from './layout';
import type { Outline } from './outline';
import { foldersFrom } from './project-files';
import { readParsed } from './read-parsed';
import { type Link, type Reader, Resolver } from './resolver';

/** A file, with where each of its outline's imports leads. */
export interface Module {
  id: string;
  outline: Outline;
  links: Link[];
  /** The files of all its links, and the one that it is a link to. */
  next: string[];
}

/** What the compiler holds when it checks a tsconfig. */
export interface Program {
  /** The files of the tsconfig's chain, and of those that it refers to. */
  settings: string[];
  /** The files that it starts from, and all that those import. */
  starts: string[];
  files: Set<string>;
  /** Something that its settings name was not found. */
  isBroken: boolean;
}

type Place = FileStore & { cache: Cache };

const NOTHING: Outline = { imports: [] };

export const mayImport = (path: string): boolean => familyOf(path) === 'script' || isStylesheet(path);

const readOutlines = (place: Place, { tree }: Layout, entries: Entry[]): Promise<Map<Entry, Outline>> =>
  readParsed(place, tree, entries, {
    kindOf: (path) => /\.d\.[^/]+$/.exec(path)?.[0] ?? extensionOf(path),
    parse: (path, text) =>
      (require('./outline.lazy') as typeof import('./outline.lazy')).outlineOf(path, text),
  });

/** Which file imports which in a tree. A file is read when it is first reached. */
export class ImportGraph {
  readonly layout: Layout;
  readonly #place: Place;
  readonly #resolver: Resolver;
  readonly #modules = new Map<string, Module>();

  static async of(place: Place, layout: Layout, reader: Reader): Promise<ImportGraph> {
    const declarations = [...layout.tree.files.values()].filter(({ path }) => path.endsWith('.d.ts'));
    const outlines = await readOutlines(place, layout, declarations);
    const declared = [...outlines.values()].flatMap(({ declares = [] }) => declares);
    return new ImportGraph(place, layout, new Resolver(layout, reader, declared.sort()));
  }

  private constructor(place: Place, layout: Layout, resolver: Resolver) {
    this.#place = place;
    this.layout = layout;
    this.#resolver = resolver;
  }

  /** Of a file that `reach` has returned. */
  moduleAt(path: string): Module {
    return this.#modules.get(path) as Module;
  }

  /** These files and all that they import, at any depth. */
  async reach(paths: Iterable<string>): Promise<Set<string>> {
    const reached = new Set(paths);
    for (let wave = [...reached]; wave.length > 0;) {
      await this.#load(wave.filter((path) => !this.#modules.has(path)));
      wave = wave.flatMap((path) =>
        this.moduleAt(path).next.filter((it) => !reached.has(it) && reached.add(it)),
      );
    }
    return reached;
  }

  /** The same for files that `reach` has returned. */
  reachedFrom(paths: Iterable<string>): Set<string> {
    const reached = new Set(paths);
    for (const path of reached) for (const it of this.moduleAt(path).next) reached.add(it);
    return reached;
  }

  /** All that the workspace's own files import. */
  readonly reachAll: () => Promise<Set<string>> = remembered<void, Promise<Set<string>>>(() =>
    this.reach([...this.layout.tree.files.keys()].filter(mayImport)),
  );

  /** The nearest manifest, whose `type` decides how a file is loaded. */
  readonly packageAt = remembered((folder: string): Json | undefined =>
    foldersFrom(folder)
      .map((it) => this.layout.manifestOf(it))
      .find(Boolean),
  );

  /** The files that a config names in plain text, such as a shared config, a plugin or Tailwind's stylesheet. */
  async namedIn(path: string): Promise<string[]> {
    const { files, json, tree } = this.layout;
    const entry = files.get(path) as Entry;
    const wordsIn = (text: string): string[] =>
      text.match(/(?<![^\s'"`])[\w@.-]*(\/|prettier)[\w@./-]*(?![^\s'"`])/g) ?? [];
    const parser = { kindOf: () => 'words', parse: (_: string, text: string) => wordsIn(text) };
    const words = isManifest(path)
      ? wordsIn(JSON.stringify(json.get(path)?.prettier ?? ''))
      : ((await readParsed(this.#place, tree, [entry], parser)).get(entry) ?? []);
    return words.flatMap((it) => (/\w/.test(it) ? this.#resolver.resolve(it, path).files : []));
  }

  readonly programOf = remembered(async (tsconfig: Tsconfig): Promise<Program> => {
    const { layout } = this;
    const { path, options } = tsconfig;
    const runtime = textsIn(options.jsxImportSource).map((it) => `${it}/jsx-runtime`);
    const ownTypes = [...layout.json.values()].flatMap(({ name }) =>
      textsIn(name).filter((it) => it.startsWith('@types/')),
    );
    const starts = [
      ...layout.rootsOf(tsconfig),
      ...[...textsIn(options.types), ...runtime, ...ownTypes].flatMap(
        (it) => this.#resolver.resolve(it, path).files,
      ),
      ...textsIn(options.typeRoots).flatMap((it) => layout.startingWith(inFolder(it, '')).filter(mayImport)),
    ];
    const related = layout.withReferences([tsconfig]);
    return {
      settings: [...new Set(related.flatMap(({ chain }) => chain))].filter((it) => layout.files.has(it)),
      starts: [...new Set(starts)].sort(),
      files: await this.reach(starts),
      isBroken: !!tsconfig.isBroken,
    };
  });

  async #load(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    const { files, realPaths, tree } = this.layout;
    const entryAt = (path: string): Entry => files.get(path) as Entry;
    const ids = await tree.idsOf(paths.map(entryAt));
    const outlines = await readOutlines(this.#place, this.layout, paths.filter(mayImport).map(entryAt));
    for (const path of paths) {
      const outline = outlines.get(entryAt(path)) ?? NOTHING;
      const links = outline.imports.map((specifier) => this.#resolver.resolve(specifier, path));
      const next = [...links.flatMap((link) => link.files), ...textsIn(realPaths.get(path))];
      const id = `${ids.get(entryAt(path).path)} ${String(this.packageAt(folderOf(path))?.type)}`;
      this.#modules.set(path, { id, outline, links, next });
    }
  }
}
