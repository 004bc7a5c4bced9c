import { byText, groupBy } from '../collections';
import { lineKey } from '../match/lines';
import { folderOf, nameOf } from '../paths';
import { type WordPairs, indexPairs, sharedPairs, wordPairs } from './word-pairs';
import { similarity, wordsOf } from './words';

export interface Candidate {
  path: string;
  /** Equal for equal content. */
  hash: string;
  text: string | null;
}

/** Git's thresholds too: for any two files, and for two of the same name to be taken without a look at others. */
const MIN_SIMILARITY = 0.5;
const SURE_SIMILARITY = 0.75;
/** A word pair in more files than this says nothing about which of them a file was. */
const MAX_HOLDERS = 40;
const FINALISTS = 5;
const MIN_SHARED_PAIRS = 10;
const MAX_FOLDERS = 12;

export const stemOf = (path: string): string =>
  nameOf(path)
    .replace(/\.[^.]*$/, '')
    .toLowerCase();

type PathKey = (path: string) => string;

/** What two paths can have in common, the most first: their last folders and name, down to the name alone. */
const NAME_KEYS: PathKey[] = Array.from({ length: MAX_FOLDERS + 1 }, (_, index) => (path) => {
  const folders = path.split('/').slice(index - MAX_FOLDERS - 1, -1);
  return [...folders, stemOf(path)].join('/');
});

/** Between equally similar files: the same name counts most, then the same folders. */
const pathLikeness = (a: string, b: string): number =>
  (stemOf(a) === stemOf(b) ? 1 : 0) + similarity(new Set(wordsOf(a)), new Set(wordsOf(b)));

/** The files that have no partner yet, each list in the order of its paths, and the renames so far. */
interface Search {
  deleted: Set<Candidate>;
  created: Set<Candidate>;
  take(from: Candidate, to: Candidate): void;
  pairsOf(file: Candidate): WordPairs;
}

/** Offers the files with equal keys to each other in order, so that a thousand equal ones make a thousand offers. */
function takeByKey(
  { deleted, created, take }: Search,
  keyOf: (file: Candidate) => string,
  accepts: (from: Candidate, to: Candidate) => boolean,
): void {
  const olds = groupBy(deleted, keyOf);
  for (const [key, files] of groupBy(created, keyOf)) {
    for (const [index, from] of (olds.get(key) ?? []).slice(0, files.length).entries()) {
      const to = files[index] as Candidate;
      if (accepts(from, to)) take(from, to);
    }
  }
}

function similarityOf({ pairsOf }: Search, a: Candidate, b: Candidate): number {
  const sizes = [pairsOf(a).length, pairsOf(b).length] as const;
  const shared = sharedPairs(pairsOf(a), pairsOf(b));
  const value = (2 * shared) / (sizes[0] + sizes[1] || 1);
  if (value < MIN_SIMILARITY || shared >= MIN_SHARED_PAIRS || value === 1) return value;
  // Two short files can have half their words in common by chance, so they need a name or a line in common too.
  const keysOf = ({ text }: Candidate): string[] => text?.split('\n').map(lineKey) ?? [];
  const lines = new Set(keysOf(a).filter((key) => /\w/.test(key)));
  return stemOf(a.path) === stemOf(b.path) || keysOf(b).some((key) => lines.has(key)) ? value : 0;
}

function takeSimilar(search: Search): void {
  const { deleted, created, take, pairsOf } = search;
  if (deleted.size === 0 || created.size === 0) return;
  const sources = [...deleted];
  const byStem = groupBy(sources, ({ path }) => stemOf(path));
  const holdersOf = indexPairs(sources.map(pairsOf), MAX_HOLDERS);
  const offers = [...created].flatMap((to) => {
    const votes = new Map<number, number>();
    for (const pair of pairsOf(to))
      for (const index of holdersOf(pair)) votes.set(index, (votes.get(index) ?? 0) + 1);
    const voted = [...votes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, FINALISTS)
      .map(([index]) => sources[index] as Candidate);
    return [...new Set([...voted, ...(byStem.get(stemOf(to.path))?.slice(0, MAX_HOLDERS) ?? [])])]
      .map((from) => ({ from, to, value: similarityOf(search, from, to) }))
      .filter(({ value }) => value >= MIN_SIMILARITY)
      .map((offer) => ({ ...offer, likeness: pathLikeness(offer.from.path, to.path) }));
  });
  for (const { from, to } of offers.sort((a, b) => b.value - a.value || b.likeness - a.likeness)) {
    if (deleted.has(from) && created.has(to)) take(from, to);
  }
}

/**
 * Maps each renamed file to the path that it had. Unlike git's detection, this sees untracked files,
 * and a file that was renamed and reformatted at once.
 */
export function findRenames(deleted: Candidate[], created: Candidate[]): Map<string, string> {
  const renames = new Map<string, string>();
  if (deleted.length === 0 || created.length === 0) return renames;
  const pairs = new Map<Candidate, WordPairs>();
  const sorted = (files: Candidate[]): Set<Candidate> =>
    new Set(files.toSorted((a, b) => byText(a.path, b.path)));
  const search: Search = {
    deleted: sorted(deleted),
    created: sorted(created),
    take(from, to) {
      renames.set(to.path, from.path);
      search.deleted.delete(from);
      search.created.delete(to);
    },
    pairsOf(file) {
      if (!pairs.has(file)) pairs.set(file, wordPairs(file.text ?? ''));
      return pairs.get(file) as WordPairs;
    },
  };
  const takeEqual = (keyOf: PathKey, accepts: (file: Candidate) => boolean): void =>
    takeByKey(search, ({ hash, path }) => `${hash} ${keyOf(path)}`, accepts);
  for (const keyOf of NAME_KEYS) takeEqual(keyOf, () => true);
  // All empty files are equal, so only the name can tie two of them together.
  for (const keyOf of [folderOf, () => '']) takeEqual(keyOf, ({ text }) => text !== '');
  for (const keyOf of NAME_KEYS) {
    takeByKey(
      search,
      ({ path }) => keyOf(path),
      (from, to) => similarityOf(search, from, to) >= SURE_SIMILARITY,
    );
  }
  takeSimilar(search);
  return renames;
}
