import { byText, groupBy } from '../collections';
import { nameOf } from '../paths';
import { lineKeysOf } from './spots';
import { sharedCount, similarity, wordsOf } from './words';

export interface Candidate {
  path: string;
  /** Equal for equal content. */
  hash: string;
  text: string | null;
}

/** Git's threshold too. */
const MIN_SIMILARITY = 0.5;
/** A word pair in more files than this says nothing about which of them a file was. */
const MAX_HOLDERS = 40;
const FINALISTS = 5;
const MIN_SHARED_PAIRS = 10;

export const stemOf = (path: string): string =>
  nameOf(path)
    .replace(/\.[^.]*$/, '')
    .toLowerCase();

/** Between equally similar files: the same name counts most, then the same folders. */
const pathLikeness = (a: string, b: string): number =>
  (stemOf(a) === stemOf(b) ? 1 : 0) + similarity(new Set(wordsOf(a)), new Set(wordsOf(b)));

function wordPairs(text: string | null): Set<string> {
  return new Set(wordsOf(text ?? '').map((word, index, words) => `${words[index - 1] ?? ''} ${word}`));
}

/** Two short files can have half their words in common by chance, so they need a name or a line in common too. */
function isEvidence(a: Candidate & { pairs: Set<string> }, b: Candidate & { pairs: Set<string> }): boolean {
  const shared = sharedCount(a.pairs, b.pairs);
  if (shared >= MIN_SHARED_PAIRS || shared === Math.max(a.pairs.size, b.pairs.size)) return true;
  const lines = new Set(lineKeysOf(a.text ?? '').filter((key) => /\w/.test(key)));
  return stemOf(a.path) === stemOf(b.path) || lineKeysOf(b.text ?? '').some((key) => lines.has(key));
}

interface Offer {
  from: string;
  to: string;
  similarity: number;
}

function equalOffers(deleted: Candidate[], created: Candidate[]): Offer[] {
  const byHash = groupBy(deleted, ({ hash }) => hash);
  return created.flatMap(({ path: to, hash, text }) => {
    const equal = byHash.get(hash) ?? [];
    // All empty files are equal, so only the name can tie two of them together.
    const from = text === '' ? equal.filter(({ path }) => stemOf(path) === stemOf(to)) : equal;
    return from.map(({ path }) => ({ from: path, to, similarity: 1 }));
  });
}

function similarOffers(deleted: Candidate[], created: Candidate[]): Offer[] {
  if (deleted.length === 0) return [];
  const sources = deleted.map((file) => ({ ...file, pairs: wordPairs(file.text) }));
  const byStem = groupBy(sources, ({ path }) => stemOf(path));
  const holders = new Map<string, typeof sources>();
  for (const source of sources) {
    for (const pair of source.pairs) if (!holders.get(pair)?.push(source)) holders.set(pair, [source]);
  }
  return created.flatMap((file) => {
    const [to, pairs] = [file.path, wordPairs(file.text)];
    const votes = new Map<(typeof sources)[number], number>();
    for (const pair of pairs) {
      const holding = holders.get(pair) ?? [];
      if (holding.length <= MAX_HOLDERS)
        for (const source of holding) votes.set(source, (votes.get(source) ?? 0) + 1);
    }
    const voted = [...votes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, FINALISTS)
      .map(([source]) => source);
    const finalists = new Set([...voted, ...(byStem.get(stemOf(to))?.slice(0, MAX_HOLDERS) ?? [])]);
    return [...finalists]
      .filter((source) => isEvidence(source, { ...file, pairs }))
      .map((source) => ({ from: source.path, to, similarity: similarity(source.pairs, pairs) }))
      .filter((offer) => offer.similarity >= MIN_SIMILARITY);
  });
}

/**
 * Maps each renamed file to the path that it had. Unlike git's detection, this sees untracked files,
 * and a file that was renamed and reformatted at once.
 */
export function findRenames(deleted: Candidate[], created: Candidate[]): Map<string, string> {
  const renames = new Map<string, string>();
  const used = new Set<string>();
  for (const makeOffers of [equalOffers, similarOffers]) {
    const offers = makeOffers(
      deleted.filter(({ path }) => !used.has(path)),
      created.filter(({ path }) => !renames.has(path)),
    ).map((offer) => ({ ...offer, likeness: pathLikeness(offer.from, offer.to) }));
    offers.sort(
      (a, b) =>
        b.similarity - a.similarity ||
        b.likeness - a.likeness ||
        byText(a.to, b.to) ||
        byText(a.from, b.from),
    );
    for (const { from, to } of offers) {
      if (used.has(from) || renames.has(to)) continue;
      renames.set(to, from);
      used.add(from);
    }
  }
  return renames;
}
