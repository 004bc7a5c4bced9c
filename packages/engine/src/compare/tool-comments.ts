// A tool does not report what its own comment disables. To see what a new comment without a reason hides, the tool
// runs once more on the changed files, with their comments spoilt.
import {
  FileLines,
  type Match,
  type Rule,
  type SideName,
  type Silencer,
  appliesAt,
  commentsOf,
  reachOfRule,
  silencersIn,
  silencersOf,
  withoutSilencers,
} from '@nx-debt/core';
import type { Source } from '../git/source';
import type { TreeResult } from '../tools/job';
import type { Workspace } from '../workspace/workspace';
import type { ChangeSources } from './change-sources';
import type { FileContents, FileSide } from './read-changes';
import type { TreeMatches } from './scan-changes';

/** Returns whether a comment in the head's version of a file is new and gives no reason. */
function bareTest({ before, after }: FileContents): (comment: Silencer) => boolean {
  const version = (side?: FileSide): { path: string; content: string; matches: [] } | undefined =>
    side && { path: side.path, content: side.text ?? '', matches: [] };
  const lines = new FileLines({ before: version(before), after: version(after) });
  const isWidened = ({ scope }: Silencer): boolean =>
    scope === 'block' &&
    (before?.text?.match(/-enable\b/g) ?? []).length > (after?.text?.match(/-enable\b/g) ?? []).length;
  return (it) => it.scope !== 'end' && !it.hasReason && (lines.label('after', it.line) <= 0 || isWidened(it));
}

/** The matches that one side's comments silence, marked as ignored. Only those under bare new comments can be new. */
async function silencedIn(
  workspace: Workspace,
  source: Source,
  name: SideName,
  { changes, rules, seen }: { changes: FileContents[]; rules: Rule[]; seen: TreeResult },
): Promise<TreeResult> {
  const comments = [...new Set(rules.flatMap(commentsOf))];
  const entries = new Map(source.entries);
  const spoilt = new Map<string, FileContents>();
  for (const change of changes) {
    const { path = '', entry, text } = change[name] ?? {};
    if (!entry?.bytes || !text || silencersIn(text, comments).length === 0) continue;
    entries.set(path, {
      path,
      isExecutable: entries.get(path)?.isExecutable,
      bytes: Buffer.from(withoutSilencers(entry.bytes.toString('latin1'), comments), 'latin1'),
    });
    spoilt.set(path, change);
  }
  if (spoilt.size === 0) return seen;

  const request = { wanted: (path: string) => spoilt.has(path), rules: rules.map(({ id }) => id) };
  const found = await workspace.treeMatches({ ...source, entries, isWorkTree: false }, request);
  const result: TreeResult = Object.assign(new Map(seen), seen);
  const placeOf = ({ rule, code, line, column }: Match): string => [rule, code, line, column].join();
  for (const [path, change] of spoilt) {
    const reported = seen.get(path) ?? [];
    const known = new Set(reported.map(placeOf));
    const all = silencersIn(change[name]?.text ?? '', comments);
    const isBare = name === 'after' ? bareTest(change) : () => false;
    const silenced = (found.get(path) ?? []).flatMap((match): Match | [] => {
      const { line = 1, code } = match;
      const over = silencersOf(all, code).filter(({ from, to }) => from <= line && line <= to);
      if (over.length === 0 || known.has(placeOf(match))) return [];
      return { ...match, ignored: true, ...(!over.every(isBare) && { isDoubtful: true }) };
    });
    result.set(path, [...reported, ...silenced]);
  }
  return result;
}

/** Adds what the tools' own comments hide in the changed files, if the change writes one without a reason. */
export async function withSilenced(
  workspace: Workspace,
  { base, head }: ChangeSources,
  changes: FileContents[],
  tree: TreeMatches,
): Promise<TreeMatches> {
  const { ruleset } = workspace;
  const edited = changes.filter(({ before, after }) => before?.hash !== after?.hash);
  const hasBareComment = (rule: Rule, change: FileContents): boolean => {
    const { path = '', text } = change.after ?? {};
    if (
      !text ||
      !appliesAt(ruleset, rule.id, path) ||
      ruleset.reportedRule(path, rule.id)?.info.severity === 'info'
    )
      return false;
    const comments = silencersIn(text, commentsOf(rule));
    return comments.length > 0 && comments.some(bareTest(change));
  };
  const rules = ruleset.rules.filter(
    (rule) =>
      reachOfRule(rule) && tree.after.coverageOf?.(rule.id) && edited.some((it) => hasBareComment(rule, it)),
  );
  if (rules.length === 0) return tree;
  return {
    before: await silencedIn(workspace, base, 'before', { changes: edited, rules, seen: tree.before }),
    after: await silencedIn(workspace, head, 'after', { changes: edited, rules, seen: tree.after }),
  };
}
