import { folderOf, groupBy, inFolder, including, isInside, nameOf, toList } from '@nx-debt/core';
import { aliasesOf, pathAt } from './aliases';
import { type References, isTsconfig } from './mentions';
import { type ProjectFiles, foldersFrom } from './project-files';

/** What a project can see beside itself: whole projects, by their folders, and single files. */
export interface Seen {
  projects: Set<string>;
  files: Set<string>;
}

export interface GraphInput extends ProjectFiles {
  /** The files outside all projects. */
  shared: string[];
  mentions: Map<string, References>;
  links: Map<string, string>;
  /** More edges, by the folders of both ends. */
  edges?: Map<string, string[]>;
}

const withoutExtension = (path: string): string => path.replace(/(\.d)?\.\w+$/, '');
const packageOf = (specifier: string): string => /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
/** In a tsconfig, a glob such as `../*.d.ts` matches nothing in the folders below. */
const isFlatGlob = (glob: string): boolean => /^[^*?{]*[*?][^/]*$/.test(glob) && !glob.includes('**');

/** Who uses whom, by manifests, tsconfigs and imports. A manifest alone may leave out what the code imports. */
export class ImportGraph {
  readonly #input: GraphInput;
  readonly #mentionsIn: Map<string, [string, References][]>;
  readonly #byName = new Map<string, string[]>();
  readonly #globals: string[];
  readonly #edges = new Map<string, Seen>();
  readonly #aliases = new Map<string, (specifier: string) => string[]>();
  #sharedAt?: Map<string, string[]>;

  constructor(input: GraphInput) {
    this.#input = input;
    const all = [...input.mentions];
    this.#mentionsIn = groupBy(all, ([path]) => input.projectOf(path));
    this.#globals = all.flatMap(([path, { isGlobal }]) => (isGlobal ? path : []));
    // A package may lie outside all projects, and be linked by hand.
    const packages = all.flatMap(([path, { name }]) => (name ? [[name, folderOf(path)] as const] : []));
    for (const [name, folder] of [...input.folders, ...packages])
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), folder]);
  }

  /** All that a project can see, directly or through others. */
  seenFrom(project: string): Seen {
    const seen: Seen = { projects: new Set([project]), files: new Set(this.#globalsOf(project)) };
    const queue = [`${project}/`, ...seen.files, ...this.#settingsAbove(project)];
    for (const node of queue) {
      const { projects, files } = this.#edgesOf(node);
      for (const it of projects) if (!seen.projects.has(it) && seen.projects.add(it)) queue.push(`${it}/`);
      for (const it of files) if (!seen.files.has(it) && seen.files.add(it)) queue.push(it);
    }
    return seen;
  }

  /** The tsconfig that compiles a project without one of its own, and configs such as Prettier's. They may use a project. */
  #settingsAbove(project: string): string[] {
    const { mentions } = this.#input;
    const folders = foldersFrom(project);
    const tsconfig = folders.map((it) => inFolder(it, 'tsconfig.json')).find((it) => mentions.has(it));
    const configs = (this.#mentionsIn.get('') ?? []).flatMap(([path]) =>
      /(\.config|^\..*rc)\.[cm]?[jt]s$/.test(nameOf(path)) && folders.includes(folderOf(path)) ? path : [],
    );
    return [...toList(tsconfig), ...configs];
  }

  /** Another project's global declarations count only where one program can hold both projects. */
  #globalsOf(project: string): string[] {
    const { projectOf, mentions } = this.#input;
    const hasOwnProgram = project !== '' && mentions.has(inFolder(project, 'tsconfig.json'));
    const spanning = this.#tsconfigsIn('')
      .filter(([path]) => isInside(folderOf(path), project))
      .flatMap(([path, { include = [] }]) =>
        include.flatMap((glob) => (this.#onlyShared(path, glob) ? [] : pathAt(folderOf(path), glob))),
      );
    const isSpanned = (path: string): boolean => spanning.some((it) => isInside(it, `${path}/`));
    const isInOuterProgram = spanning.some((it) => isInside(it, `${project}/`) || isInside(project, it));
    return this.#globals.filter(
      (path) => projectOf(path) === '' || !hasOwnProgram || (isInOuterProgram && isSpanned(path)),
    );
  }

  /** The shared files that a tsconfig's glob may match, if it can match no project's. */
  #onlyShared(path: string, glob: string): string[] | undefined {
    if (!isFlatGlob(glob) || !isTsconfig(path)) return undefined;
    const { projectOf, shared } = this.#input;
    const folder = pathAt(folderOf(path), glob);
    return projectOf(`${folder}/`) === '' ? shared.filter((it) => folderOf(it) === folder) : undefined;
  }

  #tsconfigsIn(project: string): [string, References][] {
    return (this.#mentionsIn.get(project) ?? []).filter(([path]) => isTsconfig(path));
  }

  /** A node is a project's folder with a closing slash, or a file. */
  #edgesOf(node: string): Seen {
    let edges = this.#edges.get(node);
    if (edges) return edges;
    this.#edges.set(node, (edges = { projects: new Set(), files: new Set() }));
    const { projectOf, mentions, links } = this.#input;
    const isProject = node.endsWith('/');
    const project = isProject ? node.slice(0, -1) : projectOf(node);
    const files = isProject
      ? (this.#mentionsIn.get(project) ?? [])
      : [[node, mentions.get(node) ?? {}] as const];
    const bare = new Set<string>();
    const targets = new Set<string>();
    for (const [path, { specifiers = [], needs = [], inherited = [] }] of files) {
      // The root's tsconfig and manifest list all projects, and using them is not using those.
      const listsAll = project === '' && path.endsWith('.json');
      for (const specifier of listsAll ? inherited : specifiers) {
        const matched = this.#onlyShared(path, specifier);
        if (matched) for (const it of matched) edges.files.add(it);
        else if (specifier.startsWith('.')) targets.add(pathAt(folderOf(path), specifier));
        else bare.add(specifier);
      }
      for (const name of listsAll ? [] : needs) for (const folder of this.#named(name)) targets.add(folder);
    }
    for (const specifier of bare)
      for (const target of [
        ...(this.#byName.get(packageOf(specifier)) ?? []),
        ...this.#aliasesIn(project)(specifier),
      ])
        targets.add(target);
    for (const [path, target] of links)
      if (projectOf(path) === project) targets.add(pathAt(folderOf(path), target));
    for (const target of targets) this.#addTarget(edges, target);
    for (const folder of (isProject && this.#input.edges?.get(project)) || []) edges.projects.add(folder);
    return edges;
  }

  /** Nx also takes patterns in `implicitDependencies`. Tags are not read, so one stands for all projects. */
  #named(name: string): string[] {
    if (name.startsWith('!')) return [];
    if (!/[*:]/.test(name)) return this.#byName.get(name) ?? [];
    const matches = name.includes(':') || name === '*' ? () => true : including([name]);
    return [...this.#input.folders].flatMap(([it, folder]) => (matches(it) || matches(folder) ? folder : []));
  }

  /** An alias holds in the project of its tsconfig, and in those that lie below it or extend it. */
  #aliasesIn(project: string): (specifier: string) => string[] {
    if (!this.#aliases.has(project)) {
      const homes = new Set(foldersFrom(project).map((folder) => this.#input.projectOf(`${folder}/`)));
      for (const home of homes)
        for (const [path, { extends: bases = [] }] of this.#tsconfigsIn(home))
          for (const base of bases) {
            const places = base.startsWith('.')
              ? [pathAt(folderOf(path), base)]
              : this.#named(packageOf(base));
            for (const place of places) homes.add(this.#input.projectOf(`${place}/`));
          }
      this.#aliases.set(
        project,
        aliasesOf(
          [...homes].flatMap((it) => this.#tsconfigsIn(it)),
          project,
        ),
      );
    }
    return this.#aliases.get(project) as (specifier: string) => string[];
  }

  /** A target is a file, with or without its extension, or a folder. */
  #addTarget({ projects, files }: Seen, target: string): void {
    const { projectOf, folders, shared } = this.#input;
    const owner = projectOf(`${target}/`);
    if (owner !== '') return void projects.add(owner);
    if (target === '') projects.add('');
    for (const folder of folders.values())
      if (folder !== '' && isInside(target, folder)) projects.add(folder);
    if (!this.#sharedAt) {
      const places = shared.flatMap((path) =>
        [withoutExtension(path), ...foldersFrom(folderOf(path)).slice(0, -1)].map((place) => ({
          place,
          path,
        })),
      );
      const byPlace = groupBy(places, ({ place }) => place);
      this.#sharedAt = new Map([...byPlace].map(([place, list]) => [place, list.map(({ path }) => path)]));
    }
    // Sass reads `_name.scss` for `name`.
    for (const place of [target, withoutExtension(target), inFolder(folderOf(target), `_${nameOf(target)}`)])
      for (const path of this.#sharedAt.get(place) ?? []) files.add(path);
  }
}
