import { folderOf, groupBy, including, isInside, nameOf } from '@nx-debt/core';
import { remembered } from '../../remembered';
import type { ImportGraph, Program } from './import-graph';
import { DEPENDENCIES, isManifest, objectOf, packageOf, pathAt, textsIn } from './layout';
import { type ProjectFiles, foldersFrom } from './project-files';

/** What a project can see: whole projects by their folders, and single files, which are shared or ignored by git. */
export interface Seen {
  projects: Set<string>;
  files: Set<string>;
  /** An import on the way is unresolved, so this may not be all. */
  isOpen: boolean;
}

/** Who uses whom, by manifests, tsconfigs and imports. A manifest alone may leave out what the code imports. */
export class ProjectGraph {
  readonly #graph: ImportGraph;
  readonly #projects: ProjectFiles;
  readonly #filesOf: Map<string, string[]>;
  readonly #programs: Map<string, Program>;
  readonly #moreEdges?: Map<string, string[]>;

  /** `moreEdges` are by the folders of both ends. */
  static async of(
    graph: ImportGraph,
    projects: ProjectFiles,
    moreEdges?: Map<string, string[]>,
  ): Promise<ProjectGraph> {
    const { files, tsconfigs, tree, realPaths } = graph.layout;
    const own = [...files.keys()].filter((path) => tree.files.has(path) || realPaths.has(path));
    await graph.reachAll();
    await graph.reach(realPaths.keys());
    const programs = new Map<string, Program>();
    for (const [path, tsconfig] of tsconfigs) programs.set(path, await graph.programOf(tsconfig));
    return new ProjectGraph(graph, projects, groupBy(own, projects.projectOf), programs, moreEdges);
  }

  private constructor(
    graph: ImportGraph,
    projects: ProjectFiles,
    filesOf: Map<string, string[]>,
    programs: Map<string, Program>,
    moreEdges?: Map<string, string[]>,
  ) {
    this.#graph = graph;
    this.#projects = projects;
    this.#filesOf = filesOf;
    this.#programs = programs;
    this.#moreEdges = moreEdges;
  }

  /** All that a project can see, directly or through others. */
  readonly seenFrom = remembered((project: string): Seen => {
    const { layout } = this.#graph;
    const seen: Seen = { projects: new Set(), files: new Set(), isOpen: false };
    // A node is a project's folder with a closing slash, or a file.
    const nodes = new Set([`${project}/`, ...this.#settingsAbove(project)]);
    for (const node of nodes) {
      const { next, isOpen } = this.#edgesOf(node);
      seen.isOpen ||= isOpen;
      if (node.endsWith('/')) seen.projects.add(node.slice(0, -1));
      else seen.files.add(node);
      for (const path of next) {
        const owner = path.endsWith('/') ? '' : this.#projects.projectOf(path);
        if (owner !== '') nodes.add(`${owner}/`);
        if (owner === '' || !layout.tree.files.has(path)) nodes.add(path);
      }
    }
    return seen;
  });

  /** One project's own edges as Nx has them. A file is named only where the message of a lint rule would name it. */
  readonly describeEdges = remembered((project: string): string[] => {
    const { projectOf } = this.#projects;
    const edges = (this.#filesOf.get(project) ?? []).flatMap((path) => {
      const { links = [], outline } = this.#graph.moduleAt(path) ?? {};
      return links.flatMap(({ files, installed }, index) => [
        ...(installed ? [packageOf(outline.imports[index] ?? '')] : []),
        ...[...new Set(files.map(projectOf))]
          .filter((it) => it !== project)
          .map((it) =>
            outline.lazy?.includes(index)
              ? `${it} lazy ${path}`
              : this.seenFrom(it).projects.has(project)
                ? `${it} ${path}`
                : it,
          ),
      ]);
    });
    return [...new Set(edges)].sort();
  });

  /** The settings and global types of the programs that hold it from above, and configs such as Prettier's. */
  #settingsAbove(project: string): string[] {
    const { layout } = this.#graph;
    const { projectOf } = this.#projects;
    const files = this.#filesOf.get(project) ?? [];
    const programs = [...this.#programs].filter(([path]) => {
      const tsconfig = layout.tsconfigs.get(path);
      return projectOf(path) !== project && tsconfig && files.some((it) => layout.rootsOf(tsconfig).has(it));
    });
    const above = foldersFrom(project);
    return [
      ...programs.flatMap(([, it]) => [
        ...it.settings,
        ...[...it.files].filter((path) => this.#graph.moduleAt(path).outline.isGlobal),
      ]),
      ...(this.#filesOf.get('') ?? []).filter(
        (path) => /(\.config|^\..*rc)\.[cm]?[jt]s$/.test(nameOf(path)) && above.includes(folderOf(path)),
      ),
    ];
  }

  readonly #edgesOf = remembered((node: string): { next: Set<string>; isOpen: boolean } => {
    const isProject = node.endsWith('/');
    const edges = { next: new Set<string>(), isOpen: false };
    const add = (paths: string[]): void => paths.forEach((it) => edges.next.add(it));
    for (const path of isProject ? (this.#filesOf.get(node.slice(0, -1)) ?? []) : [node]) {
      const { next = [], links = [] } = this.#graph.moduleAt(path) ?? {};
      edges.isOpen ||= links.some(({ isUnresolved }) => isUnresolved);
      add(next);
      // The root's tsconfig and manifest list all projects, and using them is not using those.
      if (!isProject) continue;
      const program = this.#programs.get(path);
      edges.isOpen ||= !!program?.isBroken;
      if (program) add([...program.settings, ...program.starts]);
      if (isManifest(path) && node !== '/') add(this.#neededBy(path).map((folder) => `${folder}/`));
    }
    if (isProject) add((this.#moreEdges?.get(node.slice(0, -1)) ?? []).map((folder) => `${folder}/`));
    return edges;
  });

  /** The projects that a manifest depends on. Nx's tags are not read, so one stands for all projects. */
  #neededBy(path: string): string[] {
    const { layout } = this.#graph;
    const { folders, projectOf } = this.#projects;
    const json = layout.json.get(path) ?? {};
    const packages = DEPENDENCIES.flatMap((key) => Object.entries(objectOf(json[key]))).flatMap(
      ([name, range]) => {
        const [, place] = /^(?:file|link|portal|workspace):(\..*)/.exec(String(range)) ?? [];
        const [, alias = name] = /^(?:npm|workspace):(.+)@/.exec(String(range)) ?? [];
        return place ? pathAt(folderOf(path), place) : layout.findPackage(alias, folderOf(path)).folders;
      },
    );
    const patterns = textsIn(json.implicitDependencies, objectOf(json.nx).implicitDependencies).filter(
      (it) => !it.startsWith('!'),
    );
    const matches = patterns.some((it) => it.includes(':') || it === '*')
      ? () => true
      : patterns.length > 0 && including(patterns);
    const implied = [...folders].flatMap(([name, folder]) =>
      matches && (matches(name) || matches(folder)) ? folder : [],
    );
    return [...packages.map((it) => projectOf(`${it}/`)), ...implied].filter(
      (it) => it !== '' && !isInside(it, path),
    );
  }
}
