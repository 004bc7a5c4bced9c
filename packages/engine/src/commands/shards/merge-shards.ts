import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  type Check,
  type Compare,
  DebtError,
  type PathTest,
  type Project,
  byText,
  groupBy,
  projectLookup,
  someOf,
} from '@nx-debt/core';
import { buildCheck } from '../check/build-check';
import { prepareCheck } from '../check/check';
import { DEBT_FOLDER, isFile, pathFrom, readText } from '../../files';
import type { CheckOptions, CompareOptions } from '../../options';
import type { Source } from '../../git/source';
import { statEntry } from '../../git/stat-entry';
import type { Workspace } from '../../workspace/workspace';
import { type Shard, readShard, shardLookup, shardRules } from './shard';
import { compareWithShards } from './with-shards';

const isScannedHere = (shards: Map<string, Shard | undefined>, project: string): boolean =>
  shards.has(project) && !shards.get(project);

function shardFiles({ root, cwd }: Workspace, given: string[]): string[] {
  const places =
    given.length > 0 ? given.map((path) => resolve(cwd, path)) : [join(root, DEBT_FOLDER, 'shards')];
  return places.flatMap((place) => {
    if (!existsSync(place))
      throw new DebtError(
        `There are no shards at ${pathFrom(cwd, place)}. Run \`nx run-many -t debt-scan\` first.`,
      );
    if (!statSync(place).isDirectory()) return place;
    const paths = readdirSync(place, { recursive: true, encoding: 'utf8' }).map((name) => join(place, name));
    return paths.filter((path) => path.endsWith('.json') && isFile(path)).sort(byText);
  });
}

/**
 * Each project's shard, by the project's name, or undefined if its files are to be scanned here.
 * One that was left by a project that is gone does not count.
 */
function chooseShards(
  workspace: Workspace,
  projects: Project[],
  files: string[],
): Map<string, Shard | undefined> {
  const rulesOf = shardRules(workspace, projects);
  const read = files
    .map((file) => pathFrom(workspace.cwd, file))
    .map((label, index) => ({ label, shard: readShard(files[index] as string, label) }));
  const byRoot = groupBy(read, ({ shard }) => shard.project.root);
  const chosen = new Map<string, Shard | undefined>();
  for (const project of projects) {
    const atRoot = byRoot.get(project.root) ?? [];
    const named = atRoot.filter(({ shard }) => shard.project.name === project.name);
    const [first, second] = named.length > 0 ? named : atRoot;
    if (!first) continue;
    if (second)
      throw new DebtError(
        `Duplicate shards for ${project.name}: ${first.label} and ${second.label}. Give each project to one job.`,
      );
    const { version, build, rules } = first.shard;
    // Under the same rules, another release may scan other files, or find more in them.
    if (version !== NX_DEBT_VERSION || build !== NX_DEBT_BUILD) {
      workspace.warn(
        `Some shards were made by another build of nx-debt (${version}), so their files were scanned again.`,
      );
      chosen.set(project.name, undefined);
    } else if (rules === rulesOf(project)) chosen.set(project.name, first.shard);
    // The root's may be left from a time when it was a project, and its files can be scanned here.
    else if (project.root !== '.')
      throw new DebtError(
        `The shard ${first.label} was made with other rules than this checkout has. Run ${project.name}:debt-scan again.`,
      );
  }
  const used = new Set(chosen.values());
  for (const { label, shard } of read)
    if (!used.has(shard) && !isScannedHere(chosen, shard.project.name) && shard.project.root !== '.')
      workspace.warn(
        `${label} is left out: there is no project ${shard.project.name} at ${shard.project.root}.`,
      );
  return chosen;
}

/**
 * Whether Nx keeps a shard current for a file. It has no task for the files outside all projects, and does not notice a
 * change in one that it ignores.
 */
async function watchedByNx({ root }: Workspace, projects: Project[]): Promise<PathTest> {
  const projectOf = projectLookup(projects);
  const atRoot = projects.find((project) => project.root === '.')?.name;
  const ignored = (await import('ignore'))
    .default({ ignorecase: false, allowRelativePaths: true })
    .add(['.gitignore', '.nxignore'].map((name) => readText(join(root, name)) ?? '').join('\n'));
  return (path) => projectOf(path) !== atRoot && !ignored.ignores(path);
}

/**
 * Merges shards into a check. A file that no shard has as it is now is an error if Nx should have scanned it. The others
 * are scanned here, as are those with rules that cannot be cached. With a base, it is a compare, which runs whatever the shards lack.
 */
export async function mergeShards(
  workspace: Workspace,
  options: CheckOptions & CompareOptions & { shards?: string[] },
): Promise<Check | Compare> {
  const files = shardFiles(workspace, options.shards ?? []);
  // Shards that were downloaded into the workspace are not its source files.
  const leaveOutShards = (source: Source): void => {
    const entries = new Map(source.entries);
    for (const file of files) entries.delete(pathFrom(workspace.root, file));
    source.entries = entries;
  };
  leaveOutShards(workspace.workTree);
  if ((options.revision ?? options.base) !== undefined)
    return compareWithShards(
      workspace,
      options,
      files.map((file) => readShard(file, pathFrom(workspace.cwd, file))),
    );
  if (options.failOn !== undefined || options.strict || options.accept !== undefined)
    throw new DebtError('--fail-on, --strict and --accept judge a change. Name its base with --base.');
  const input = await prepareCheck(workspace, options);
  // With `useGitIgnore: false`, the folder is listed anew.
  leaveOutShards(input.source);
  const shards = chooseShards(workspace, input.projects, files);
  const projectOf = projectLookup(input.projects);
  const needsShard = await watchedByNx(workspace, input.projects);

  const lacking = [...input.source.entries.keys()].filter(
    (path) =>
      !shards.has(projectOf(path)) &&
      workspace.ruleset.covers(path) &&
      needsShard(path) &&
      statEntry(workspace.root, { path }),
  );
  const missing = [...new Set(lacking.map(projectOf))].sort(byText);
  if (missing.length > 0) {
    throw new DebtError(
      `Shards are missing for ${someOf(missing)}. Run debt-scan for every project, and collect every job's shards.`,
    );
  }
  const recall = shardLookup(
    workspace,
    [...shards.values()].filter((it) => it !== undefined),
    (path) => {
      if (!needsShard(path) || isScannedHere(shards, projectOf(path))) return;
      throw new DebtError(
        `The shard of ${projectOf(path)} is stale: it does not have ${path} as this checkout has it. Scan and merge on one commit. If Nx replayed the shard, its inputs miss that file: scan with --skip-nx-cache.`,
      );
    },
  );
  workspace.shardParts.push(() => [...shards.values()].map((it) => it?.parts ?? {}));
  return buildCheck({ ...workspace, recall }, input);
}
