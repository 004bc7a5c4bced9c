import { type PathTest, byText, folderOf, groupBy, hashText } from '@nx-debt/core';
import { foldersAbove } from '../../checkout/installed-packages';
import type { Tree } from '../../checkout/tree';
import { type Entry, traitsOf } from '../../git/source';
import { remembered } from '../../remembered';
import type { ProjectPlace } from '../manifests';
import { FileViews } from './file-views';
import { ImportGraph } from './import-graph';
import { Layout } from './layout';
import { projectFilesOf } from './project-files';
import { ProjectViews } from './project-views';
import type { Reader } from './resolver';
import { type View, isToolInput, looksLikeConfig } from './view';

const views = new WeakMap<Tree, Views>();

export const viewsOf = (place: ProjectPlace, tree: Tree): Views =>
  views.get(tree) ?? (views.set(tree, new Views(place, tree)).get(tree) as Views);

/** The ways to see a tree beyond a single file. Each reads no more of it than it needs. */
export class Views {
  readonly #place: ProjectPlace;
  readonly tree: Tree;
  /** Those of the repository, if the workspace is not at its top. */
  readonly foldersAbove: string[];
  readonly ofFiles: FileViews = new FileViews(this);
  readonly ofProjects: ProjectViews = new ProjectViews(this);

  constructor(place: ProjectPlace, tree: Tree) {
    this.#place = place;
    this.tree = tree;
    this.foldersAbove = foldersAbove(place);
  }

  readonly projects = remembered<void, ReturnType<typeof projectFilesOf>>(() =>
    projectFilesOf(this.#place, this.tree),
  );

  readonly layout = remembered<void, Promise<Layout>>(() => Layout.of(this.#place, this.tree));

  readonly graphFor = remembered(async (reader: Reader) =>
    ImportGraph.of(this.#place, await this.layout(), reader),
  );

  /** Every file, also those that git ignores. */
  readonly everything = remembered<void, Promise<View>>(async () => {
    const hash = await this.hashOf([...(await this.tree.allFiles()).keys()]);
    return { hash: hashText(hash + [...(await this.tree.links())].join()), has: () => true };
  });

  /** Every tracked file but Markdown, and the ignored ones that those import. */
  readonly tracked = remembered<void, Promise<View>>(async () => {
    const files = await this.tree.allFiles();
    const isIgnored = (path: string): boolean =>
      files.has(path) && this.tree.isIgnored(files.get(path) as Entry);
    const imported = new Set([...files.keys()].some(isIgnored) ? await this.#reachable() : []);
    const has: PathTest = (path) => (isIgnored(path) ? imported.has(path) : isToolInput(path));
    const hash = await this.hashOf([...files.keys()].filter(has));
    return { hash: hashText(hash + [...(await this.tree.links())].join()), has };
  });

  /** Of the files' paths, and of the contents of those that a tool `reads`. */
  async hashOf(paths: string[], reads?: RegExp): Promise<string> {
    const [files, links] = await Promise.all([this.tree.allFiles(), this.tree.links()]);
    const ids = await this.tree.idsOf(
      paths.flatMap((path) => ((reads?.test(path) ?? true) && files.get(path)) || []),
    );
    const describe = (path: string): string => {
      const entry = files.get(path);
      return `${ids.get(entry?.path ?? '') ?? links.get(path)}${entry && !reads ? traitsOf(entry) : ''} ${path}`;
    };
    return hashText(paths.toSorted(byText).map(describe).join('\0'));
  }

  /** Also through the tsconfigs, which may name generated types that no file imports. */
  async #reachable(): Promise<string[]> {
    const typed = await this.graphFor('typescript');
    const programs = await Promise.all([...typed.layout.tsconfigs.values()].map(typed.programOf));
    return [
      ...(await (await this.graphFor('any')).reachAll()),
      ...programs.flatMap(({ files, settings }) => [...files, ...settings]),
    ];
  }

  readonly configsByFolder = remembered<void, Promise<Map<string, string[]>>>(async () => {
    const configs = [...(await this.layout()).files].flatMap(([path, entry]) =>
      looksLikeConfig(path) && isToolInput(path) && !this.tree.isIgnored(entry) ? path : [],
    );
    return groupBy(configs, folderOf);
  });
}
