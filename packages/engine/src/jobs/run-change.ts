import { DebtError, type PathTest, folderOf, isConfigPath } from '@nx-debt/core';
import type { Source } from '../source/source';
import { allEnded } from './in-parallel';
import type { Findings, Job, Part, TreeRequest } from './job';
import { withOwnSettings } from './own-settings';
import { type PartRunner, type Plan, type Results, coversAny } from './part-runner';
import { foldersSetAnew, liesIn } from './settings-edit';

type Base = NonNullable<TreeRequest['base']>;
type Pair<T> = [before: T, after: T];

/** The paths that a request needs, if that is not all of them. */
export function wantedPaths(sources: Source[], wanted: PathTest): Set<string> | undefined {
  const paths = [...new Set(sources.flatMap(({ entries }) => [...entries.keys()]))];
  const chosen = paths.filter(wanted);
  return chosen.length < paths.length ? new Set(chosen) : undefined;
}

function pathsThatDiffer(sides: Findings[]): Set<string> {
  const [before, after] = sides.map(
    ({ matches }) => new Map(matches.map(([path, it]) => [path, JSON.stringify(it)])),
  );
  const paths = sides.flatMap(({ matches }) => matches.map(([path]) => path));
  return new Set(paths.filter((path) => before?.get(path) !== after?.get(path)));
}

/** The parts that differ between the sides, and of those that do not, the head's. */
function splitParts(plans: Pair<Plan>, { differing }: Base): { changed: Pair<Part[]>; same: Part[] } {
  const [inBase, inHead] = plans.map(({ parts }) => new Set(parts.map(({ key }) => key)));
  // Both trees have today's text of these, and each side has its own findings there.
  const editedSettings = new Set(plans[0].job.settings?.filter((path) => differing.has(path)));
  const isSame = (part: Part): boolean =>
    part.key !== undefined &&
    !!inBase?.has(part.key) &&
    !!inHead?.has(part.key) &&
    !coversAny(part, editedSettings);
  const [before, after] = plans.map(({ parts }) => parts.filter((part) => !isSame(part))) as Pair<Part[]>;
  return { changed: [before, after], same: plans[1].parts.filter(isSame) };
}

/** Runs the changed parts of both sides. One that proves to read only its own, unchanged file is left out of both. */
async function runChanged(
  runner: PartRunner,
  plans: Pair<Plan>,
  changed: Pair<Part[]>,
  { differing }: Base,
  maySkip: boolean,
): Promise<Results[]> {
  const [inBase, inHead] = changed.map((parts) => new Set(parts.map(({ fileKey }) => fileKey)));
  const isOptional = ({ fileKey, path }: Part): boolean =>
    maySkip &&
    fileKey !== undefined &&
    !!inBase?.has(fileKey) &&
    !!inHead?.has(fileKey) &&
    !differing.has(path);
  const run = (side: 0 | 1): Promise<Results> => runner.results(plans[side], changed[side], isOptional);
  const sides = plans[0].job.runsSidesAtOnce
    ? await allEnded([run(0), run(1)])
    : [await run(0), await run(1)];
  const skipped = new Set(
    changed.flatMap((parts, side) => parts.filter((it) => !sides[side]?.has(it)).map(({ path }) => path)),
  );
  return sides.map((results) => new Map([...results].filter(([{ path }]) => !skipped.has(path))));
}

/** Joins a base's findings with those under its own settings, where today's can mislead. */
async function correctBase(
  runner: PartRunner,
  job: Job,
  base: Base,
  found: Findings,
  ran: Part[],
): Promise<Findings> {
  const own = job.ownSettings?.(base.source, { differing: base.differing, found });
  if (!own) return found;
  const files = new Set(ran.map(({ covers }) => covers));
  const tests = [...files].filter((it) => typeof it === 'function');
  const wasRun = (path: string): boolean => files.has(path) || tests.some((covers) => covers(path));
  const paths = new Set(
    own.hasMoves
      ? [...base.source.entries.keys()].filter((path) => base.differing.has(path) || wasRun(path))
      : own.ownFiles,
  );
  try {
    const plan = await runner.plan(own.job, base.source, 'base');
    const results = await runner.results(
      plan,
      plan.parts.filter((part) => coversAny(part, paths)),
    );
    const { matches, ...rest } = await own.job.score(plan.tree, [...results]);
    return withOwnSettings(found, { ...rest, matches: matches.filter(([path]) => paths.has(path)) }, own);
  } catch (error) {
    // The base's own settings may not suit today's packages, or there were none.
    if (error instanceof DebtError) return found;
    throw error;
  }
}

/**
 * A job's findings on both sides of a change. With `wanted`, a part that is the same on both sides runs on neither,
 * and so does one that has no findings in a wanted or a changed file.
 */
export async function runChange(
  runner: PartRunner,
  job: Job,
  base: Base,
  head: Source,
  wanted?: PathTest,
): Promise<Pair<Findings>> {
  const plans: Pair<Plan> = [
    await runner.plan(job, base.source, 'base'),
    await runner.plan(job, head, 'head'),
  ];
  const split = splitParts(plans, base);
  const needed =
    wanted && wantedPaths([base.source, head], (path) => base.differing.has(path) || wanted(path));
  const neededParts =
    needed &&
    new Set(
      split.changed
        .flat()
        .filter((it) => coversAny(it, needed))
        .map(({ path }) => path),
    );
  const changed = split.changed.map((parts) =>
    parts.filter(({ path }) => neededParts?.has(path) ?? true),
  ) as Pair<Part[]>;
  const results = await runChanged(runner, plans, changed, base, wanted !== undefined);

  const score = async (same: Results): Promise<Pair<Findings>> => [
    await job.score(plans[0].tree, [...(results[0] ?? []), ...same]),
    await job.score(plans[1].tree, [...(results[1] ?? []), ...same]),
  ];
  let found = wanted && (await score(new Map()));
  // Two tsconfigs can report one error. It is neither new nor fixed if an untouched one has it too.
  const inQuestion = found && pathsThatDiffer(found);
  // A part whose settings were edited is the same on both sides. It runs all the same, to show that they work.
  const debtFolders = [...base.differing].filter(isConfigPath).map(folderOf);
  const isSetAnew = liesIn([...foldersSetAnew(job, base.differing), ...debtFolders]);
  const overlapping = split.same.filter(
    (part) =>
      !inQuestion || coversAny(part, inQuestion) || (isSetAnew(part) && (!needed || coversAny(part, needed))),
  );
  if (!found || overlapping.length > 0) found = await score(await runner.results(plans[1], overlapping));
  const ran = [...(results[0]?.keys() ?? []), ...overlapping];
  return [await correctBase(runner, job, base, found[0], ran), found[1]];
}
