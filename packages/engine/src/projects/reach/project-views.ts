import { type PathTest, type Reach, byText, folderOf, groupBy, hashText, nameOf } from '@nx-debt/core';
import { remembered } from '../../remembered';
import { mayImport } from './import-graph';
import { isManifest, isTsconfig } from './layout';
import { foldersFrom } from './project-files';
import { ProjectGraph, type Seen } from './project-graph';
import { type View, isToolInput, looksLikeConfig } from './view';
import type { Views } from './views';

/** What is known of a tool that judges whole projects. */
export interface Sight {
  /** The files whose content it may read. Without this, it may also read any that git ignores. */
  reads?: RegExp;
  /** The dependencies that Nx knows, by the projects' folders; undefined if it cannot be asked. */
  nxEdges?(): Promise<Map<string, string[]> | undefined>;
}

/** What a tool sees from a whole project. */
export class ProjectViews {
  readonly #views: Views;

  constructor(views: Views) {
    this.#views = views;
  }

  /** The part of Nx's project graph that its boundary rules look at for a project. */
  readonly nxGraphOf = remembered(async (project: string): Promise<View> => {
    const { projectOf } = await this.#views.projects();
    const graph = await this.#projectGraph(undefined);
    const projects = [...graph.seenFrom(project).projects].sort(byText);
    const hashes = await Promise.all([...new Set(['', ...projects])].map(this.#configsOf));
    const has: PathTest = (path) => projects.includes(projectOf(path)) || looksLikeConfig(path);
    return { hash: hashText(JSON.stringify([hashes, projects.map(graph.describeEdges)])), has };
  });

  /** What a tool sees when it judges a project. */
  async at(project: string, reach: Reach, sight: Sight): Promise<View> {
    return reach === 'workspace' ? this.#views.everything() : this.#ofProject(sight)(reach)(project);
  }

  readonly #ofProject = remembered(({ reads, nxEdges }: Sight) => {
    const filesOf = remembered<void, Promise<Map<string, string[]>>>(async () => {
      const files = [...(await this.#views.tree.allFiles())].filter(
        ([, entry]) => !reads || !this.#views.tree.isIgnored(entry),
      );
      return groupBy(
        [...files.map(([path]) => path), ...(await this.#views.tree.links()).keys()],
        (await this.#views.projects()).projectOf,
      );
    });
    const projectHash = remembered(async (project: string) =>
      this.#views.hashOf((await filesOf()).get(project) ?? [], reads),
    );
    const edges = remembered<void, Promise<Map<string, string[]> | undefined>>(async () => nxEdges?.());

    const seenFrom = async (project: string, reach: Reach): Promise<Seen> => {
      const all = await filesOf();
      if (reach !== 'dependencies' || (all.size === 1 && !reads))
        return { projects: new Set([project]), files: new Set(), isOpen: false };
      const seen = (await this.#projectGraph(await edges())).seenFrom(project);
      // The imports of other languages are not read.
      const tells = (it: string): boolean =>
        it !== '' &&
        !!all.get(it)?.some((path) => mayImport(path) || isTsconfig(path) || nameOf(path) === 'package.json');
      return reads || (await edges()) || [...seen.projects].every(tells) ? seen : { ...seen, isOpen: true };
    };

    return remembered((reach: Reach) =>
      remembered(async (project: string): Promise<View> => {
        const { projectOf } = await this.#views.projects();
        const seen = await seenFrom(project, reach);
        if (seen.isOpen)
          return {
            ...(await (reads ? this.#views.tracked() : this.#views.everything())),
            remark: 'not all that it depends on is known',
          };
        // A known tool looks for settings in the folders above it. Any other may read any shared file.
        const above = foldersFrom(project).slice(1);
        const isShared = (path: string): boolean =>
          (above.includes(folderOf(path)) && (reads?.test(path) ?? true)) ||
          (projectOf(path) === '' && (!reads || isTsconfig(path)));
        const all = await filesOf();
        const around = [...new Set(above.map((it) => projectOf(`${it}/`)))].flatMap(
          (it) => all.get(it) ?? [],
        );
        const files = new Set([
          ...around.filter((path) => isToolInput(path) && isShared(path)),
          ...seen.files,
        ]);
        const hashes = await Promise.all([
          ...[...seen.projects].sort(byText).map(projectHash),
          this.#views.hashOf([...files], reads),
        ]);
        return {
          hash: hashText(hashes.join()),
          has: (path) => seen.projects.has(projectOf(path)) || files.has(path),
        };
      }),
    );
  });

  /** Those from which Nx makes a project. Its manifests count without their versions. */
  readonly #configsOf = remembered(async (project: string) => {
    const [{ json }, { projectOf }, byFolder] = await Promise.all([
      this.#views.layout(),
      this.#views.projects(),
      this.#views.configsByFolder(),
    ]);
    const paths = [...byFolder].flatMap(([folder, list]) =>
      projectOf(`${folder}/`) === project && (project || !folder) ? list : [],
    );
    const manifests = paths
      .filter(isManifest)
      .sort(byText)
      .map((path) => json.get(path));
    return (await this.#views.hashOf(paths.filter((path) => !isManifest(path)))) + JSON.stringify(manifests);
  });

  readonly #projectGraph = remembered(async (moreEdges: Map<string, string[]> | undefined) =>
    ProjectGraph.of(await this.#views.graphFor('any'), await this.#views.projects(), moreEdges),
  );
}
