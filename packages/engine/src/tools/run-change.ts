import { type PathTest, isInside } from '@nx-debt/core';
import type { Source } from '../git/source';
import { allEnded } from './in-parallel';
import type { Findings, Part, TreeRequest } from './job';
import type { ListedJob } from './job-kinds';
import { type PartRunner, type Plan, type Results, coversAny } from './part-runner';

type ChangeBase = NonNullable<TreeRequest['base']>;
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
function splitParts(plans: Pair<Plan>): { changed: Pair<Part[]>; same: Part[] } {
  const [inBase, inHead] = plans.map(({ parts }) => new Set(parts.map(({ key }) => key)));
  const isSame = (part: Part): boolean =>
    part.key !== undefined && !!inBase?.has(part.key) && !!inHead?.has(part.key);
  const [before, after] = plans.map(({ parts }) => parts.filter((part) => !isSame(part))) as Pair<Part[]>;
  return { changed: [before, after], same: plans[1].parts.filter(isSame) };
}

/** Runs the changed parts of both sides. One that proves to read only its own, unchanged file is left out of both. */
async function runChanged(
  runner: PartRunner,
  plans: Pair<Plan>,
  changed: Pair<Part[]>,
  { differing }: ChangeBase,
  maySkip: (part: Part) => boolean,
): Promise<Results[]> {
  const [inBase, inHead] = changed.map((parts) => new Set(parts.map(({ fileKey }) => fileKey)));
  const isOptional = (part: Part): boolean =>
    maySkip(part) &&
    part.fileKey !== undefined &&
    !!inBase?.has(part.fileKey) &&
    !!inHead?.has(part.fileKey) &&
    !differing.has(part.path);
  const run = (side: 0 | 1): Promise<Results> => runner.results(plans[side], changed[side], isOptional);
  const sides = plans[0].job.runsSidesAtOnce
    ? await allEnded([run(0), run(1)])
    : [await run(0), await run(1)];
  const skipped = new Set(
    changed.flatMap((parts, side) => parts.filter((it) => !sides[side]?.has(it)).map(({ path }) => path)),
  );
  return sides.map((results) => new Map([...results].filter(([{ path }]) => !skipped.has(path))));
}

/** The changed files that a tree has with another revision's text, or not at all. */
function swappedIn({ tree }: Plan, differing: Set<string>): string[] {
  return [...differing].filter((path) => {
    const own = tree.source.entries.get(path);
    const seen = tree.files.get(path);
    return own && seen !== own && !seen?.bytes && (!own.blob || seen?.blob !== own.blob);
  });
}

/**
 * A job's findings on both sides of a change. With `wanted`, a part that is the same on both sides runs on neither,
 * and so does one that has no findings in a wanted or a changed file.
 */
export async function runChange(
  runner: PartRunner,
  { job, rules }: ListedJob,
  base: ChangeBase,
  head: Source,
  wanted?: PathTest,
): Promise<Pair<Findings>> {
  const plans: Pair<Plan> = [
    await runner.plan(job, base.source, 'base'),
    await runner.plan(job, head, 'head'),
  ];
  const split = splitParts(plans);
  const folders = rules.flatMap((rule) => base.editedFolders?.(rule) ?? []);
  const editedFolders = new Set(
    folders.length > 0
      ? [...head.entries.keys()].filter((path) => folders.some((it) => isInside(it, path)))
      : [],
  );
  const hasEditedSettings = (part: Part): boolean => coversAny(part, editedFolders);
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
  const results = await runChanged(
    runner,
    plans,
    changed,
    base,
    (part) => wanted !== undefined && !hasEditedSettings(part),
  );

  const score = async (same: Results): Promise<Pair<Findings>> => [
    await job.score(plans[0].tree, [...(results[0] ?? []), ...same]),
    await job.score(plans[1].tree, [...(results[1] ?? []), ...same]),
  ];
  let found = wanted && (await score(new Map()));
  // Two tsconfigs can report one error. It is neither new nor fixed if an untouched one has it too.
  const inQuestion = found && pathsThatDiffer(found);
  // A part whose settings were edited runs all the same, to show what the edit switches on and off.
  const overlapping = split.same.filter(
    (part) =>
      !inQuestion ||
      coversAny(part, inQuestion) ||
      (hasEditedSettings(part) && (!needed || coversAny(part, needed))),
  );
  if (!found || overlapping.length > 0) found = await score(await runner.results(plans[1], overlapping));
  return [
    { ...found[0], swapped: swappedIn(plans[0], base.differing) },
    { ...found[1], swapped: swappedIn(plans[1], base.differing) },
  ];
}
