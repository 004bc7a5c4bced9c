import { type PathTest, byText, folderOf, hashText, including } from '@nx-debt/core';
import { remembered } from '../../remembered';
import { graphHasher } from './hash-graph';
import type { ImportGraph, Program } from './import-graph';
import { type Json, type Tsconfig, isManifest } from './layout';
import { foldersFrom } from './project-files';
import { typeHashes } from './type-hashes';
import { type View, joinViews, looksLikeConfig } from './view';
import type { Views } from './views';

const ALTERS_IMPORTS =
  /^(paths|baseUrl|rootDirs?|types|typeRoots|moduleSuffixes|customConditions|jsxImportSource)$/;

/** What a lint rule sees from one file, and the compiler from one tsconfig. */
export class FileViews {
  readonly #views: Views;

  constructor(views: Views) {
    this.#views = views;
  }

  /** The configs in a folder and those above it, with what they import and what Prettier's name. */
  readonly configsAbove = remembered(async (folder: string): Promise<View> => {
    const [graph, byFolder] = await Promise.all([this.#views.graphFor('any'), this.#views.configsByFolder()]);
    const seen = await graph.reach(
      [...foldersFrom(folder), ...this.#views.foldersAbove].flatMap((it) => byFolder.get(it) ?? []),
    );
    for (const path of seen)
      if (/prettier(?!ignore)|package\.json$/.test(path))
        for (const it of await graph.reach(await graph.namedIn(path))) seen.add(it);
    return { hash: await this.#views.hashOf([...seen]), has: (path) => seen.has(path) };
  });

  /** The names of the files that Next.js makes routes of. */
  readonly routes = remembered<void, Promise<View>>(async () => {
    const has: PathTest = (path) => /(^|\/)(pages|app)\//.test(path);
    return { hash: hashText([...this.#views.tree.files.keys()].filter(has).sort(byText).join('\0')), has };
  });

  /** Where a file's imports lead, but not what is there. */
  async targetsOf(path: string): Promise<View> {
    const graph = await this.#views.graphFor('any');
    await graph.reachAll();
    const { links = [], next = [] } = graph.moduleAt(path) ?? {};
    const packages = next.map((it) => graph.packageAt(folderOf(it))?.name);
    return this.#unlessOpen(
      {
        hash: hashText(JSON.stringify([links, packages])),
        has: (it) => next.includes(it) || looksLikeConfig(it),
      },
      graph,
      [path],
    );
  }

  /** All that a file imports, at any depth. */
  async importsOf(path: string): Promise<View> {
    const graph = await this.#views.graphFor('any');
    if (!(await graph.reachAll()).has(path)) await graph.reach([path]);
    const reached = remembered<void, Set<string>>(() => graph.reachedFrom([path]));
    const hashOf = await this.#fileHashes(graph);
    return { hash: hashOf(path), has: (it) => reached().has(it) || looksLikeConfig(it) };
  }

  /** What the compiler reads to check a tsconfig, or those that it refers to if it has no files of its own. `options` are laid over it. */
  async programOf(path: string, options: Json): Promise<View> {
    const graph = await this.#views.graphFor('typescript');
    await graph.layout.addTsconfigs([path]);
    const own = graph.layout.tsconfigs.get(path) as Tsconfig;
    if (Object.keys(options).some((name) => ALTERS_IMPORTS.test(name)))
      return { ...(await this.#views.tracked()), remark: 'the rule alters how imports are resolved' };
    const tsconfig =
      options.allowJs || options.checkJs ? { ...own, options: { ...own.options, allowJs: true } } : own;
    const checked =
      graph.layout.rootsOf(tsconfig).size > 0 ? [tsconfig] : graph.layout.withReferences([tsconfig]);
    const programs = await Promise.all(checked.map(graph.programOf));
    const hashOf = await this.#fileHashes(graph);
    const hashes = programs.flatMap(({ starts }) => starts.map(hashOf));
    const view = await this.#settingsOf(programs);
    return this.#unlessOpen(
      { ...view, hash: hashText(view.hash + hashes.join()) },
      graph,
      programs.flatMap(({ files }) => [...files]),
    );
  }

  /**
   * The declarations that a file's types are made from. Without the project service, the parser is given `named`:
   * globs of tsconfigs, or none for the nearest. It then does not follow references, and so reads their builds.
   */
  async typesOf(path: string, named?: string[]): Promise<View> {
    const graph = await this.#views.graphFor(named ? 'builds' : 'typescript');
    const listed = named?.length ? await this.#tsconfigsFor(JSON.stringify(named)) : [];
    const groups = listed.length > 0 ? [listed] : await this.#tsconfigsAbove(folderOf(path));
    const candidates = groups.flat();
    const holders: Tsconfig[] = [];
    // typescript-eslint takes the first tsconfig that has the file, if only through an import.
    for (const group of groups) {
      for (const it of group) if ((await graph.programOf(it)).files.has(path)) holders.push(it);
      if (group.some((it) => graph.layout.rootsOf(it).has(path))) break;
    }
    const frame = await this.#frameOf(graph)(
      (holders.length > 0 ? holders : candidates).map((it) => it.path).join('\0'),
    );
    const own = holders.length > 0 ? undefined : await graph.reach([path]);
    const hashes = await this.#typeHashes(graph);
    const hash = `${candidates[0]?.path} ${hashes.ofFile(path)} ${own && hashes.ofGlobals(own)}`;
    // A file that no tsconfig has may get a default project of any name.
    const others = own ? [await this.configsAbove(folderOf(path))] : [];
    const view = joinViews([frame, { hash, has: (it) => !!own?.has(it), readsBuilds: !!named }, ...others]);
    return this.#unlessOpen(view, graph, [path]);
  }

  /** An import that nothing explains may lead anywhere. */
  async #unlessOpen(view: View, graph: ImportGraph, paths: string[]): Promise<View> {
    for (const path of paths) {
      const { links = [], outline } = graph.moduleAt(path) ?? {};
      const specifier = outline?.imports[links.findIndex(({ isUnresolved }) => isUnresolved)];
      if (specifier === undefined) continue;
      return {
        ...joinViews([view, await this.#views.tracked()]),
        remark: `${path} imports "${specifier}", which is unresolved`,
      };
    }
    return view;
  }

  /** Stands for all tracked files. It is worked out only if some import is unresolved. */
  async #anything(graph: ImportGraph): Promise<string> {
    const isOpen = [...(await graph.reachAll())].some((path) =>
      graph.moduleAt(path).links.some(({ isUnresolved }) => isUnresolved),
    );
    return isOpen ? (await this.#views.tracked()).hash : '';
  }

  readonly #fileHashes = remembered(async (graph: ImportGraph) => {
    const anything = await this.#anything(graph);
    return graphHasher((path) => {
      const { id, links, next } = graph.moduleAt(path);
      return {
        text:
          id +
          links
            .map((it) => (it.isUnresolved ? anything : `${it.installed} ${it.via} ${it.files.length}`))
            .join(),
        next,
      };
    });
  });

  readonly #typeHashes = remembered(async (graph: ImportGraph) =>
    typeHashes(graph, await this.#anything(graph)),
  );

  /** The tsconfig.json of a folder and of each above it, nearest first, with those that it refers to. */
  readonly #tsconfigsAbove = remembered(async (folder: string): Promise<Tsconfig[][]> => {
    const layout = await this.#views.layout();
    const all = [...layout.tsconfigs.values()].filter(({ path }) => /(^|\/)[jt]sconfig\.json$/.test(path));
    return [
      ...foldersFrom(folder).map((it) => all.filter(({ path }) => folderOf(path) === it)),
      all.filter(({ path }) => path.startsWith('../')),
    ].map((group) => layout.withReferences(group));
  });

  /** Takes the JSON of a list of globs. */
  readonly #tsconfigsFor = remembered(async (json: string): Promise<Tsconfig[]> => {
    const layout = await this.#views.layout();
    const globs = JSON.parse(json) as string[];
    const paths = [...layout.files.keys()]
      .filter((path) => path.endsWith('.json'))
      .filter(including(globs))
      .sort(byText);
    await layout.addTsconfigs(paths);
    return paths.flatMap((path) => layout.tsconfigs.get(path) ?? []);
  });

  /** What holds for all files of some programs: their settings and their global declarations. */
  readonly #frameOf = remembered((graph: ImportGraph) =>
    remembered(async (paths: string): Promise<View> => {
      const tsconfigs = paths.split('\0').flatMap((path) => graph.layout.tsconfigs.get(path) ?? []);
      const programs = await Promise.all(tsconfigs.map(graph.programOf));
      const { ofGlobals } = await this.#typeHashes(graph);
      const view = await this.#settingsOf(programs);
      return { ...view, hash: hashText(view.hash + programs.map(({ files }) => ofGlobals(files)).join()) };
    }),
  );

  async #settingsOf(programs: Program[]): Promise<View> {
    if (programs.some(({ isBroken }) => isBroken))
      return { ...(await this.#views.tracked()), remark: 'a tsconfig extends a file that was not found' };
    const settings = [...new Set(programs.flatMap((it) => it.settings))];
    const has: PathTest = (path) =>
      programs.some(({ files }) => files.has(path)) || settings.includes(path) || isManifest(path);
    return { hash: await this.#views.hashOf(settings), has };
  }
}
