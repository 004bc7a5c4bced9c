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
  toList,
} from '@nx-debt/core';
import type { Tree } from '../../checkout/tree';
import { DEBT_FOLDER } from '../../files';
import { projectFilesOf } from '../../projects/reach/project-files';
import { viewsOf } from '../../projects/reach/reaches';
import { inParallel, maxProcesses } from '../in-parallel';
import type { Findings, Job, JobContext, Part, Progress, ToolGroup } from '../job';
import { type Installed, findInstalled } from '../programs/installed';
import { scoreFindings } from '../programs/score-findings';
import { layTsconfigs, tsconfigSetting } from '../settings/tsconfig-settings';
import { compile } from './compile';
import { withReferences } from './list-tsconfigs';
import type { ProjectRequest } from './protocol';
import { SeenPaths } from './seen-paths';
import { unreadFiles } from './unread-files';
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
  /** It read a file that git ignores. */
  seesIgnored: boolean;
}

interface CompilerSetup {
  context: JobContext;
  group: ToolGroup;
  /** The compiler that is installed for a tsconfig. */
  compilerFor(this: void, tsconfig: string): Installed;
}

/** Each tsconfig is a part. Until the compiler has said what it reads, its key covers all that its project can see. */
async function partsOf(
  { context, group, compilerFor }: CompilerSetup,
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
    const request = { tsconfig: path, compilerOptions };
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
  { context, group }: CompilerSetup,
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
      const seesIgnored = seen.some((path) => allFiles.has(path) && !tree.files.has(path));
      progress.done(part, { ...result, files, seesIgnored }, { key: seenPaths.keyOf(part, seen) });
    });
  });
}

async function score({ context, group }: CompilerSetup, tree: Tree, results: Result[]): Promise<Findings> {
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
  const rejection = findings.find(({ isFatal }) => isFatal);
  const where = tree.source.isWorkTree ? '' : ' in another revision';
  const checksAt = (path: string): string[] =>
    results.flatMap(({ files, checks }) => (files.includes(path) ? checks : []));
  return {
    ...found,
    coverage: found.coverage && { ...found.coverage, checksAt },
    trouble:
      rejection &&
      `TypeScript rejects ${rejection.path}${where}, so its findings cannot be trusted: ${rejection.code}: ${rejection.message?.split('\n')[0]}`,
    seeIgnored: new Set(results.flatMap((it) => (it.seesIgnored ? it.findings.map(({ path }) => path) : []))),
  };
}

/** The compiler's errors. */
export function typescriptJob(context: JobContext, group: ToolGroup): Job {
  const { root, settingsFrom } = context;
  const { folder, tool } = group;
  const globs = toList(tool.projects ?? 'tsconfig.json');
  const isProject = including(globs, folder);
  const projectsIn = (paths: Iterable<string>): string[] =>
    [...paths].filter((path) => isInside(folder, path) && isProject(path)).sort(byText);
  const todays = projectsIn(settingsFrom.source.entries.keys());
  const isTsconfig = (path: string): boolean =>
    TOOLS.typescript.settings.test(path) || (isInside(folder, path) && isProject(path));
  const tsconfigs = [...settingsFrom.source.entries.keys()].filter(isTsconfig);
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
  const setup: CompilerSetup = { context, group, compilerFor: (path) => installedFor(path) ?? any };
  const checked = new WeakMap<Tree, string[]>();
  const job: Job<TsconfigPart, Result> = {
    settings: tsconfigs,
    settingAt: (path) => tsconfigSetting(path, isTsconfig),
    runsSidesAtOnce: true,
    overrides: (source) => layTsconfigs(context, source, isTsconfig),
    async parts(tree) {
      const parts = await partsOf(setup, tree, projectsIn(tree.files.keys()));
      checked.set(
        tree,
        parts.map(({ path }) => path),
      );
      return parts;
    },
    run: (tree, missed, progress) => run(setup, tree, missed, progress),
    async score(tree, pairs) {
      const results = pairs.map(([, result]) => result);
      const all = checked.get(tree) ?? [];
      const hasNoFile = results.length === all.length && !results.some(({ hasFiles }) => hasFiles);
      if (tree.source.isWorkTree && hasNoFile && !settingsFrom.isBase)
        throw new DebtError(
          `TypeScript has no file to check in ${globs.join(', ')}. Name other tsconfigs in "tool.projects".`,
        );
      const found = await score(setup, tree, results);
      return { ...found, trouble: found.trouble ?? unreadFiles(settingsFrom.folder, tree, all) };
    },
  };
  return job;
}
