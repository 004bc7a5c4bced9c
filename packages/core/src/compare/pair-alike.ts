import { groupBy } from '../collections';
import { ENOUGH_EVIDENCE, evidenceFor } from './evidence';
import type { Join, SideFinding } from './side-findings';
import { type NearbyCode, nearbyCodeOf } from './nearby-code';

/** Up to this many findings are all tried as a partner. Of more, only those that share the most rare names are. */
const FEW = 24;

const lineOf = ({ finding }: NearbyCode): string => `${finding.path}:${finding.at?.line}`;

const namesOf = ({ line, names, above, below }: NearbyCode): Set<string> =>
  new Set([line.key, ...names, ...above.names, ...below.names]);

/** Returns a function that gives the likeliest partners of a finding, in a time that does not grow with `olds`. */
function likelyAmong(olds: NearbyCode[]): (it: NearbyCode) => NearbyCode[] {
  if (olds.length <= FEW) return () => olds;
  const holders = new Map<string, NearbyCode[]>();
  for (const old of olds) {
    for (const name of namesOf(old)) if (!holders.get(name)?.push(old)) holders.set(name, [old]);
  }
  return (it) => {
    const votes = new Map<NearbyCode, number>();
    for (const name of namesOf(it)) {
      const holding = holders.get(name) ?? [];
      if (holding.length <= FEW)
        for (const old of holding) votes.set(old, (votes.get(old) ?? 0) + 1 / holding.length);
    }
    return [...votes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, FEW / 2)
      .map(([old]) => old);
  };
}

/** The findings at about the same rank in the other list: where a partner is if the order was kept. */
function atRank(olds: NearbyCode[], rank: number): NearbyCode[] {
  const start = Math.max(0, Math.min(Math.round(rank * olds.length) - FEW / 2, olds.length - FEW));
  return olds.slice(start, start + FEW);
}

/**
 * Pairs findings of one rule on changed lines by the evidence for each pair, the strongest first.
 * `copiesOf` says how many findings have a finding's line.
 */
export function pairAlike(
  before: SideFinding[],
  after: SideFinding[],
  copiesOf: (finding: SideFinding) => number,
  join: Join,
): void {
  const [olds, news] = [before.map(nearbyCodeOf), after.map(nearbyCodeOf)];
  const likely = likelyAmong(olds);
  const oldsIn = groupBy(olds, ({ finding }) => finding.file);
  const offers: { old: NearbyCode; now: NearbyCode; evidence: number }[] = [];
  for (const [file, inFile] of groupBy(news, ({ finding }) => finding.file)) {
    const oldHunks = groupBy(oldsIn.get(file) ?? [], ({ hunk }) => hunk);
    for (const [hunk, inHunk] of groupBy(inFile, (it) => it.hunk)) {
      for (const [index, it] of inHunk.entries()) {
        for (const old of new Set([
          ...atRank(oldHunks.get(hunk) ?? [], index / inHunk.length),
          ...likely(it),
        ])) {
          const evidence = evidenceFor(old, it, Math.max(copiesOf(old.finding), copiesOf(it.finding)));
          if (evidence >= ENOUGH_EVIDENCE) offers.push({ old, now: it, evidence });
        }
      }
    }
  }
  const [sources, targets] = [new Map<string, string>(), new Map<string, string>()];
  for (const { old, now } of offers.sort((a, b) => b.evidence - a.evidence)) {
    if (old.finding.partner || now.finding.partner) continue;
    // A line that came from one line takes findings from another only if the two were joined.
    const source = sources.get(lineOf(now)) ?? lineOf(old);
    if (source !== lineOf(old) && old.lastName !== undefined && old.lastName !== now.lastName) continue;
    // A line can be split, but not between two files.
    if ((targets.get(lineOf(old)) ?? now.finding.path) !== now.finding.path) continue;
    sources.set(lineOf(now), source);
    targets.set(lineOf(old), now.finding.path);
    join(old.finding, now.finding);
  }
}
