import { join } from 'node:path';
import {
  DebtError,
  type Reported,
  TOOLS,
  byText,
  folderOf,
  groupBy,
  hashText,
  inFolder,
  including,
  isInside,
  nameOf,
  toList,
} from '@nx-debt/core';
import { DEBT_FOLDER } from '../../files';
import { projectFilesOf } from '../../reach/project-files';
import { viewsOf } from '../../reach/reaches';
import { movedFolders } from '../../tree/moved-folders';
import type { Tree } from '../../tree/tree';
import { inParallel, maxProcesses } from '../in-parallel';
import type { Findings, Job, JobContext, Part, Progress } from '../job';
import { type Installed, findInstalled } from '../tools/installed';
import { scoreFindings } from '../tools/score-findings';
import type { ToolGroup } from '../tools/tool-groups';
import { checksOf } from './check-options';
import { compile } from './compile';
import { withReferences } from './list-tsconfigs';
import type { ProjectRequest } from './protocol';
import { SeenPaths } from './seen-paths';
import { hasOtherChecks, tsconfigOverrides } from './tsconfig-overrides';
import { unreadFileWarnings } from './unread-files';
import { withoutRepeats } from './without-repeats';

interface TsconfigPart extends Part {
  typescript: Installed;
  request: ProjectRequest;
  requestKey: string;
}

interface Result {
  hasFiles: boolean;
  findings: Reported[];
  unparsed: string[];
  /** The files that the compiler checked. */
  files: string[];
  checks: string;
  /** The files that it read and that git ignores. */
  ignored: string[];
}

interface Setup {
  context: JobContext;
  group: ToolGroup;
  /** The compiler that is installed for a tsconfig. */
  compilerFor(this: void, tsconfig: string): Installed;
  /** How strictly it is checked, if not as it says itself. */
  checksFor(this: void, tsconfig: string): ProjectRequest['todaysChecks'];
}

/** Each tsconfig is a part. Until the compiler has said what it reads, its key covers all that its project can see. */
async function partsOf(
  { context, group, compilerFor, checksFor }: Setup,
  tree: Tree,
  tsconfigs: string[],
): Promise<TsconfigPart[]> {
  const { compilerOptions = {}, reach: given } = group.tool;
  const seenPaths = await SeenPaths.of(context.parts, tree);
  const projects = await projectFilesOf(context, tree);
  const viewOf = await viewsOf(context, tree, projects, TOOLS.typescript);
  const parts: TsconfigPart[] = [];
  for (const path of await withReferences(context, tree, tsconfigs)) {
    const typescript = compilerFor(path);
    const request = { tsconfig: path, todaysChecks: checksFor(path), compilerOptions };
    const requestKey = hashText(JSON.stringify([typescript.version, request]));
    const project = projects.projectOf(path);
    const part = {
      path,
      typescript,
      request,
      requestKey,
      reach: given ?? (project === '' ? 'workspace' : TOOLS.typescript.reach),
    };
    const known = group.key === undefined ? undefined : seenPaths.find(part);
    if (known) {
      const seen = new Set(known.seen);
      parts.push({ ...part, key: known.key, covers: (it) => seen.has(it) });
    } else {
      const { hash, has } = await viewOf(project, project === '' ? 'workspace' : part.reach);
      parts.push({ ...part, key: group.key && `tsconfig ${requestKey} ${hash}`, covers: has });
    }
  }
  return parts;
}

async function run(
  { context, group }: Setup,
  tree: Tree,
  missed: TsconfigPart[],
  progress: Progress<TsconfigPart, Result>,
): Promise<void> {
  const seenPaths = await SeenPaths.of(context.parts, tree);
  const allFiles = await tree.allFiles();
  const side = tree.source.isWorkTree ? 'work-tree' : 'revision';
  const stateOf = ({ requestKey }: TsconfigPart): string | undefined =>
    group.key && context.keepsState
      ? join(context.root, DEBT_FOLDER, 'cache', 'typescript', `${requestKey}.${side}`)
      : undefined;
  // Loading the compiler takes long, so each process checks several tsconfigs in turn.
  const batches = [...groupBy(missed, ({ typescript }) => typescript.folder).values()].flatMap((parts) => [
    ...groupBy([...parts.entries()], ([index]) => index % maxProcesses()).values(),
  ]);
  await inParallel(batches, async (batch) => {
    const parts = batch.map(([, part]) => part);
    const projects = parts.map((part) => ({ ...part.request, stateFile: stateOf(part) }));
    const results = await compile(
      context,
      tree,
      { typescript: (parts[0] as TsconfigPart).typescript, projects },
      group.timeoutMs,
    );
    results.forEach(({ seen, checked, ...result }, index) => {
      const part = parts[index] as TsconfigPart;
      const entry = seenPaths.entryFor(part, seen);
      if (entry) progress.note(part, ...entry);
      const files = checked.filter((path) => tree.files.has(path));
      const ignored = seen.filter((path) => allFiles.has(path) && !tree.files.has(path));
      progress.done(part, { ...result, files, ignored }, { key: seenPaths.keyOf(part, seen) });
    });
  });
}

