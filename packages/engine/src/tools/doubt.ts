// A tool's finding may vanish because the tool went blind, and not because the code was mended. This marks the base's
// matches for which that is possible. It errs to the wide side, since doubt can fail only a change that adds debt.
import { type PathTest, isStylesheet, someOf } from '@nx-debt/core';
import { breaksImports } from '../projects/reach/broken-imports';
import type { Source } from '../git/source';
import type { Trees } from '../checkout/trees';
import type { Findings, Job, JobContext, Part } from './job';
import type { ListedJob } from './job-kinds';
import { type PackageJudge, usesPackages } from './packages/judge-packages';
import type { PartRunner } from './part-runner';

/** What a job found on the two sides of a change. */
export interface JobRun extends ListedJob {
  before: Findings;
  after: Findings;
}

interface Runners {
  context: JobContext;
  trees: Trees;
  runner: PartRunner;
  packages: PackageJudge;
}

interface Change {
  base: Source;
  head: Source;
  differing: Set<string>;
}

/** The base's files whose findings can depend on more than their own text; undefined if there are none. */
async function pathsThatSeeOthers(runner: PartRunner, job: Job, base: Source): Promise<PathTest | undefined> {
  const plan = await runner.plan(job, base, 'base');
  // Only a run tells the reach of these. It skips those that read one file.
  const untold = plan.parts.filter(({ fileKey }) => fileKey !== undefined);
  await runner.results(plan, untold, () => true);
  const parts: Part[] = untold.length > 0 ? await job.parts(plan.tree) : plan.parts;
  const seeing = new Set(parts.filter(({ reach }) => reach !== 'file').map(({ covers }) => covers));
  const tests = [...seeing].filter((it) => typeof it === 'function');
  return seeing.size > 0 ? (path) => seeing.has(path) || tests.some((covers) => covers(path)) : undefined;
}

function mayHaveLost({ before, after }: JobRun, differing: Set<string>): boolean {
  const now = new Map(after.matches);
  return before.matches.some(
    ([path, matches]) => differing.has(path) || JSON.stringify(matches) !== JSON.stringify(now.get(path)),
  );
}

/** Whether the tool has a new import that it cannot resolve, or a new file that it cannot parse. */
function isNewlyBlind({ before, after }: JobRun): boolean {
  const blindSpots = ({ unresolved = [], coverage }: Findings): string[] => [
    ...unresolved,
    ...(coverage?.unjudged ?? []),
  ];
  const known = new Set(blindSpots(before));
  return (
    blindSpots(after).length > blindSpots(before).length || blindSpots(after).some((it) => !known.has(it))
  );
}

/** Files that git ignores are today's on both sides. Any file that the tool does not judge may be what they are made from. */
function mayRegenerate({ before, after }: JobRun, differing: Set<string>): boolean {
  const judged = new Set([before, after].flatMap(({ coverage }) => coverage?.judged ?? []));
  return [...differing].some((path) => !judged.has(path) && !path.endsWith('.md') && !isStylesheet(path));
}

function packagesWarning({ job, rules }: JobRun, names: string[]): string {
  const advice = job.group ? ' Set "tool.prepare" to judge the base with its own.' : '';
  return `The change alters packages (${someOf(names)}), but ${job.group ? rules.join(', ') : 'eslintRules'} judged both sides with today's. What the packages break is not seen, and no fix that they might explain counts.${advice}`;
}

/** Sets `isDoubtful` on those of the base's matches whose vanishing would prove no fix. */
export async function markDoubts(
  { context, trees, runner, packages }: Runners,
  change: Change,
  runs: JobRun[],
): Promise<void> {
  const { base, head, differing } = change;
  const ofTools = runs.filter(({ kind }) => kind === 'tool' || kind === 'eslint');
  // What cannot be resolved or parsed has no types, for any tool that looks into it.
  let isBroken: boolean | undefined = ofTools.some(isNewlyBlind) || undefined;
  for (const run of ofTools) {
    const { job, before, after } = run;
    const isBlind =
      mayHaveLost(run, differing) &&
      job.group?.tool.reach !== 'file' &&
      (isBroken ??= await breaksImports(context, trees.of(base, 'base'), trees.of(head, 'head')));
    const names = await packages.unpreparedFor(job, [before, after]);
    const seesOthers = isBlind || names.length > 0 ? await pathsThatSeeOthers(runner, job, base) : undefined;
    if (seesOthers && names.length > 0) before.warnings.push(packagesWarning(run, names));
    const seeIgnored =
      before.seeIgnored?.size && mayRegenerate(run, differing) ? before.seeIgnored : undefined;

    const isInDoubt = (path: string): boolean =>
      before.trouble !== undefined ||
      seeIgnored?.has(path) === true ||
      (seesOthers?.(path) === true && (isBlind || !job.group?.tool.command || usesPackages(path)));
    before.matches = before.matches.map(([path, matches]) => [
      path,
      isInDoubt(path) ? matches.map((match) => ({ ...match, isDoubtful: true })) : matches,
    ]);
  }
}
