import { join } from 'node:path';
import {
  DebtError,
  type Reported,
  TOOLS,
  folderOf,
  groupBy,
  hashText,
  inFolder,
  including,
  isInside,
  someOf,
  toList,
} from '@nx-debt/core';
import type { Checkout, Tree } from '../../checkout/tree';
import { DEBT_FOLDER } from '../../files';
import { viewsOf } from '../../projects/reach/views';
import { maxProcesses } from '../in-parallel';
import type { Findings, Job, JobContext, Part, Ran, ToolGroup } from '../job';
import { type Installed, findInstalled } from '../programs/installed';
import { scoreFindings } from '../programs/score-findings';
import { layTsconfigs, tsconfigSetting } from '../settings/tsconfig-settings';
import { compile } from './compile';
import { listTsconfigs, uncheckedTsconfigs } from './list-tsconfigs';
import type { ProjectRequest } from './protocol';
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
}

interface CompilerSetup {
  context: JobContext;
  group: ToolGroup;
  /** The compiler that is installed for a tsconfig. */
  compilerFor(this: void, tsconfig: string): Installed;
}

/** Each tsconfig is a part, whose key holds the files that it names and all that those import. */
async function partsOf({ context, group, compilerFor }: CompilerSetup, tree: Tree): Promise<TsconfigPart[]> {
  const { compilerOptions = {}, reach: given } = group.tool;
  const views = viewsOf(context, tree);
  const { projectOf } = await views.projects();
  const parts: TsconfigPart[] = [];
  for (const listed of await listTsconfigs(context, group, tree)) {
    const path = listed.tsconfig;
    const typescript = compilerFor(path);
    const request = { ...listed, compilerOptions };
    const requestKey = hashText(JSON.stringify([typescript.version, request]));
    const view =
      given === 'workspace' ? await views.everything() : await views.ofFiles.programOf(path, compilerOptions);
    parts.push({
      ...{ path, typescript, request, requestKey, view, covers: view.has, seesPackages: true },
      reach: given ?? (projectOf(path) === '' ? 'workspace' : TOOLS.typescript.reach),
      key: group.key && `tsconfig ${requestKey} ${await tree.packages()} ${view.hash}`,
    });
  }
  return parts;
}

/** Loading the compiler takes long, so each process checks several tsconfigs in turn. */
const batchesOf = (parts: TsconfigPart[]): TsconfigPart[][] =>
  [...groupBy(parts, ({ typescript }) => typescript.folder).values()].flatMap((list) => [
    ...groupBy(list, (part) => list.indexOf(part) % maxProcesses()).values(),
  ]);

async function run(
  { context, group }: CompilerSetup,
  checkout: Checkout,
  parts: TsconfigPart[],
): Promise<Ran<Result>> {
  const { tree } = checkout;
  const side = tree.source.isWorkTree ? 'work-tree' : 'revision';
  const stateOf = ({ requestKey }: TsconfigPart): string | undefined =>
    group.key && context.keepsState
      ? join(context.root, DEBT_FOLDER, 'cache', 'typescript', `${requestKey}.${side}`)
      : undefined;
  const projects = parts.map((part) => ({ ...part.request, stateFile: stateOf(part) }));
  const request = { typescript: (parts[0] as TsconfigPart).typescript, projects };
  const results = await compile(context, checkout, request, group.timeoutMs);
  const unforeseen = results.flatMap(({ read }, index) =>
    read.filter((path) => tree.files.has(path) && !parts[index]?.view?.has(path)),
  );
  if (unforeseen.length > 0)
    context.host.onExplain?.(
      `TypeScript's result is not cached: no import that was found leads to ${someOf(unforeseen)}.`,
    );
  return {
    results: results.map(({ hasFiles, findings, unparsed, checks, checked }) => ({
      ...{ hasFiles, findings, unparsed, checks },
      files: checked.filter((path) => tree.files.has(path)),
    })),
    isUncacheable: unforeseen.length > 0,
  };
}

async function score({ context, group }: CompilerSetup, tree: Tree, results: Result[]): Promise<Findings> {
  const findings = withoutRepeats(results.map((it) => it.findings));
  const report = {
    name: 'TypeScript',
    findings: findings.filter(({ isFatal }) => !isFatal).map((it) => ({ ...it, level: 'error' as const })),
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
  };
}

/** The compiler's errors. */
export function typescriptJob(context: JobContext, group: ToolGroup): Job {
  const { root, settingsFrom } = context;
  const { folder, tool } = group;
  const globs = toList(tool.projects ?? '**/tsconfig*.json');
  const isProject = including(globs, folder);
  const todays = [...settingsFrom.source.entries.keys()].filter(
    (path) => isInside(folder, path) && isProject(path),
  );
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
  const checked = new WeakMap<Tree, TsconfigPart[]>();
  const job: Job<TsconfigPart, Result> = {
    name: 'TypeScript',
    settings: tsconfigs,
    settingAt: (path) => tsconfigSetting(path, isTsconfig),
    skipsMarkdown: tool.reach !== 'workspace',
    overrides: (source) => layTsconfigs(context, source, isTsconfig),
    async parts(tree) {
      const parts = await partsOf(setup, tree);
      checked.set(tree, parts);
      return parts;
    },
    batches: batchesOf,
    run: (checkout, parts) => run(setup, checkout, parts),
    async score(tree, pairs) {
      const results = pairs.map(([, result]) => result);
      const all = checked.get(tree) ?? [];
      const hasNoFile =
        checked.has(tree) && results.length === all.length && !results.some(({ hasFiles }) => hasFiles);
      if (tree.source.isWorkTree && hasNoFile && !settingsFrom.isBase)
        throw new DebtError(
          `TypeScript has no file to check in ${globs.join(', ')}. Name other tsconfigs in "tool.projects".`,
        );
      const found = await score(setup, tree, results);
      const paths = all.map(({ path }) => path);
      const isSeen = (path: string): boolean => all.some(({ view }) => view?.has(path));
      if (all.length > 0 && tree.source.isWorkTree && !settingsFrom.isBase)
        found.warnings.push(...(await uncheckedTsconfigs(context, group, tree, isSeen)));
      return { ...found, trouble: found.trouble ?? unreadFiles(settingsFrom.folder, tree, paths) };
    },
  };
  return job;
}
