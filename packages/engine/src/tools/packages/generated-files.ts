// Files that git ignores are today's in every revision. If one is generated from a file that a change edits, the base
// gets the errors that the change causes too, and they would pass for old ones.
import { extensionOf, familyOf, groupBy, isStylesheet, mayHoldText, nameOf } from '@nx-debt/core';
import { mayImport } from '../../projects/reach/import-graph';
import { isManifest, isTsconfig } from '../../projects/reach/layout';
import { isToolInput } from '../../projects/reach/view';
import { viewsOf } from '../../projects/reach/views';
import type { JobContext } from '../job';
import type { Plan } from '../part-runner';

/** An ignored file that an edited one may be made from. */
export interface Generated {
  path: string;
  source: string;
  /** The files whose types can depend on it. */
  seenBy: Set<string>;
}

const OF_OTHER_TOOLS =
  /(^|\/)(\.|Dockerfile|(docker-)?compose\.|pnpm-workspace|(nx|turbo|biome|knip|renovate|vercel|netlify)\.(json[c5]?|toml)$)/;

/** Settings, pictures, styles and markup are taken to generate no types, unless the generated file is named after them. */
const mayBeSource = (path: string, generated: string): boolean =>
  generated.includes(`${nameOf(path)}.d.`) ||
  (isToolInput(path) &&
    mayHoldText(path) &&
    !(
      isStylesheet(path) ||
      isManifest(path) ||
      isTsconfig(path) ||
      OF_OTHER_TOOLS.test(path) ||
      /\.(html|svg|snap|patch)$/.test(path)
    ));

/** Those of a tree that may not be what its own files would generate. `edited` are the files in which it differs from today's. */
export async function findGenerated(
  context: JobContext,
  { tree, parts }: Plan,
  edited: string[],
): Promise<Generated[]> {
  const views = viewsOf(context, tree);
  const { projectOf } = await views.projects();
  const editedIn = groupBy(edited, projectOf);
  const files = await tree.allFiles();
  const scripts = (): Set<string> =>
    new Set([...tree.files.keys()].filter((path) => familyOf(path) === 'script'));
  // Prisma writes its client into node_modules/.prisma, from schema.prisma.
  const inPackages = (await tree.installed()).generated;
  const schemas = edited.flatMap((source) => {
    const path = extensionOf(source) && inPackages.find((it) => it.includes(`/${extensionOf(source)}/`));
    return path ? { path, source, seenBy: scripts() } : [];
  });

  const sourcesOf = (path: string): string[] =>
    (editedIn.get(projectOf(path)) ?? []).filter((it) => mayBeSource(it, path));
  const hasOthers = new Set([...tree.files.keys()].filter(isManifest).map(projectOf)).size > 1;
  const suspects = [...files].flatMap(([path, entry]) =>
    tree.isIgnored(entry) &&
    /\.([cm]?[jt]sx?|json)$/.test(path) &&
    sourcesOf(path).some((it) => hasOthers || !mayImport(it))
      ? path
      : [],
  );
  if (suspects.length === 0) return schemas.slice(0, 1);

  const graph = await views.graphFor(parts.some(({ view }) => view?.readsBuilds) ? 'builds' : 'typescript');
  const programs = await Promise.all([...graph.layout.tsconfigs.values()].map(graph.programOf));
  const reached = new Set([...(await graph.reachAll()), ...programs.flatMap((it) => [...it.files])]);
  const edges = [...reached].flatMap((from) => graph.moduleAt(from).next.map((to) => ({ from, to })));
  const importersOf = groupBy(edges, ({ to }) => to);
  const seers = (paths: string[]): Set<string> => {
    const found = new Set(paths);
    for (const path of found) for (const { from } of importersOf.get(path) ?? []) found.add(from);
    const globals = [...found].filter((path) => graph.moduleAt(path).outline.isGlobal);
    const whole = programs.filter((it) => globals.some((path) => it.files.has(path)));
    return new Set([...found, ...whole.flatMap((it) => [...it.files])]);
  };
  const byProject = groupBy(
    suspects.filter((path) => reached.has(path)),
    projectOf,
  );
  return [
    ...schemas.slice(0, 1),
    ...[...byProject].flatMap(([project, paths]) => {
      const [path, source] = paths.flatMap((it) =>
        sourcesOf(it).flatMap((from) => (reached.has(from) || mayImport(from) ? [] : [it, from])),
      );
      if (path && source) return { path, source, seenBy: seers(paths) };
      // The tool reads a project's scripts itself. Only other projects get them as they were built.
      const script = editedIn.get(project)?.find(mayImport);
      const seenBy = new Set([...seers(paths)].filter((it) => projectOf(it) !== project));
      return script && project !== '' && seenBy.size > 0
        ? { path: paths[0] as string, source: script, seenBy }
        : [];
    }),
  ];
}
