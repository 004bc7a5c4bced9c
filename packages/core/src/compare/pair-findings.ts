import { groupBy, round } from '../collections';
import { hashText } from '../hash';
import { type ChangedFile, type Spot, findSpots } from './spots';
import { ownWords, sharedCount, similarity } from './words';

/** The same finding on both sides, or on one side only. `count` is 1 unless the finding has no place. */
export interface Pair {
  before?: Spot;
  after?: Spot;
  count: number;
}

type Join = (before: Spot, after: Spot) => void;

interface Pass {
  /** Findings of one rule with equal keys may pair. Undefined sits the pass out. */
  key(spot: Spot): string | undefined;
  pair?(before: Spot[], after: Spot[], join: Join): void;
}

/** Past this many combinations in one hunk, findings pair in order instead of by likeness. */
const MAX_COMBINATIONS = 40_000;
/** A shorter context is too common to show that code moved between files. */
const MIN_CONTEXT_WORDS = 5;

const standsForFile = (spot: Spot): boolean => !spot.at || spot.match.once === true;

function pairInOrder(before: Spot[], after: Spot[], join: Join): void {
  let next = 0;
  for (const spot of after) {
    while (spot.open > 0 && next < before.length) {
      const partner = before[next] as Spot;
      if (partner.open > 0) join(partner, spot);
      else next++;
    }
  }
}

/** Pairs the most alike first. Two lines that each say something and share no word are not one edited line. */
function pairEdited(before: Spot[], after: Spot[], join: Join): void {
  if (before.length * after.length > MAX_COMBINATIONS) return pairInOrder(before, after, join);
  const describe = (spot: Spot): { spot: Spot; words: Set<string>; context: Set<string> } => ({
    spot,
    words: ownWords(spot.at?.text ?? '', spot.at?.column ?? 1),
    context: new Set(spot.at?.context.split(' ')),
  });
  const news = after.map(describe);
  const offers = before.map(describe).flatMap((old) =>
    news
      .filter(({ words }) => Math.min(words.size, old.words.size) < 2 || sharedCount(words, old.words) > 0)
      .map(({ spot, words, context }) => ({
        old: old.spot,
        spot,
        likeness: similarity(words, old.words) + similarity(context, old.context),
      })),
  );
  for (const { old, spot } of offers.sort((a, b) => b.likeness - a.likeness)) {
    if (old.open > 0 && spot.open > 0) join(old, spot);
  }
}

function pairByCount(before: Spot[], after: Spot[], join: Join): void {
  pairInOrder(before.filter(standsForFile), after, join);
  pairInOrder(before, after.filter(standsForFile), join);
}

function createPasses(): Pass[] {
  // A minified line can be megabytes long and hold thousands of findings, which stand next to each other.
  let last = { key: '', hash: '' };
  const line = ({ key }: { key: string }): string =>
    (key === last.key ? last : (last = { key, hash: hashText(key) })).hash;
  const inFile = (spot: Spot, key: string | number | false | undefined): string | undefined =>
    key === undefined || key === false ? undefined : `${spot.file}\0${key}`;
  return [
    // In one file: the same message or whole-file finding, an untouched line, a reformatted one, a moved one.
    { key: (spot) => inFile(spot, standsForFile(spot) && (spot.match.message ?? '')) },
    {
      key: (spot) => inFile(spot, spot.at && spot.at.label > 0 && `${spot.at.label}\0${spot.match.message}`),
    },
    { key: (spot) => inFile(spot, spot.at && spot.at.label > 0 && spot.at.label) },
    { key: (spot) => inFile(spot, spot.at?.context) },
    { key: (spot) => inFile(spot, spot.at && line(spot.at)) },
    // Across files: moved code, which may have been reformatted.
    { key: ({ at }) => at && `${line(at)}\0${at.context}` },
    { key: ({ at }) => (at && at.context.split(' ').length > MIN_CONTEXT_WORDS ? at.context : undefined) },
    { key: ({ at }) => at && line(at) },
    // In one file again: a line edited around the match, and what can only be counted.
    { key: (spot) => inFile(spot, spot.at && spot.at.label < 0 && spot.at.label), pair: pairEdited },
    { key: (spot) => inFile(spot, ''), pair: pairByCount },
  ];
}

/** Decides which findings of the changed files are the same before and after. */
export function pairFindings(files: ChangedFile[]): Pair[] {
  let { before, after } = findSpots(files);
  const pairs: Pair[] = [];
  const join: Join = (old, spot) => {
    const count = Math.min(old.open, spot.open);
    old.open = round(old.open - count);
    spot.open = round(spot.open - count);
    pairs.push({ before: old, after: spot, count });
  };

  for (const { key, pair = pairInOrder } of createPasses()) {
    const keyOf = (spot: Spot): string | undefined => key(spot)?.concat('\0', spot.match.rule);
    const olds = groupBy(before, keyOf);
    for (const [shared, spots] of groupBy(after, keyOf)) {
      const partners = shared === undefined ? undefined : olds.get(shared);
      if (partners) pair(partners, spots, join);
    }
    before = before.filter((spot) => spot.open > 0);
    after = after.filter((spot) => spot.open > 0);
  }
  return pairs.concat(
    before.map((spot) => ({ before: spot, count: spot.open })),
    after.map((spot) => ({ after: spot, count: spot.open })),
  );
}
