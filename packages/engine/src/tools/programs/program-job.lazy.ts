import { posix } from 'node:path';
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
} from '@nx-debt/core';
import type { Tree } from '../../checkout/tree';
import type { Entry } from '../../git/source';
import { type ProjectFiles, projectFilesOf } from '../../projects/reach/project-files';
import { viewsOf } from '../../projects/reach/reaches';
import { inParallel } from '../in-parallel';
import type { Job, JobContext, Part, Progress, ToolGroup } from '../job';
import { type Settings, findSettings, pathsFrom } from '../settings/settings';
import { settingsIn } from '../settings/settings-in-tree';
import { withSettings } from '../settings/with-settings';
import { type ProgramInFolder, findPrograms } from './find-programs';
import { hashedInputsTest } from './hashed-inputs';
import { nxEdges } from './nx-graph';
import { runProgram } from './run-program';
import { scoreFindings } from './score-findings';
import { coveredFiles } from './tool-groups';

type ProgramPart = Part & { placed: ProgramInFolder };

interface ProgramSetup {
  context: JobContext;
  group: ToolGroup;
  settings: Settings;
  programFor(this: void, folder: string): ProgramInFolder | undefined;
}

/** A command line on Windows holds 8,191 characters. */
const MAX_PATHS_LENGTH = process.platform === 'win32' ? 6000 : 100_000;

/** The folder in which a path's project is judged. Where the debt config lies inside a project, that is the config's. */
const unitOf = ({ folder }: ToolGroup, project: string): string =>
  isInside(folder, project) ? project : folder;

async function fileParts(
  { context, group, settings, programFor }: ProgramSetup,
  tree: Tree,
  projects: ProjectFiles,
): Promise<ProgramPart[]> {
  const files = coveredFiles(context, group, tree.source).filter((path) => tree.files.has(path));
  const ids = await tree.idsOf(files.map((path) => tree.files.get(path) as Entry));
  const { hashAt } = await settingsIn(context, tree, settings);
  const units = groupBy(files, (path) =>
    group.tool.name ? unitOf(group, projects.projectOf(path)) : group.folder,
  );
  return [...units].flatMap(([unit, paths]) => {
    const placed = programFor(unit);
    return (placed ? paths : []).map((path) => {
      const inputs = [
        group.key,
        placed?.program.version,
        placed?.cwd,
        hashAt(folderOf(path)),
        ids.get(path),
        path,
      ];
      return {
        path,
        covers: path,
        reach: 'file',
        placed: placed as ProgramInFolder,
        key: group.key && inputs.join(' '),
      };
    });
  });
}

async function folderParts(
  { context, group, settings, programFor }: ProgramSetup,
  tree: Tree,
  projects: ProjectFiles,
): Promise<ProgramPart[]> {
  const reach = reachOf(group.tool);
  const { name } = group.tool;
  const { hashAt, configsIn } = await settingsIn(context, tree, settings);
  const viewOf = await viewsOf(
    context,
    tree,
    projects,
    name ? (TOOLS[name] as Tool) : { nxEdges: () => nxEdges(context, tree) },
  );
  const unitAt = (path: string): string =>
    reach === 'workspace' ? group.folder : unitOf(group, projects.projectOf(path));
  const isInFolder: PathTest = (path) => isInside(group.folder, path);
  const units = new Set(coveredFiles(context, group, tree.source).map(unitAt));
  // A tool that has findings only where no rule looks is warned of, so it runs even then.
  if (units.size === 0 && [...tree.source.entries.keys()].some(isInFolder)) units.add(group.folder);
  const parts: ProgramPart[] = [];
  for (const unit of units) {
    const placed = programFor(unit);
    if (!placed) continue;
    const covers: PathTest = (path) => isInFolder(path) && unitAt(path) === unit;
    const view = await viewOf(projects.projectOf(`${unit}/`), reach);
    const settingsHashes = [unit, ...[...configsIn.keys()].filter((it) => covers(`${it}/`))].map(hashAt);
    const inputs = [
      group.key,
      placed.program.version,
      placed.cwd,
      hashText(settingsHashes.join()),
      view.hash,
      unit,
    ];
    parts.push({ path: `${unit}/`, covers, reach, placed, key: group.key && inputs.join(' ') });
  }
  return parts;
}

