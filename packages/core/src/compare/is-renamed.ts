import type { FileLines, SideName } from './changed-file';
import type { SideFinding } from './side-findings';
import { wordsOf } from './words';

/** Where a line introduces names: after a keyword, in a destructuring, or as the parameters of a function. */
const DECLARED =
  /\b(?:const|let|var|class|interface|type|enum|def)\s+(?:[\w$]+|[[{][^=]*)|\b(?:function\b[^(]*|catch\s*)\([^)]*|\([^()]*\)(?=(?::[^=]*)?\s*=>)|[\w$]+(?=\s*=>)|^\s*(?!(?:if|for|while|switch)\b)(?:\w+\s+)*[\w$]+\([^()]*\)(?=(?::.*)?\s*\{\s*$)/g;

const known = {
  before: new WeakMap<FileLines, Map<string, number>>(),
  after: new WeakMap<FileLines, Map<string, number>>(),
};

export function usesOf(word: string, file: FileLines, side: SideName): number {
  let counts = known[side].get(file);
  if (!counts) {
    known[side].set(file, (counts = new Map<string, number>()));
    for (const it of wordsOf(file.versions[side]?.content ?? '')) counts.set(it, (counts.get(it) ?? 0) + 1);
  }
  return counts.get(word) ?? 0;
}

/** A longer line is not written by hand. */
const MAX_LINE = 400;

const declares = ({ at }: SideFinding, word: string): boolean =>
  wordsOf(at?.text.slice(0, MAX_LINE).match(DECLARED)?.join(' ') ?? '').includes(word);

/**
 * Whether the change gave `was` the new name `is`: one left the code as the other came, in the declaration or in several
 * places. One use that is swapped for another is no rename.
 */
function isWordRenamed(old: SideFinding, now: SideFinding, was: string, is: string): boolean {
  const stayed = usesOf(was, old.file, 'after');
  const existed = usesOf(is, now.file, 'before');
  const gone = usesOf(was, old.file, 'before') - stayed;
  const come = usesOf(is, now.file, 'after') - existed;
  if (gone <= 0 || come <= 0) return false;
  if (declares(old, was) && declares(now, is)) return true;
  return gone > 1 && come > 1 && (stayed === 0 || existed === 0);
}

/** Whether two lists of words differ only by what the change renamed. */
export const isRenamed = (old: SideFinding, now: SideFinding, was: string[], is: string[]): boolean =>
  was.length === is.length &&
  was.every((word, index) => word === is[index] || isWordRenamed(old, now, word, is[index] as string));
