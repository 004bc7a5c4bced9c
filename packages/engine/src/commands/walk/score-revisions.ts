import { StringDecoder } from 'node:string_decoder';
import {
  type Manifest,
  type PathTest,
  type Stats,
  type WalkRevision,
  excluding,
  findProjects,
  lastSet,
  pathAdoptions,
  plural,
  toList,
} from '@nx-debt/core';
import { isAttributes, linkAttributes } from '../../git/attributes';
import { treeSource } from '../../git/git-source';
import type { Commit } from '../../git/log';
import { isExecutableMode, isFileMode } from '../../git/read-index';
import type { Repository } from '../../git/repository';
import { asLines, streamGit } from '../../git/stream-git';
import type { Entry, Source } from '../../git/source';
import { manifestTest, readManifests } from '../../projects/manifests';
import { scan } from '../../scan/scan';
import type { TreeResult } from '../../tools/job';
import type { OwnersOf } from '../../workspace/owners';
import { projectFilter } from '../../workspace/project-filter';
import { type Workspace, hasTreeRules } from '../../workspace/workspace';
import { type RuleCounts, Totals, toRuleCounts } from './totals';

/** Steps are scanned together, to keep the workers busy, until they hold this many files. */
const FILES_AT_ONCE = 6000;

/** What changed since the revision before. An entry without a blob is no longer a file. */
type Step = Entry[];

/** `diff-tree` starts each pair's output with its input line, also when there is no difference. */
const HEADING = /^\w+ \w+\n/;

/** One step for each tree, starting from nothing. */
async function* readSteps(repository: Repository, trees: string[]): AsyncGenerator<Step> {
  let step: Step = [...(await treeSource(repository, trees[0] as string)).entries.values()];
  const pairs = trees.slice(1).map((tree, index) => `${trees[index]} ${tree}`);
  let attributes: Entry[] = [];
  const withAttributes = (changed: Step): Step => {
    for (const file of changed.filter(isAttributes))
      attributes = [...attributes.filter(({ path }) => path !== file.path), ...(file.blob ? [file] : [])];
    linkAttributes(changed, attributes);
    return changed;
  };
  const decoder = new StringDecoder();
  let rest = '';
  const args = ['diff-tree', '--stdin', '-r', '-z', '--raw', '--no-abbrev', '--no-renames', '--relative'];
  for await (const chunk of streamGit(repository, args, asLines(pairs))) {
    rest += decoder.write(chunk);
    for (;;) {
      const heading = HEADING.exec(rest)?.[0];
      if (heading) {
        yield withAttributes(step);
        [step, rest] = [[], rest.slice(heading.length)];
        continue;
      }
      const [record, mode = '', blob, path = ''] = /^:\d+ (\d+) \w+ (\w+) \w+\0([^\0]+)\0/.exec(rest) ?? [];
      if (!record) break;
      // A slice would keep the whole chunk in memory for as long as the entry lives.
      const own = (text: string): string => Buffer.from(text).toString();
      step.push({
        path: own(path),
        blob: isFileMode(mode) ? own(blob as string) : undefined,
        isExecutable: isExecutableMode(mode),
      });
      rest = rest.slice(record.length);
    }
  }
  yield withAttributes(step);
}

async function* inRuns(steps: AsyncIterable<Step>): AsyncGenerator<Step[]> {
  let run: Step[] = [];
  let size = 0;
  for await (const step of steps) {
    run.push(step);
    if ((size += step.length) < FILES_AT_ONCE) continue;
    yield run;
    [run, size] = [[], 0];
  }
  yield run;
}

const versionKey = ({ path, blob }: Entry): string => `${blob}${path}`;

