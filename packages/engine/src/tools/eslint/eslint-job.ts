import { type Reach, type RuleSight, TOOLS, folderOf, groupBy, hashText } from '@nx-debt/core';
import type { Checkout, Tree } from '../../checkout/tree';
import type { Entry } from '../../git/source';
import type { ProjectFiles } from '../../projects/reach/project-files';
import { type View, joinViews } from '../../projects/reach/view';
import { type Views, viewsOf } from '../../projects/reach/views';
import { remembered } from '../../remembered';
import { maxProcesses } from '../in-parallel';
import type { Findings, Job, JobContext, Part } from '../job';
import { nxGraphEnv } from '../programs/nx-graph';
import { type Settings, unknownInSettings } from '../settings/settings';
import { type TreeSettings, settingsIn } from '../settings/settings-in-tree';
import { withSettings } from '../settings/with-settings';
import { type LintSetup, type Linted, askSights, lintFiles } from './lint-files';
import { withOuterConfigs } from './outer-config';
import type { FileToFix, LintSight } from './protocol';

/** What differs between `eslintRules` and a tool rule. */
export interface Linter {
  settings: Settings;
  folder: string;
  timeoutMs: number;
  isCached: boolean;
  /** The reach that the config gives. Without one, ESLint's configs are asked for each file's. */
  reach?: Reach;
  /** The files of a tree that the rules cover, each with how it is linted. */
  setups(tree: Tree, configs: TreeSettings['configsIn'], projects: ProjectFiles): Map<string, LintSetup>;
  score(tree: Tree, results: Map<string, Linted>): Promise<Findings>;
}

interface FilePart extends Part {
  setup: LintSetup;
  sight: LintSight;
  project: string;
  /** Only in the run that `JobRunner.fix` makes. */
  toFix?: FileToFix;
}

/** A file that ESLint lints. */
interface LintedFile extends Pick<FilePart, 'path' | 'setup' | 'sight'> {
  project: string;
  /** Stands for its path and the settings that hold for it, but not for its text. */
  configKey: string;
}

const VIEWS: Record<RuleSight, (views: Views, file: LintedFile) => Promise<View>> = {
  types: (views, { path, sight }) => views.ofFiles.typesOf(path, sight.tsconfigs),
  targets: (views, { path }) => views.ofFiles.targetsOf(path),
  imports: (views, { path }) => views.ofFiles.importsOf(path),
  configs: (views, { path }) => views.ofFiles.configsAbove(folderOf(path)),
  routes: (views) => views.ofFiles.routes(),
  nx: (views, { project }) => views.ofProjects.nxGraphOf(project),
  dependencies: (views, { project }) => views.ofProjects.at(project, 'dependencies', TOOLS.eslint),
};

/** The covered files that ESLint does not ignore. Its configs are asked once for each path and settings. */
async function lintedFiles(
  context: JobContext,
  linter: Linter,
  tree: Tree,
  readsFiles?: string,
): Promise<LintedFile[]> {
  const { settingsFrom, parts: cache } = context;
  const views = viewsOf(context, tree);
  const { configsIn, hashAt } = await settingsIn(context, tree, linter.settings);
  const projects = await views.projects();
  const setups = await withOuterConfigs(
    context,
    tree,
    configsIn,
    linter.folder,
    linter.setups(tree, configsIn, projects),
  );
  // Where the settings can see anything, so can their list of what to ignore.
  const seesAll = readsFiles !== undefined && !linter.reach;
  const anything = seesAll ? (await views.tracked()).hash : '';
  const setupKey = remembered((setup: LintSetup) =>
    hashText(JSON.stringify({ ...setup, eslint: setup.eslint.version, anything })),
  );
  const files = [...setups].flatMap(([path, setup]) =>
    tree.files.has(path)
      ? { path, setup, configKey: `eslint ${setupKey(setup)} ${hashAt(folderOf(path))} ${path}` }
      : [],
  );

  const sights = new Map(files.map(({ path, configKey }) => [path, cache.get(configKey, path)]));
  const untold = files.filter(({ path }) => sights.get(path) === undefined);
  if (untold.length > 0) {
    // Only a folder that has since been moved or removed keeps a config of its own.
    const hasOwnConfig = [...configsIn.values()]
      .flat()
      .some((path) => !settingsFrom.source.entries.has(path));
    const place = seesAll || hasOwnConfig ? await tree.checkOut({ harm: 'files' }) : undefined;
    const paths = new Map(
      [...groupBy(untold, ({ setup }) => setup)].map(([setup, list]) => [
        setup,
        list.map(({ path }) => path),
      ]),
    );
    const told = await askSights(context, place?.folder ?? settingsFrom.folder, paths, linter.timeoutMs);
    const isSettled = linter.settings.files.every((path) =>
      tree.isAsListed(settingsFrom.source.entries.get(path) as Entry),
    );
    for (const { path, configKey } of untold) {
      const json = JSON.stringify(told.get(path));
      sights.set(path, json);
      if (isSettled && linter.isCached) cache.set(configKey, json, path);
    }
  }
  const parsed = remembered((json: string) => {
    const sight = JSON.parse(json) as LintSight | null;
    return sight && { ...sight, unknown: readsFiles ?? sight.unknown };
  });
  return files.flatMap((file) => {
    const sight = parsed(sights.get(file.path) as string);
    return sight ? { ...file, sight, project: projects.projectOf(file.path) } : [];
  });
}

