import { join, posix } from 'node:path';
import {
  type PathTest,
  type Report,
  TOOLS,
  type Tool,
  folderOf,
  groupBy,
  hashText,
  isInside,
  nameOf,
  nearestFolder,
  reachOf,
  toList,
} from '@nx-debt/core';
import type { Checkout, Tree } from '../../checkout/tree';
import { readText } from '../../files';
import { type Entry, pathsWhere, traitsOf } from '../../git/source';
import type { Sight } from '../../projects/reach/project-views';
import { viewsOf } from '../../projects/reach/views';
import type { Job, JobContext, Part, Ran, ToolGroup } from '../job';
import { type Settings, findSettings, pathsFrom, unknownInSettings } from '../settings/settings';
import { settingsIn } from '../settings/settings-in-tree';
import { withSettings } from '../settings/with-settings';
import { usesPackages } from '../true-revisions';
import { type ProgramInFolder, findPrograms } from './find-programs';
import { hashedInputsTest } from './hashed-inputs';
import { nxEdges } from './nx-graph';
import { runProgram } from './run-program';
import { scoreFindings } from './score-findings';
import { describeEnv } from './tool-env';
import { coveredFiles } from './tool-groups';

type ProgramPart = Part & { placed: ProgramInFolder };

interface ProgramSetup {
  context: JobContext;
  group: ToolGroup;
  settings: Settings;
  programFor(this: void, folder: string): ProgramInFolder | undefined;
  /** Undefined for a command. */
  tool?: Tool;
  /** The text of its command line and its settings. */
  text: string;
  /** Stands for the tool's own keys, and for a command's environment. */
  key?: string;
  /** What in a named tool's settings may read any file. */
  unknown?: string;
}

/** A command line on Windows holds 8,191 characters. */
const MAX_PATHS_LENGTH = process.platform === 'win32' ? 6000 : 100_000;

const isProjectFile = (path: string): boolean => /^(package|project)\.json$/.test(nameOf(path));

/** The folder in which a path's project is judged. Where the debt config lies inside a project, that is the config's. */
const unitOf = ({ folder }: ToolGroup, project: string): string =>
  isInside(folder, project) ? project : folder;

async function fileParts(setup: ProgramSetup, tree: Tree, only?: Set<string>): Promise<ProgramPart[]> {
  const { context, group, settings, programFor, tool, key, unknown } = setup;
  const files = coveredFiles(context, group, tree.source, only).filter((path) => tree.files.has(path));
  const ids = await tree.idsOf(files.map((path) => tree.files.get(path) as Entry));
  const { hashAt } = await settingsIn(context, tree, settings);
  const projects = tool && (await viewsOf(context, tree).projects());
  const harm = !tool || unknown ? 'files' : undefined;
  return files.flatMap((path): ProgramPart | [] => {
    const placed = programFor(projects ? unitOf(group, projects.projectOf(path)) : group.folder);
    if (!placed) return [];
    const state = `${ids.get(path)}${tool ? '' : traitsOf(tree.files.get(path) as Entry)}`;
    const inputs = [key, placed.program.version, placed.cwd, hashAt(folderOf(path)), state, path];
    return { path, covers: path, reach: 'file', placed, harm, key: key && inputs.join(' ') };
  });
}

async function folderParts(setup: ProgramSetup, tree: Tree): Promise<ProgramPart[]> {
  const { context, group, settings, programFor, tool, text, key } = setup;
  const unknown = group.tool.reach ? undefined : setup.unknown;
  const reach = reachOf(group.tool);
  const { hashAt, configsIn } = await settingsIn(context, tree, settings);
  const views = viewsOf(context, tree);
  const { projectOf } = await views.projects();
  const sight: Sight = tool ?? { nxEdges: () => nxEdges(context, tree) };
  const unitAt = (path: string): string =>
    reach === 'workspace' ? group.folder : unitOf(group, projectOf(path));
  const isInFolder: PathTest = (path) => isInside(group.folder, path);
  const units = groupBy(coveredFiles(context, group, tree.source), unitAt);
  // A tool that has findings only where no rule looks is warned of, so it runs even then.
  if (units.size === 0 && [...tree.source.entries.keys()].some(isInFolder)) units.set(group.folder, []);
  const parts: ProgramPart[] = [];
  for (const [unit, files] of units) {
    const placed = programFor(unit);
    if (!placed) continue;
    const covers: PathTest = (path) => isInFolder(path) && unitAt(path) === unit;
    const view = unknown
      ? { ...(await views.tracked()), remark: unknown }
      : await views.ofProjects.at(projectOf(`${unit}/`), reach, sight);
    const { seesPackages: says = true } = tool ?? { seesPackages: files.some(usesPackages) };
    const seesPackages = unknown !== undefined || (typeof says === 'boolean' ? says : says.test(text));
    const settingsHashes = [unit, ...[...configsIn.keys()].filter((it) => covers(`${it}/`))].map(hashAt);
    const packages = seesPackages ? await tree.packages() : '';
    const inputs = [
      key,
      placed.program.version,
      placed.cwd,
      hashText(settingsHashes.join()),
      packages,
      view.hash,
      unit,
    ];
    const harm = placed.program.isScript ? 'packages' : !tool || setup.unknown ? 'files' : undefined;
    parts.push({
      path: `${unit}/`,
      covers,
      reach: unknown ? 'workspace' : reach,
      placed,
      view,
      seesPackages,
      harm,
      key: key && inputs.join(' '),
    });
  }
  return parts;
}

