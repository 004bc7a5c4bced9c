import {
  type ChangedFile,
  type HiddenCause,
  type Match,
  OTHER_SIDE,
  type Ruleset,
  type SideName,
  type Stats,
  type UnseenMatch,
  type Version,
  appliesAt,
  asHandWritten,
  isGenerated,
  nameOf,
} from '@nx-debt/core';
import type { TreeResult } from '../tools/job';
import { scan } from '../scan/scan';
import type { Entry } from '../git/source';
import type { Workspace } from '../workspace/workspace';
import type { FileContents, FileSide } from './read-changes';

export type TreeMatches = Record<SideName, TreeResult>;

/** A second scan of one version of a file, which shows what a cause keeps the rules from seeing. */
interface Rescan {
  side: FileSide;
  entry: Entry;
  cause: HiddenCause;
  /** Whether a rule that has no match in the file lacks it for that cause. */
  counts(rule: string): boolean;
}

const SIDES = ['before', 'after'] as const;

const rulesOf = (matches: Match[]): Set<string> => new Set(matches.map(({ rule }) => rule));

/** The rescans for a file that moved, or that gained or lost the mark of generated code. Most files need none. */
function rescansOf(
  ruleset: Ruleset,
  side: FileSide,
  other: FileSide | undefined,
  matchesOf: (side: FileSide) => Match[],
): Rescan[] {
  const { path, text } = side;
  const isMarked = text !== null && isGenerated(text) && !isGenerated(other?.text ?? '');
  const entry = isMarked ? { ...side.entry, bytes: Buffer.from(asHandWritten(text)) } : side.entry;
  const rescans: Rescan[] = [];
  // Making a minified text look written by hand adds lines to it.
  const counts = (id: string): boolean => ruleset.reportedRule(path, id)?.info.maxLines === undefined;
  if (isMarked && ruleset.covers(path)) rescans.push({ side, entry, cause: 'generated', counts });
  if (!other || other.path === path || !ruleset.covers(other.path)) return rescans;

  const here = new Set(ruleset.covers(path) ? ruleset.rulesFor(path, 'file').map(({ id }) => id) : []);
  // Under a new name a rule can be right to find nothing: `a.js` becoming `a.ts` fixes a rule against JavaScript.
  const isSameName = nameOf(path).toLowerCase() === nameOf(other.path).toLowerCase();
  const own = rulesOf(matchesOf(side));
  const mayDiffer =
    ruleset.rulesFor(other.path, 'file').some(({ id }) => !here.has(id)) ||
    (isSameName &&
      (ruleset.scopeOf(path) !== ruleset.scopeOf(other.path) ||
        matchesOf(other).some(({ rule }) => !own.has(rule))));
  if (!mayDiffer) return rescans;
  return rescans.concat({
    side,
    entry: { ...entry, path: other.path },
    cause: 'path',
    counts: (id) => !appliesAt(ruleset, id, path) || (isSameName && (!isMarked || counts(id))),
  });
}

/** Scans both versions of each changed file. Only the matches of reported rules are kept. */
export async function scanChanges(
  workspace: Workspace,
  changes: FileContents[],
  tree: TreeMatches,
): Promise<{ files: ChangedFile[]; stats: Stats }> {
  const { ruleset } = workspace;
  const reported = (path: string, matches: Match[] = []): Match[] =>
    matches.filter(({ rule }) => ruleset.reportedRule(path, rule));
  const readable = changes.flatMap((change) =>
    SIDES.flatMap((name) => {
      const side = change[name];
      return side && !side.skipped ? { side, other: change[OTHER_SIDE[name]], name } : [];
    }),
  );
  const past = new Set(changes.map(({ before }) => before?.entry));
  const { results, skipped, stats } = await scan(
    workspace,
    readable.flatMap(({ side }) => (ruleset.covers(side.path) ? side.entry : [])),
    { isPast: (entry) => past.has(entry) },
  );
  const matchesOf = ({ path, entry }: FileSide): Match[] => reported(path, results.get(entry)?.matches);

  // What a deleted file kept from sight is of no interest.
  const rescans = readable.flatMap(({ side, other, name }) =>
    other || name === 'after' ? rescansOf(ruleset, side, other, matchesOf) : [],
  );
  const rescanned = await scan(
    { ...workspace, warn: () => {} },
    rescans.map(({ entry }) => entry),
    { onProgress: () => {} },
  );
  const unseen = new Map<FileSide, UnseenMatch[]>();
  for (const { side, entry, cause, counts } of rescans) {
    const known = unseen.get(side) ?? [];
    const seen = rulesOf([...matchesOf(side), ...known]);
    const found = reported(entry.path, rescanned.results.get(entry)?.matches).filter(
      ({ rule }) => !seen.has(rule) && counts(rule),
    );
    unseen.set(side, known.concat(found.map((match) => ({ ...match, cause }))));
  }

  const versionOf = (change: FileContents, name: SideName): Version | undefined => {
    const [side, other] = [change[name], change[OTHER_SIDE[name]]];
    if (!side) return undefined;
    const { path, text, entry } = side;
    // A rule's silence proves nothing where the head's version has code that it could not parse.
    const notices = name === 'before' && other ? (results.get(other.entry)?.notices ?? []) : [];
    const unsure = notices.flatMap((it) => (it.kind === 'unparsed' ? it.rules : []));
    const own = matchesOf(side).map((it): Match =>
      unsure.includes(it.rule) ? { ...it, isDoubtful: true } : it,
    );
    return {
      path,
      content: text ?? '',
      matches: [...own, ...reported(path, tree[name].get(path))],
      unseen: unseen.get(side),
      isSkipped:
        side.skipped !== undefined ||
        skipped.has(entry) ||
        (text === null && typeof other?.text === 'string'),
    };
  };
  return {
    files: changes.map((change) => ({
      before: versionOf(change, 'before'),
      after: versionOf(change, 'after'),
    })),
    stats,
  };
}