async function viewOf(views: Views, file: LintedFile, given?: Reach): Promise<{ reach: Reach; view?: View }> {
  const { sees, unknown } = file.sight;
  if (given)
    return {
      reach: given,
      view: given === 'file' ? undefined : await views.ofProjects.at(file.project, given, TOOLS.eslint),
    };
  if (unknown) return { reach: 'workspace', view: { ...(await views.tracked()), remark: unknown } };
  if (sees.length === 0) return { reach: 'file' };
  const seen: View[] = [];
  for (const it of sees) seen.push(await VIEWS[it](views, file));
  return {
    reach: sees.every((it) => it === 'configs' || it === 'routes') ? 'file' : 'dependencies',
    view: joinViews(seen),
  };
}

/** Each file is a part, whose key holds what the rules that are on for it can see. */
async function partsOf(
  context: JobContext,
  linter: Linter,
  tree: Tree,
  readsFiles?: string,
): Promise<FilePart[]> {
  const files = await lintedFiles(context, linter, tree, readsFiles);
  const ids = await tree.idsOf(files.map(({ path }) => tree.files.get(path) as Entry));
  const packages = await tree.packages();
  const parts: FilePart[] = [];
  for (const file of files) {
    const { path, setup, sight, configKey, project } = file;
    const { reach, view } = await viewOf(viewsOf(context, tree), file, linter.reach);
    const seesPackages = reach !== 'file';
    const inputs = [configKey, linter.reach, ids.get(path), view?.hash, seesPackages && packages];
    parts.push({
      ...{ path, covers: path, setup, sight, project, reach, view, seesPackages },
      checks: sight.checks,
      harm: sight.unknown ? 'files' : undefined,
      key: linter.isCached ? inputs.join(' ') : undefined,
    });
  }
  return parts;
}

/** The programs of one process may have this many of the workspace's files together, since each takes much memory. */
const MAX_PROGRAM_FILES = 1000;

/** Typed projects share a process while they are small, since it then loads the compiler and its libraries once. */
function batchesOf(parts: FilePart[], paths: string[]): FilePart[][] {
  const typed = new Map(
    parts.flatMap((it) => (it.sight.sees.includes('types') ? [[it.project, it.view]] : [])),
  );
  const lists = [...groupBy(parts, ({ project }) => typed.has(project) && project).values()];
  if (lists.length === 1) return lists;
  const batches = Array.from({ length: maxProcesses() }, () => ({ parts: [] as FilePart[], size: 0 }));
  for (const list of lists.sort((a, b) => b.length - a.length)) {
    const { project } = list[0] as FilePart;
    const view = typed.get(project);
    const size = view ? paths.filter(view.has).length : typed.has(project) ? MAX_PROGRAM_FILES : 0;
    const [batch] = batches
      .filter((it) => it.size + size <= MAX_PROGRAM_FILES)
      .sort((a, b) => a.parts.length - b.parts.length);
    if (batch) Object.assign(batch, { parts: batch.parts.concat(list), size: batch.size + size });
    else batches.push({ parts: list, size });
  }
  return batches.map((it) => it.parts).filter((it) => it.length > 0);
}

/** Runs the user's own ESLint, as each project's own lint runs it. */
export function eslintJob(context: JobContext, linter: Linter): Job {
  const readsFiles = unknownInSettings(context, linter.settings, TOOLS.eslint.unknownIn);
  const graphs = new WeakMap<Checkout, Promise<NodeJS.ProcessEnv>>();
  // Null for a file that ESLint does not lint after all.
  const job: Job<FilePart, Linted | null> = {
    name: 'eslint',
    skipsMarkdown: linter.reach !== 'workspace',
    parts: (tree) => partsOf(context, linter, tree, readsFiles),
    batches(parts, { files }) {
      const paths = [...files.keys()];
      return [...groupBy(parts, ({ setup }) => setup).values()]
        .flatMap((list) => batchesOf(list, paths))
        .sort((a, b) => b.length - a.length);
    },
    async run(checkout, parts) {
      const usesNx = parts.some(({ sight }) => sight.sees.includes('nx'));
      if (usesNx && !graphs.has(checkout)) graphs.set(checkout, nxGraphEnv(context, checkout));
      const files = parts.map(({ path }) => path);
      const fixes = parts[0]?.toFix && parts.map(({ toFix }) => toFix as FileToFix);
      const options = { files, fixes, timeoutMs: linter.timeoutMs, env: await graphs.get(checkout) };
      const results = await lintFiles(context, checkout, (parts[0] as FilePart).setup, options);
      return { results: files.map((path) => results.get(path) ?? null) };
    },
    score: (tree, results) =>
      linter.score(tree, new Map(results.flatMap(([{ path }, it]) => (it ? [[path, it]] : [])))),
  };
  return withSettings(context, job, { ...linter, suppressions: TOOLS.eslint.suppressions });
}
