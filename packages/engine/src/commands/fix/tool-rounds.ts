import { type Match, type Skipped, groupBy } from '@nx-debt/core';
import { statEntry } from '../../git/stat-entry';
import type { Entry, Source } from '../../git/source';
import type { Workspace } from '../../workspace/workspace';
import { type FindingsToFix, type FixPlan, planFiles, runFixes } from './plan';

/** As many as ESLint makes itself. One fix can overlap another, or call for the next. */
const MAX_ROUNDS = 10;

const STAYS =
  "The tool still reports it after its own fix, so none of that tool's fixes were made in this file.";
const BREAKS = 'The tool cannot parse the file after its own fixes.';

/** The tools' live findings of the chosen rules, by path. */
async function toolFindings(
  { ruleset, treeMatches }: Workspace,
  source: Source,
  wanted: FindingsToFix['filter'],
): Promise<Map<string, Match[]>> {
  const found = new Map<string, Match[]>();
  for (const [path, matches] of await treeMatches(source, { kind: 'tool', wanted })) {
    const live = matches.filter(({ rule, ignored }) => !ignored && ruleset.reportedRule(path, rule));
    if (wanted(path) && live.length > 0) found.set(path, live);
  }
  return found;
}

const kindOf = ({ rule, code }: Match): string => `${rule} ${code}`;

/** One file's way through the rounds. */
interface FileInRounds {
  plan: FixPlan;
  /** The tools' findings as they were, and those of them that are to be fixed. */
  firsts: Match[];
  asked: Set<Match>;
  /** The first findings whose fix has been applied. */
  applied: Set<Match>;
  /** Once it has settled: what is left of the tools' findings. */
  left?: FixPlan['left'];
  failure?: string;
}

/** For each finding of a later round, the first finding that it is, if any. */
function trace({ firsts, applied }: FileInRounds, matches: Match[]): Map<Match, Match> {
  const traced = new Map<Match, Match>();
  // A finding whose fix was applied is the last guess.
  const open = new Set([...firsts.filter((it) => !applied.has(it)), ...applied]);
  const keys = [
    (it: Match) => (applied.has(it) ? '' : it.fingerprint),
    (it: Match) => `${kindOf(it)} ${it.message}`,
    kindOf,
  ];
  for (const keyOf of keys) {
    const byKey = groupBy(open, keyOf);
    for (const match of matches.filter((it) => !traced.has(it))) {
      const first = byKey.get(keyOf(match))?.shift();
      if (first && open.delete(first)) traced.set(match, first);
    }
  }
  return traced;
}

/** Asks the tools about the fixed texts, and applies what they then offer. */
async function round(
  workspace: Workspace,
  source: Source,
  courses: FileInRounds[],
  isLast: boolean,
): Promise<void> {
  const paths = new Set(courses.map(({ plan }) => plan.path));
  const found = await toolFindings(workspace, source, (path) => paths.has(path));
  const traces = new Map(courses.map((it) => [it, trace(it, found.get(it.plan.path) ?? [])]));
  const requests = courses.map((course) => {
    const { path, bytes, before } = course.plan;
    const traced = traces.get(course);
    const isAsked = (match: Match): boolean =>
      !traced?.has(match) || course.asked.has(traced.get(match) as Match);
    return { path, bytes: bytes ?? before, rules: [], offered: found.get(path)?.filter(isAsked) };
  });
  const results = new Map((await runFixes(workspace, requests, requests.length)).map((it) => [it.path, it]));
  for (const [course, traced] of traces) {
    const { plan, firsts, applied } = course;
    const { bytes, fixed = [], left = [] } = results.get(plan.path) ?? {};
    const firstOf = new Map(
      [...traced].map(([match, first]) => [`${match.rule} ${match.fingerprint}`, first]),
    );
    const original = (match: Match): Match => firstOf.get(`${match.rule} ${match.fingerprint}`) ?? match;
    const isFatal = ({ code }: Match): boolean => code === 'parse';
    if (found.get(plan.path)?.some(isFatal) && !firsts.some(isFatal)) course.failure = BREAKS;
    else if (bytes ? isLast : left.some(({ was }) => applied.has(original(was)))) course.failure = STAYS;
    else if (!bytes) course.left = left.map((it) => ({ ...it, was: original(it.was) }));
    else {
      plan.bytes = bytes;
      for (const first of fixed.map(original)) if (firsts.includes(first)) applied.add(first);
    }
  }
}

/** The findings of a file's tools stand in its plan as copies that came from the pool. */
const isAmong = (matches: Match[]): ((match: Match) => boolean) => {
  const prints = new Set(matches.map(({ fingerprint }) => fingerprint));
  return ({ fingerprint }) => prints.has(fingerprint);
};

/**
 * Plans the fixes of file rules and of tools. A tool looks at the fixed texts in a temporary tree, round by round,
 * until it offers nothing more. Where that does not end, its fixes are not made.
 */
export async function planWithTools(
  workspace: Workspace,
  source: Source,
  entries: Entry[],
  choice: FindingsToFix,
): Promise<{ plans: FixPlan[]; skipped: Skipped[] }> {
  const { root, workTree } = workspace;
  const firsts = await toolFindings(workspace, source, choice.filter);
  const offered = new Map<string, Match[]>();
  for (const [path, matches] of firsts) {
    const only = choice.only && new Set(choice.only.get(path));
    offered.set(
      path,
      matches.filter(({ fingerprint }) => only?.has(fingerprint) ?? true),
    );
  }
  const { plans, skipped } = await planFiles(workspace, entries, choice, offered);
  const courses = plans.flatMap((plan): FileInRounds[] => {
    const asked = offered.get(plan.path) ?? [];
    const applied = new Set(asked.filter(isAmong(plan.fixed)));
    if (applied.size === 0) return [];
    const course = { plan, firsts: firsts.get(plan.path) ?? [], asked: new Set(asked), applied };
    // The tool's offsets are those of the text that it saw.
    const isStale = (statEntry(root, { path: plan.path })?.ctimeMs ?? Infinity) > workTree.listedAt;
    return [isStale ? { ...course, failure: 'The file changed while its tool ran.' } : course];
  });

  for (let count = 1; count <= MAX_ROUNDS; count++) {
    const open = courses.filter(({ left, failure }) => !left && !failure);
    if (open.length === 0) break;
    const drafts = new Map(source.entries);
    for (const { path, bytes } of plans) if (bytes) drafts.set(path, { path, bytes, isUnsaved: true });
    await round(workspace, { ...source, entries: drafts }, open, count === MAX_ROUNDS);
  }

  const failed = courses.filter(({ failure }) => failure);
  const again = failed.flatMap(({ plan }) => source.entries.get(plan.path) ?? []);
  const redone = new Map(
    (await planFiles(workspace, again, choice, new Map())).plans.map((it) => [it.path, it]),
  );
  for (const { plan, asked, left = [], failure } of courses) {
    const isTools = isAmong([...asked]);
    const own = failure ? (redone.get(plan.path) ?? { fixed: [], left: [], bytes: undefined }) : plan;
    const toolsLeft = failure ? [...asked].map((was) => ({ was, is: was, reason: failure })) : left;
    const staying = new Set(toolsLeft.map(({ was }) => was));
    Object.assign(plan, {
      ...own,
      fixed: [...own.fixed.filter((it) => !isTools(it)), ...[...asked].filter((it) => !staying.has(it))],
      left: [...own.left.filter(({ was }) => !isTools(was)), ...toolsLeft],
    });
  }
  return { plans, skipped };
}