/** Splits the parts of one program into runs, each with the paths that narrow it. */
function runsOf(parts: ProgramPart[]): { parts: ProgramPart[]; paths?: string[] }[] {
  const { placed, reach } = parts[0] as ProgramPart;
  const pathOf = ({ path }: Part): string =>
    posix.relative(`/${placed.cwd}`, `/${path}`).replace(/^-/, './-');
  // A named tool may take a path for a glob.
  const isNarrowable = (path: string): boolean =>
    placed.program.allowEmpty ? /^[\w.@/-]+$/.test(path) : reach === 'file';
  if (!parts.map(pathOf).every(isNarrowable) || (reach === 'file' && placed.program.allowEmpty))
    return [{ parts }];
  const runs: { parts: ProgramPart[]; paths: string[]; length: number }[] = [];
  for (const part of parts) {
    const path = pathOf(part);
    let run = runs.at(-1);
    if (!run || run.length + path.length > MAX_PATHS_LENGTH)
      runs.push((run = { parts: [], paths: [], length: 0 }));
    run.parts.push(part);
    run.paths.push(path);
    run.length += path.length + 1;
  }
  return runs;
}

async function run(
  { context, group }: ProgramSetup,
  tree: Tree,
  missed: ProgramPart[],
  progress: Progress<ProgramPart, Report>,
): Promise<void> {
  const runs = [...groupBy(missed, ({ placed }) => placed).values()].flatMap(runsOf);
  await inParallel(runs, async ({ parts, paths }) => {
    const isHashed = hashedInputsTest(context.files);
    const { placed } = parts[0] as ProgramPart;
    const { findings, files, ...rest } = await runProgram(context, tree, {
      ...placed,
      paths,
      timeoutMs: group.timeoutMs,
    });
    const learnt = typeof group.tool.format === 'function' && !isHashed() ? { key: undefined } : undefined;
    const byPath = new Map(parts.map((part) => [part.path, part]));
    const byFolder = nearestFolder(new Map(parts.map((part) => [part.path.slice(0, -1), part])), undefined);
    const partOf = (path: string): ProgramPart | undefined => {
      const part = byPath.get(path) ?? byFolder(path);
      return typeof part?.covers === 'function' ? (part.covers(path) ? part : undefined) : byPath.get(path);
    };
    const findingsOf = groupBy(findings, ({ path }) => partOf(path));
    const filesOf = files && groupBy(files, partOf);
    for (const part of parts)
      progress.done(
        part,
        { ...rest, findings: findingsOf.get(part) ?? [], files: filesOf && (filesOf.get(part) ?? []) },
        learnt,
      );
  });
}

/** A command of the user's, or a named tool that only prints a report. */
export function programJob(context: JobContext, group: ToolGroup): Job {
  const { settingsFrom } = context;
  const { tool, folder } = group;
  const reach = reachOf(group.tool);
  const manifests = [...settingsFrom.source.entries.keys()].filter((path) =>
    /^(package|project)\.json$/.test(nameOf(path)),
  );
  const projects = reach === 'workspace' ? [] : manifests.map(folderOf).filter((it) => isInside(folder, it));
  const programFor = findPrograms(context, group, projects);
  const starts = [folder, ...(reach === 'file' && !tool.name ? [] : projects)];
  const placings = [...new Set(starts.flatMap((it) => programFor(it) ?? []))];
  const { program } = placings[0] as ProgramInFolder;
  const distinct = [...new Map(placings.map((it) => [it.program.name, it.program])).values()];
  const settings = findSettings(context, {
    name: program.name,
    manifestKeys: placings.map((it) => it.program.manifestKeys).find(Boolean),
    isConfig: (path) => distinct.some((it) => it.isConfig(path)),
    given: [...new Set(placings.flatMap((it) => pathsFrom(settingsFrom.folder, it.cwd, it.program.named)))],
    folder,
    globs: tool.settings,
    isCommand: !tool.name,
    readsTsconfigs: program.readsTsconfigs,
  });
  const setup = { context, group, settings, programFor };
  const job: Job<ProgramPart, Report> = {
    parts: async (tree) =>
      (reach === 'file' ? fileParts : folderParts)(setup, tree, await projectFilesOf(context, tree)),
    run: (tree, missed, progress) => run(setup, tree, missed, progress),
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
