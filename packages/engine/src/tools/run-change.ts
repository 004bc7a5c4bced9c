import { DebtError, type PathTest, appliesAt, hashText, isBlockerAt, isInside } from '@nx-debt/core';
import { readTexts } from '../git/read-entries';
import type { Entry, Source } from '../git/source';
import { allEnded } from './in-parallel';
import type { Findings, JobContext, Part, TreeRequest } from './job';
import type { ListedJob } from './job-kinds';
import { UntrueRevision } from './packages/own-packages';
import { type PartRunner, type Plan, type Results, type Side, coveredBy, coversAny } from './part-runner';

export type Both<T> = Record<'base' | 'head', T>;

/** A job's findings on the two sides of a change, and its parts there. */
export interface JobRun extends ListedJob {
  before: Findings;
  after: Findings;
  plans: Both<Plan>;
  /** Findings of the base were left out, since its packages were not installed. */
  isUncredited?: boolean;
}

export interface ChangeRequest extends Pick<NonNullable<TreeRequest['base']>, 'differing' | 'editedFolders'> {
  wanted?: PathTest;
  /** The base's findings at these paths are needed even if the head has the same. */
  alsoNeeded?: Set<string>;
  /** The change alters packages, even if this run gives both sides the same. */
  altersPackages: boolean;
  /** The sides differ in nothing but the workspace's regular files. */
  hasSameRest: boolean;
}

/** The paths that a request needs, if that is not all of them. */
export function wantedPaths(sources: Source[], wanted: PathTest): Set<string> | undefined {
  const chosen = new Set<string>();
  let isAll = true;
  for (const { entries } of sources)
    for (const path of entries.keys()) {
      if (wanted(path)) chosen.add(path);
      else isAll = false;
    }
  return isAll ? undefined : chosen;
}

function pathsThatDiffer({ base, head }: Both<Findings>): Set<string> {
  const [before, after] = [base, head].map(
    ({ matches }) => new Map(matches.map(([path, it]) => [path, JSON.stringify(it)])),
  );
  const paths = [...base.matches, ...head.matches].map(([path]) => path);
  return new Set(paths.filter((path) => before?.get(path) !== after?.get(path)));
}

/** The parts that differ between the sides, and of those that do not, the head's. */
function splitParts({ base, head }: Both<Plan>): { changed: Both<Part[]>; same: Part[] } {
  const inBase = new Set(base.parts.map(({ key }) => key));
  const same = head.parts.filter(({ key }) => key !== undefined && inBase.has(key));
  const keys = new Set(same.map(({ key }) => key));
  const changedIn = ({ parts }: Plan): Part[] => parts.filter(({ key }) => !keys.has(key));
  return { changed: { base: changedIn(base), head: changedIn(head) }, same };
}

/**
 * The changed files that a tree has with another revision's text, or not at all. One that only has other settings written
 * into it counts for a command, which may judge its layout or its spelling.
 */
function swappedIn({ tree, job }: Plan, differing: Set<string>): string[] {
  return [...differing].filter((path) => {
    const own = tree.source.entries.get(path);
    const seen = tree.files.get(path);
    return (
      own &&
      seen !== own &&
      (!seen?.bytes || job.group?.tool.command) &&
      (!own.blob || seen?.blob !== own.blob)
    );
  });
}

/** The files in which a finding comes or goes on a line that both sides have. */
async function pathsWithUntouchedLines(
  context: JobContext,
  plans: Both<Plan>,
  found: Both<Findings>,
): Promise<Set<string>> {
  const paths = [...pathsThatDiffer(found)];
  const entriesIn = ({ source }: Plan): Entry[] => paths.flatMap((it) => source.entries.get(it) ?? []);
  const read = async (side: 'base' | 'head'): Promise<Map<string, string[]>> =>
    new Map(
      [...(await readTexts(context, entriesIn(plans[side])))].map(([{ path }, text]) => [
        path,
        text.split('\n'),
      ]),
    );
  const lines = { base: await read('base'), head: await read('head') };
  const matches = { base: new Map(found.base.matches), head: new Map(found.head.matches) };
  const hasOne = (path: string, side: 'base' | 'head', other: 'base' | 'head'): boolean => {
    const known = new Set(matches[other].get(path)?.map(({ fingerprint }) => fingerprint));
    const otherLines = new Set(lines[other].get(path));
    return !!matches[side]
      .get(path)
      ?.some(
        ({ fingerprint, line = 1 }) =>
          !known.has(fingerprint) && otherLines.has(lines[side].get(path)?.[line - 1] as string),
      );
  };
  return new Set(paths.filter((path) => hasOne(path, 'base', 'head') || hasOne(path, 'head', 'base')));
}

/**
 * A program that is not known may have changed in a way that no key shows. So before its cached result blames or credits
 * an untouched line, it runs again. Returns whether it did.
 */
async function confirm(
  context: JobContext,
  runner: PartRunner,
  plans: Both<Plan>,
  results: Both<Results>,
  found: Both<Findings>,
): Promise<boolean> {
  const sides = ['base', 'head'] as const;
  if (!sides.some((side) => [...results[side].keys()].some(({ harm }) => harm))) return false;
  const paths = await pathsWithUntouchedLines(context, plans, found);
  const suspects = (side: 'base' | 'head'): Part[] =>
    [...results[side].keys()].filter((it) => it.harm && it.key && coversAny(it, paths));
  const note = (): string =>
    `confirmed ${hashText(
      JSON.stringify(
        sides.map((side) =>
          suspects(side)
            .map((it) => JSON.stringify([it.key, results[side].get(it)]))
            .sort(),
        ),
      ),
    )}`;
  if (paths.size === 0 || context.cache.get(note()) !== undefined) return false;
  for (const side of sides) {
    const cached = suspects(side).filter((part) => !plans[side].ran.has(part));
    const why = (): string => 'its cached result would blame or credit an untouched line';
    for (const [part, result] of await runner.run(plans[side], cached, why)) results[side].set(part, result);
  }
  context.cache.set(note(), '');
  return true;
}

