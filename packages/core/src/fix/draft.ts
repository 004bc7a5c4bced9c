import type { Span } from '../match/helper-types';

/** New text, or a stretch of the old text that is kept. */
export type Part = string | Span;

export interface Edit extends Span {
  parts: Part[];
}

/** A file's text while it is fixed, with LF line ends. */
export interface Draft {
  text: string;
  /** For each character, its offset in the first draft; -1 for one that a fix wrote. */
  origins: Int32Array;
}

/** Thrown where a finding cannot be fixed. The reason is a sentence for the user. */
export class Refusal {
  constructor(readonly reason: string) {}
}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function firstDraft(text: string): Draft {
  const origins = new Int32Array(text.length);
  for (let at = 0; at < text.length; at++) origins[at] = at;
  return { text, origins };
}

export const textOf = (text: string, parts: Part[]): string =>
  parts.map((part) => (typeof part === 'string' ? part : text.slice(part.offset, part.end))).join('');

export const holds = (outer: Span, inner: Span): boolean =>
  outer.offset <= inner.offset && inner.end <= outer.end;

export const overlap = (a: Span, b: Span): boolean => a.offset < b.end && b.offset < a.end;

/** The last of some spans, in order, that starts at or before an offset. */
export function lastFrom<T extends Span>(spans: T[], offset: number): T | undefined {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle] as T).offset <= offset) low = middle + 1;
    else high = middle;
  }
  return spans[low - 1];
}

export const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';

/** The next draft, and where the new text of each edit stands in it. */
export function applyEdits(draft: Draft, edits: Edit[]): { draft: Draft; places: Map<Edit, Span> } {
  const parts: Part[] = [];
  const places = new Map<Edit, Span>();
  let read = 0;
  let length = 0;
  for (const edit of edits.toSorted((a, b) => a.offset - b.offset || a.end - b.end)) {
    if (edit.offset < read) refuse('The fix and the change to the imports would edit the same code.');
    const offset = length + edit.offset - read;
    length = offset + textOf(draft.text, edit.parts).length;
    places.set(edit, { offset, end: length });
    parts.push({ offset: read, end: edit.offset }, ...edit.parts);
    read = edit.end;
  }
  parts.push({ offset: read, end: draft.text.length });

  const text = textOf(draft.text, parts);
  const origins = new Int32Array(text.length).fill(-1);
  let at = 0;
  for (const part of parts) {
    if (typeof part !== 'string') origins.set(draft.origins.subarray(part.offset, part.end), at);
    at += typeof part === 'string' ? part.length : part.end - part.offset;
  }
  return { draft: { text, origins }, places };
}
