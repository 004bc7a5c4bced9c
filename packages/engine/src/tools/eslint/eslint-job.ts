import { join } from 'node:path';
import { type Reach, TOOLS, eslintSeesAll, folderOf, groupBy, hashText, inFolder } from '@nx-debt/core';
import { readText } from '../../files';
import { type ProjectFiles, projectFilesOf } from '../../projects/reach/project-files';
import { viewsOf } from '../../projects/reach/reaches';
import type { Entry } from '../../git/source';
import type { Tree } from '../../checkout/tree';
import { inParallel } from '../in-parallel';
import type { Findings, Job, JobContext, Part, Progress } from '../job';
import type { Settings } from '../settings/settings';
import { type TreeSettings, settingsIn } from '../settings/settings-in-tree';
import { withSettings } from '../settings/with-settings';
import { nxGraphEnv } from '../programs/nx-graph';
import { type LintSetup, type Linted, lintFiles } from './lint-files';
import { withOuterConfigs } from './outer-config';
import type { LintReach } from './protocol';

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
  /** Parts with the same setup and batch share a process. */
  batch: string;
  /** Under which the file's reach is cached. It depends on the file's path and the settings, not on its text. */
  reachKey: string;
}

/** These change the config in ways that ESLint's API is not told of. */
const CHANGES_CONFIG =
  /^--(rule|plugin|parser|env|flag|ext|resolve-plugins|ignore-path|no-(config-lookup|eslintrc|ignore))/;

/** Null for a file that ESLint does not lint. */
type Result = Linted | null;

function widestReach({ settingsFrom }: JobContext, { settings, reach }: Linter): Reach {
  const texts = [...new Set(settings.files.flatMap(settings.usedBy))].map(
    (path) => readText(join(settingsFrom.folder, path)) ?? '',
  );
  return reach ?? (texts.some(eslintSeesAll) ? 'workspace' : TOOLS.eslint.reach);
}

/** Each file is a part. Until a run has told its reach, it has the widest. */
async function partsOf(context: JobContext, linter: Linter, widest: Reach, tree: Tree): Promise<FilePart[]> {
  const { configsIn, hashAt } = await settingsIn(context, tree, linter.settings);
  const projects = await projectFilesOf(context, tree);
  const setupKeys = new Map<LintSetup, string>();
  const setups = linter.setups(tree, configsIn, projects);
  const files = [...(await withOuterConfigs(context, tree, configsIn, linter.folder, setups))].flatMap(
    ([path, setup]) => {
      if (!setupKeys.has(setup))
        setupKeys.set(
          setup,
          hashText(JSON.stringify([{ ...setup, eslint: setup.eslint.version }, linter.reach, widest])),
        );
      const reachKey = `eslint ${setupKeys.get(setup)} ${hashAt(folderOf(path))} ${path}`;
      const isFixed = linter.reach !== undefined || widest === 'workspace';
      // Where the settings can see anything, so can their list of what to ignore.
      const told =
        widest === 'workspace' ? undefined : (context.parts.get(reachKey, path) as LintReach | undefined);
      const reach = isFixed && told !== 'none' ? widest : told;
      return reach === 'none' || !tree.files.has(path) ? [] : { path, setup, reachKey, reach };
    },
  );
  const ids = await tree.idsOf(files.map(({ path }) => tree.files.get(path) as Entry));
  const viewOf = files.some(({ reach }) => reach !== 'file')
    ? await viewsOf(context, tree, projects, TOOLS.eslint)
    : undefined;
  const parts: FilePart[] = [];
  for (const { path, setup, reachKey, reach } of files) {
    const project = projects.projectOf(path);
    const fileKey = `${reachKey} ${ids.get(path)}`;
    const view = reach === 'file' ? undefined : await viewOf?.(project, reach ?? widest);
    // A program that holds one project's types takes much memory, so no process holds two.
    const mayHaveTypes = reach !== 'file' && tree.files.has(inFolder(project, 'tsconfig.json'));
    parts.push({
      ...{ path, covers: path, setup, reachKey, reach: reach ?? widest, batch: mayHaveTypes ? project : '' },
      ...(linter.isCached && {
        key: view ? `${fileKey} ${view.hash}` : fileKey,
        fileKey: reach ? undefined : fileKey,
      }),
    });
  }
  return parts;
}

async function run(
  context: JobContext,
  { timeoutMs }: Linter,
  tree: Tree,
  missed: FilePart[],
  progress: Progress<FilePart, Result>,
): Promise<void> {
  const checkout = await tree.checkOut();
  const env = missed.some(({ reach }) => reach !== 'file') ? await nxGraphEnv(context, tree) : {};
  const where =
    checkout !== context.root && !tree.source.isWorkTree ? ' in a temporary copy of another revision' : '';
  const batches = [...groupBy(missed, ({ setup }) => setup).values()].flatMap((parts) => [
    ...groupBy(parts, ({ batch }) => batch).values(),
  ]);
  await inParallel(
    batches.sort((a, b) => b.length - a.length),
    async (parts) => {
      const { setup } = parts[0] as FilePart;
      const pathsOf = (list: FilePart[]): string[] => list.map(({ path }) => path);
      const unknown = setup.args.some((arg) => CHANGES_CONFIG.test(arg)) ? [] : parts;
      const optional = parts.filter(progress.isOptional);
      const { reaches, results } = await lintFiles(context, setup, {
        ...{ checkout, env, where, timeoutMs },
        files: pathsOf(parts),
        unknown: pathsOf(unknown),
        optional: pathsOf(optional),
      });
      for (const part of parts) {
        const result = results.get(part.path) ?? null;
        const isAlone = part.fileKey !== undefined && reaches.get(part.path) === 'file';
        const isSkipped = isAlone && progress.isOptional(part);
        const reach = isAlone ? 'file' : part.reach;
        if (part.reach !== 'workspace')
          progress.note(part, part.reachKey, result || isSkipped ? reach : 'none');
        if (!isSkipped) progress.done(part, result, isAlone ? { key: part.fileKey, reach } : undefined);
      }
    },
  );
}

/** Runs the user's own ESLint, as each project's own lint runs it. */
export function eslintJob(context: JobContext, linter: Linter): Job {
  const widest = widestReach(context, linter);
  const job: Job<FilePart, Result> = {
    runsSidesAtOnce: true,
    parts: (tree) => partsOf(context, linter, widest, tree),
    run: (tree, missed, progress) => run(context, linter, tree, missed, progress),
    score: (tree, results) =>
      linter.score(tree, new Map(results.flatMap(([{ path }, it]) => (it ? [[path, it]] : [])))),
  };
  return withSettings(context, job, { ...linter, suppressions: TOOLS.eslint.suppressions });
}