/** Some matches without those of blockers at some paths. */
export const withoutBlockers = (
  { ruleset }: JobContext,
  { matches }: Findings,
  isAt: PathTest,
): Findings['matches'] =>
  matches.flatMap(([path, all]): Findings['matches'] => {
    const rest = isAt(path) ? all.filter(({ rule }) => !isBlockerAt(ruleset, rule, path)) : all;
    return rest.length > 0 ? [[path, rest]] : [];
  });

/** The files to plan parts for, if it is plain that no other can differ. */
function onlyPaths(
  { ruleset }: JobContext,
  { job, rules }: ListedJob,
  head: Source,
  request: ChangeRequest,
): Set<string> | undefined {
  const { differing, hasSameRest } = request;
  if (job.isPerFile) return differing;
  const isProse = (path: string): boolean =>
    path.endsWith('.md') && head.entries.has(path) && !rules.some((id) => appliesAt(ruleset, id, path));
  return job.skipsMarkdown && hasSameRest && [...differing].every(isProse) ? new Set() : undefined;
}

/**
 * A job's findings on both sides of a change. With `wanted`, a part that is the same on both sides runs on neither,
 * and so does one that has no findings in a wanted or a changed file.
 */
export async function runChange(
  context: JobContext,
  runner: PartRunner,
  listed: ListedJob,
  sides: Both<Side>,
  request: ChangeRequest,
): Promise<JobRun> {
  const { job, rules, blockers } = listed;
  const { differing, wanted, alsoNeeded = new Set<string>() } = request;
  const folders = rules.flatMap((rule) => request.editedFolders?.(rule) ?? []);
  // The packages hold the tool itself, and an update of that may find more in any file.
  const reachesAll = !!blockers && request.altersPackages;
  const only =
    wanted && folders.length === 0 && !reachesAll
      ? onlyPaths(context, listed, sides.head.source, request)
      : undefined;
  const head = { ...(await runner.plan(job, sides.head, only)), differing };
  const plans = { head, base: { ...(await runner.plan(job, sides.base, only)), differing } };
  const { changed, same } = splitParts(plans);
  const needed =
    wanted &&
    (only ?? wantedPaths([sides.base.source, head.source], (path) => differing.has(path) || wanted(path)));
  const neededParts = new Set(
    [...changed.base, ...changed.head]
      .filter((it) => !needed || coversAny(it, needed))
      .map(({ path }) => path),
  );

  const run = (side: 'base' | 'head'): Promise<Results> =>
    runner.results(
      plans[side],
      side === 'base' && blockers === 'all' ? [] : changed[side].filter(({ path }) => neededParts.has(path)),
    );
  const runBase = (): Promise<Results> =>
    run('base').catch((error: unknown) => {
      const isLaid = job.group?.tool.command && folders.length > 0 && !context.settingsFrom.isBase;
      if (isLaid && error instanceof DebtError && !(error instanceof UntrueRevision))
        error.message +=
          "\nThat was the base under this change's settings. If they name files that the change adds, add those in one change, and name them in the next.";
      throw error;
    });
  // Scripts share one copy of the packages, and a user's own rules one set of threads.
  const takesTurns = changed.head.some(({ harm, key }) => harm === 'packages' || !key);
  // The head's copy has more to write, so it starts first.
  const [after, before] = takesTurns
    ? [await runBase(), await run('head')].reverse()
    : await allEnded([run('head'), runBase()]);
  const results = { base: before, head: after } as Both<Results>;
  const score = async (shared: Results = new Map()): Promise<Both<Findings>> => ({
    base: await job.score(plans.base.tree, [...results.base, ...shared]),
    head: await job.score(plans.head.tree, [...results.head, ...shared]),
  });
  let found = await score();
  if (await confirm(context, runner, plans, results, found)) found = await score();

  // Two tsconfigs can report one error. It is neither new nor fixed if an untouched one has it too.
  const inQuestion = blockers === 'all' ? new Set<string>() : pathsThatDiffer(found);
  // A part whose settings were edited runs all the same, to show what the edit switches on and off.
  const underEdits = new Set(
    folders.length > 0
      ? [...head.source.entries.keys()].filter((path) => folders.some((it) => isInside(it, path)))
      : [],
  );
  const isNeeded = (part: Part): boolean =>
    (reachesAll || coversAny(part, underEdits) || (!!part.seesPackages && coversAny(part, alsoNeeded))) &&
    (!needed || coversAny(part, needed));
  const overlapping = same.filter((part) => !wanted || coversAny(part, inQuestion) || isNeeded(part));
  if (overlapping.length > 0) found = await score(await runner.results(head, overlapping));
  if (blockers) {
    // Where the change reaches, the base excuses no finding of a blocker.
    const isReached = coveredBy([...changed.head, ...same.filter(isNeeded)]);
    found.base.matches = withoutBlockers(context, found.base, isReached);
  }
  return {
    ...listed,
    plans,
    before: { ...found.base, swapped: swappedIn(plans.base, differing) },
    after: { ...found.head, swapped: swappedIn(head, differing) },
  };
}