const pathOf = ({ path, placed }: ProgramPart): string =>
  posix.relative(`/${placed.cwd}`, `/${path}`).replace(/^-/, './-');

/** Whether one program's run can be narrowed to these parts. A named tool takes only folders, and may take a path for a glob. */
const areNarrowable = (parts: ProgramPart[]): boolean =>
  parts.every((it) =>
    it.placed.program.allowEmpty
      ? it.reach !== 'file' && /^[\w.@/-]+$/.test(pathOf(it))
      : it.reach === 'file',
  );

/** Splits the parts of one program by what a command line holds. */
function batchesOf(parts: ProgramPart[]): ProgramPart[][] {
  if (!areNarrowable(parts)) return [parts];
  let length = 0;
  return [
    ...groupBy(parts, (part) => Math.floor((length += pathOf(part).length + 1) / MAX_PATHS_LENGTH)).values(),
  ];
}

async function run(
  { context, group }: ProgramSetup,
  checkout: Checkout,
  parts: ProgramPart[],
): Promise<Ran<Report>> {
  const isHashed = hashedInputsTest(context.files);
  const { findings, files, ...rest } = await runProgram(context, checkout, {
    ...(parts[0] as ProgramPart).placed,
    paths: areNarrowable(parts) ? parts.map(pathOf) : undefined,
    timeoutMs: group.timeoutMs,
  });
  const byPath = new Map(parts.map((part) => [part.path, part]));
  const byFolder = nearestFolder(new Map(parts.map((part) => [part.path.slice(0, -1), part])), undefined);
  const partOf = (path: string): ProgramPart | undefined => {
    const part = byPath.get(path) ?? byFolder(path);
    return typeof part?.covers === 'function' ? (part.covers(path) ? part : undefined) : byPath.get(path);
  };
  const findingsOf = groupBy(findings, ({ path }) => partOf(path));
  const filesOf = files && groupBy(files, partOf);
  return {
    results: parts.map((part) => ({
      ...rest,
      findings: findingsOf.get(part) ?? [],
      files: filesOf && (filesOf.get(part) ?? []),
    })),
    isUncacheable: typeof group.tool.format === 'function' && !isHashed(),
  };
}

/** A command of the user's, or a named tool that only prints a report. */
export function programJob(context: JobContext, group: ToolGroup): Job {
  const { settingsFrom } = context;
  const { tool, folder } = group;
  const reach = reachOf(group.tool);
  const manifests = pathsWhere(settingsFrom.source.entries, isProjectFile);
  const projects = reach === 'workspace' ? [] : manifests.map(folderOf).filter((it) => isInside(folder, it));
  const programFor = findPrograms(context, group, projects);
  const starts = [folder, ...(reach === 'file' && !tool.name ? [] : projects)];
  const placings = [...new Set(starts.flatMap((it) => programFor(it) ?? []))];
  const { program } = placings[0] as ProgramInFolder;
  const distinct = [...new Map(placings.map((it) => [it.program.name, it.program])).values()];
  const namesIn = (key: 'manifestKeys' | 'sections'): string[] | undefined =>
    program[key] && [...new Set(placings.flatMap((it) => it.program[key] ?? []))];
  const settings = findSettings(context, {
    name: program.name,
    manifestKeys: namesIn('manifestKeys'),
    sections: namesIn('sections'),
    isConfig: (path) => distinct.some((it) => it.isConfig(path)),
    given: [...new Set(placings.flatMap((it) => pathsFrom(settingsFrom.folder, it.cwd, it.program.named)))],
    folder,
    globs: tool.settings,
    isCommand: !tool.name,
    readsTsconfigs: program.readsTsconfigs,
  });
  const record = tool.name && (TOOLS[tool.name] as Tool);
  const texts = settings.files.map((path) => readText(join(settingsFrom.folder, path)));
  const text = [...(tool.args ?? tool.command ?? []), ...texts].join('\n');
  const env = record
    ? ''
    : hashText(describeEnv(context.root, text, tool.env === undefined ? undefined : toList(tool.env)));
  const unknown = unknownInSettings(context, settings, record?.unknownIn);
  const setup = {
    context,
    group,
    settings,
    programFor,
    tool: record,
    text,
    key: group.key && group.key + env,
    unknown,
  };
  const job: Job<ProgramPart, Report> = {
    name: program.name,
    isPerFile: reach === 'file',
    skipsMarkdown: record?.reads !== undefined && reach !== 'workspace',
    parts: (tree, only) => (reach === 'file' ? fileParts(setup, tree, only) : folderParts(setup, tree)),
    batches: (parts) => [...groupBy(parts, ({ placed }) => placed).values()].flatMap(batchesOf),
    run: (checkout, parts) => run(setup, checkout, parts),
    async score(tree, results) {
      const reports = results.map(([, report]) => report);
      const report = {
        name: program.name,
        findings: reports.flatMap(({ findings }) => findings),
        files: reports.some(({ files }) => files) ? reports.flatMap(({ files = [] }) => files) : undefined,
        columns: reports[0]?.columns,
        exitCode: reports.reduce((bits, { exitCode = 0 }) => bits | exitCode, 0),
      };
      const found = await scoreFindings(context, group, tree, report);
      const trouble = reports.find((it) => it.trouble)?.trouble;
      return {
        ...found,
        warnings: [...found.warnings, ...reports.flatMap(({ warning }) => warning ?? [])],
        trouble: trouble && `${program.name} met an error, so its findings cannot be trusted: ${trouble}`,
      };
    },
  };
  return withSettings(context, job, { settings, folder, suppressions: program.suppressions });
}