/** Scores each commit by applying its difference to the totals of the one before. Also gives the last one's files. */
export async function scoreRevisions(
  workspace: Workspace,
  repository: Repository,
  commits: Commit[],
  { ownersOf, filter, onlyFileRules }: { ownersOf: OwnersOf; filter: PathTest; onlyFileRules?: boolean },
): Promise<{ revisions: WalkRevision[]; source: Source; stats: Stats }> {
  const { ruleset, host, isNx } = workspace;
  const packages = Object.entries(
    lastSet(ruleset.root.layer, ({ walkConfig }) => walkConfig?.report?.packages) ?? {},
  );
  const totals = new Totals(
    ruleset,
    ownersOf,
    packages.map(([name, globs]) => [name, excluding(toList(globs))]),
    projectFilter(workspace.options),
  );
  const [isManifest, adoptionsOf] = [await manifestTest(workspace), pathAdoptions(ruleset)];
  const hasTree = !onlyFileRules && hasTreeRules(ruleset);
  const entries = new Map<string, Entry>();
  const manifests = new Map<string, Manifest>();
  let projects = findProjects(manifests, isNx);
  const revisions: WalkRevision[] = [];
  const stats: Stats = { files: 0, scanned: 0, cached: 0 };
  const skipped = new Map<string, string>();
  const gaps = new Map<string, string[]>();
  const addTreeRules = async (hash: string): Promise<TreeResult> => {
    const source = { entries: new Map(entries), isWorkTree: false, gitTree: hash };
    const result = await workspace.treeMatches(source, { wanted: filter, mayLeaveGaps: true });
    const found = [...result].filter(([path]) => filter(path));
    totals.setTree(new Map(found.map(([path, matches]) => [path, toRuleCounts(matches)])));
    host.onProgress?.(revisions.length + 1, commits.length, 'revisions');
    return result;
  };

  for await (const steps of inRuns(
    readSteps(
      repository,
      commits.map(({ tree }) => tree),
    ),
  )) {
    const present = steps.flat().filter(({ blob }) => blob);
    const versions = new Map(
      present
        .filter(({ path }) => ruleset.covers(path) && filter(path))
        .map((entry) => [versionKey(entry), entry]),
    );
    const reached = revisions.length;
    // With tree rules the time goes into each revision's own run, below.
    const onProgress = (done: number, total: number): void =>
      host.onProgress?.(
        reached + (hasTree ? 0 : Math.floor((steps.length * done) / total)),
        commits.length,
        'revisions',
      );
    const [scanned, parsed] = await Promise.all([
      scan(workspace, [...versions.values()], { onProgress, isPast: () => true }),
      readManifests(
        workspace,
        present.filter(({ path }) => isManifest(path)),
      ),
    ]);
    for (const key of ['files', 'scanned', 'cached'] as const) stats[key] += scanned.stats[key];
    for (const [{ path }, reason] of scanned.skipped) skipped.set(path, reason);

    for (const step of steps) {
      for (const entry of step) {
        const { path, blob } = entry;
        if (blob) entries.set(path, entry);
        else entries.delete(path);
        const matches = scanned.results.get(versions.get(versionKey(entry)) as Entry)?.matches ?? [];
        const adopted: RuleCounts = blob && filter(path) ? adoptionsOf(path).map((id) => [id, 1]) : [];
        totals.set('file', path, [...toRuleCounts(matches), ...adopted]);
        if (parsed.has(entry)) manifests.set(path, parsed.get(entry) as Manifest);
        else manifests.delete(path);
      }
      if (step.some(({ path }) => isManifest(path))) projects = findProjects(manifests, isNx);
      const { hash, name, subject, date } = commits[revisions.length] as Commit;
      totals.moveTo(date.slice(0, 10), projects);
      const { failures = [] } = hasTree ? await addTreeRules(hash) : {};
      for (const { rules, message } of failures)
        gaps.set(rules.join(', '), [...(gaps.get(rules.join(', ')) ?? []), message]);
      revisions.push({
        hash,
        name,
        subject,
        date,
        ...totals.snapshot(failures.flatMap(({ rules }) => rules)),
      });
    }
  }
  for (const [rules, messages] of gaps)
    workspace.warn(
      `${rules} has no figure in ${plural(messages.length, 'revision')}, whose scores are of the other rules. ${messages.at(-1)}`,
    );
  const [first] = skipped;
  if (first)
    workspace.warn(
      `${plural(skipped.size, 'file')} could not be scored in some revisions, such as ${first[0]}: ${first[1]}.`,
    );
  return { revisions, source: { entries, isWorkTree: false }, stats };
}
