import { addTo, groupBy } from './collections';

const PIECE_LENGTH = 4;

/** Up to this many patterns, testing them all is faster than looking them up. */
const FEW_PATTERNS = 24;

const piecesOf = (text: string): string[] =>
  Array.from({ length: text.length - PIECE_LENGTH + 1 }, (_, at) => text.slice(at, at + PIECE_LENGTH));

/**
 * Returns the items whose pattern may match a path, in their order. Each is filed under the rarest piece of its
 * literal text, so a path meets only a few of them, however many there are.
 */
export function indexByLiterals<T extends { literals: string[] }>(items: T[]): (path: string) => T[] {
  if (items.length <= FEW_PATTERNS) return () => items;
  const pieces = items.map(({ literals }) => literals.flatMap(piecesOf));
  const counts = new Map<string, number>();
  for (const piece of pieces.flat()) addTo(counts, piece, 1);
  const countOf = (piece: string): number => counts.get(piece) ?? Infinity;
  // A pattern with too little text is filed under '', which every path looks up.
  const rarest = pieces.map((own) => own.reduce((a, b) => (countOf(b) < countOf(a) ? b : a), ''));
  const filed = groupBy([...items.keys()], (index) => rarest[index] as string);
  return (path) =>
    [...new Set(['', ...piecesOf(path)].flatMap((piece) => filed.get(piece) ?? []))]
      .sort((a, b) => a - b)
      .map((index) => items[index] as T);
}
