import type { SourceFile } from '../match/helper-types';

/** A file, and the offsets that `§` marks in its text. */
export function marked(path: string, text: string): { file: SourceFile; offsets: number[] } {
  const offsets = [...text.matchAll(/§/g)].map(({ index }, before) => index - before);
  return { file: { path, content: text.replaceAll('§', '') }, offsets };
}