async function score({ context, group }: Setup, tree: Tree, results: Result[]): Promise<Findings> {
  const findings = withoutRepeats(results.map((it) => it.findings));
  const report = {
    name: 'TypeScript',
    findings: findings.filter(({ isFatal }) => !isFatal),
    files: [...new Set(results.flatMap(({ files }) => files))],
  };
  const found = await scoreFindings(
    context,
    group,
    tree,
    report,
    results.flatMap(({ unparsed }) => unparsed),
  );
  const trouble = findings.find(({ isFatal }) => isFatal);
  const where = tree.source.isWorkTree ? '' : ' in another revision';
  const ignoredAt = new Map(
    results.flatMap(({ findings: own, ignored }) =>
      ignored.length > 0 ? own.map(({ path }) => [path, ignored] as const) : [],
    ),
  );
  const ignoredBehind = new Map(
    found.matches.flatMap(([path, matches]) => matches.map((it) => [it, ignoredAt.get(path) ?? []] as const)),
  );
  if (trouble)
    found.warnings.push(
      `TypeScript objects to ${trouble.path}${where}, so its findings may be wrong: ${trouble.code}: ${trouble.message?.split('\n')[0]}`,
    );
  const checksAt = (path: string): string[] =>
    results.flatMap(({ files, checks }) => (files.includes(path) ? checks : []));
  return { ...found, coverage: found.coverage && { ...found.coverage, checksAt }, ignoredBehind };
}

/** The compiler's errors. */
export function typescriptJob(context: JobContext, group: ToolGroup): Job {
  const { root, workTree } = context;
  const { folder, tool } = group;
  const globs = toList(tool.projects ?? 'tsconfig.json');
  const isProject = including(globs, folder);
  const projectsIn = (paths: Iterable<string>): string[] =>
    [...paths].filter((path) => isInside(folder, path) && isProject(path)).sort(byText);
  const todays = projectsIn(workTree.entries.keys());
  const tsconfigs = [...workTree.entries.keys()].filter(
    (path) => TOOLS.typescript.settings.test(path) || isProject(path),
  );
  const installedFor = (path: string): Installed | undefined =>
    findInstalled('typescript', join(root, folderOf(path)));
  const any = [inFolder(folder, 'any'), ...todays, ...tsconfigs].map(installedFor).find(Boolean);
  if (!any)
    throw new DebtError(
      '`tsc --noEmit` cannot run: typescript is not installed. Run `npm install --save-dev typescript`.',
    );
  if (todays.length === 0) {
    const [rule] = group.rules;
    throw new DebtError(
      `${rule?.draft.place} (${rule?.id}): no tsconfig matches ${globs.join(', ')}. Name yours in "tool.projects".`,
    );
  }
  const setup: Setup = {
    context,
    group,
    compilerFor: (path) => installedFor(path) ?? any,
    checksFor: (path) => checksOf(join(root, path)),
  };
  const checked = new WeakMap<Tree, string[]>();

  const jobWith = (moved: string[], checksFor = setup.checksFor): Job<TsconfigPart, Result> => ({
    settings: tsconfigs,
    folderSetBy: folderOf,
    runsSidesAtOnce: true,
    overrides: (source) => tsconfigOverrides(context, source, tsconfigs),
    async parts(tree) {
      const parts = await partsOf({ ...setup, checksFor }, tree, [
        ...projectsIn(tree.files.keys()),
        ...moved,
      ]);
      checked.set(
        tree,
        parts.map(({ path }) => path),
      );
      return parts;
    },
    run: (tree, missed, progress) => run(setup, tree, missed, progress),
    async score(tree, pairs) {
      const results = pairs.map(([, result]) => result);
      if (
        tree.source.isWorkTree &&
        results.length === checked.get(tree)?.length &&
        !results.some(({ hasFiles }) => hasFiles)
      )
        throw new DebtError(
          `TypeScript has no file to check in ${globs.join(', ')}. Name other tsconfigs in "tool.projects".`,
        );
      const found = await score(setup, tree, results);
      found.warnings.push(...unreadFileWarnings(root, tree, checked.get(tree) ?? []));
      return found;
    },
  });
  return {
    ...jobWith([]),
    asSetIn: async (source) =>
      (await hasOtherChecks(context, source, tsconfigs)) ? jobWith([], () => undefined) : undefined,
    // `projects` names a moved project by its new path, which the base does not have.
    ownSettings(base) {
      const before = movedFolders(base, workTree);
      const moved = todays
        .filter((path) => !base.entries.has(path))
        .map((path) => inFolder(before(folderOf(path)) ?? folderOf(path), nameOf(path)))
        .filter((path) => base.entries.has(path) && !(isInside(folder, path) && isProject(path)));
      return moved[0] ? { job: jobWith(moved), ownFiles: [], hasMoves: true } : undefined;
    },
  };
}
