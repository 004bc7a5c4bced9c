// A tool's finding may vanish because the tool went blind, and not because the code was mended. This marks the base's
// matches for which that is possible. It errs to the wide side, since doubt can fail only a change that adds debt.
import { type PathTest, familyOf } from '@nx-debt/core';
import type { Tree } from '../checkout/tree';
import type { Link } from '../projects/reach/resolver';
import { viewsOf } from '../projects/reach/views';
import type { Findings, JobContext } from './job';
import { coveredBy } from './part-runner';
import type { JobRun } from './run-change';

export function markDoubtful(found: Findings, isInDoubt: PathTest): void {
  found.matches = found.matches.map(([path, matches]) => [
    path,
    isInDoubt(path) ? matches.map((match) => ({ ...match, isDoubtful: true })) : matches,
  ]);
}

/** Whether a finding may have vanished that can depend on more than its own file. */
function mayHaveLost({ before, after, plans }: JobRun): boolean {
  const seesOthers = coveredBy(plans.base.parts.filter(({ reach }) => reach !== 'file'));
  const now = new Map(after.matches);
  return before.matches.some(
    ([path, matches]) =>
      seesOthers(path) &&
      (plans.base.differing?.has(path) || JSON.stringify(matches) !== JSON.stringify(now.get(path))),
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

/** The imports of a tree's scripts that lead nowhere, each by its file and specifier. */
async function brokenImports(context: JobContext, tree: Tree): Promise<Set<string>> {
  const graph = await viewsOf(context, tree).graphFor('any');
  const leadsNowhere = ({ files, installed, via, isUnresolved }: Link, specifier: string): boolean =>
    files.length === 0 &&
    !installed &&
    !specifier.endsWith('*') &&
    (!!isUnresolved || !!via || specifier.startsWith('.'));
  const broken = [...(await graph.reachAll())].flatMap((path) => {
    const { outline, links } = graph.moduleAt(path);
    const specifiers = familyOf(path) === 'script' ? outline.imports : [];
    return specifiers
      .filter((it, index) => leadsNowhere(links[index] as Link, it))
      .map((it) => `${path}\0${it}`);
  });
  return new Set(broken);
}

async function breaksImports(context: JobContext, { plans }: JobRun): Promise<boolean> {
  const before = await brokenImports(context, plans.base.tree);
  return [...(await brokenImports(context, plans.head.tree))].some((it) => !before.has(it));
}

/** Sets `isDoubtful` on those of the base's matches whose vanishing would prove no fix. */
export async function markDoubts(context: JobContext, runs: JobRun[]): Promise<void> {
  const ofTools = runs.filter(({ kind }) => kind === 'tool' || kind === 'eslint');
  // What cannot be resolved or parsed has no types, for any tool that looks into it.
  let isBroken: boolean | undefined = ofTools.some(isNewlyBlind) || undefined;
  for (const run of ofTools) {
    const { before, plans } = run;
    if (before.trouble !== undefined) markDoubtful(before, () => true);
    else if (mayHaveLost(run) && (isBroken ??= await breaksImports(context, run)))
      markDoubtful(before, coveredBy(plans.base.parts.filter(({ reach }) => reach !== 'file')));
  }
}
