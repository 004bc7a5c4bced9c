import type { Route } from './route';

/** The first and last revision in view, as indexes. */
export type Range = [from: number, to: number];

export interface Timeline {
  /** False when the dates cannot tell the revisions apart: `positions` are then just 0, 1, 2… */
  byDate: boolean;
  positions: number[];
}

/** Positions that rise in the order of history, whatever the dates say. */
export function timelineOf(times: number[]): Timeline {
  // From the newest back, so that one date far in the future does not drag all later revisions along.
  const positions = [...times];
  let moved = 0;
  for (let index = positions.length - 2; index >= 0; index--) {
    const next = positions[index + 1] as number;
    if ((positions[index] as number) < next - 0.5) continue;
    positions[index] = next - 0.001;
    moved++;
  }
  const byDate = times.length > 1 && moved < times.length / 2 - 0.5;
  return { byDate, positions: byDate ? positions : times.map((_, index) => index) };
}

/** The URL counts revisions from 1. A range that makes no sense is the whole history. */
export function rangeOf({ from, to }: Route, length: number): Range {
  const first = Math.max(0, Number(from ?? 1) - 1);
  const last = Math.min(length - 1, Number(to ?? length) - 1);
  return Number.isInteger(first) && Number.isInteger(last) && first < last ? [first, last] : [0, length - 1];
}

export function routeOf([from, to]: Range, length: number): Route {
  return from === 0 && to === length - 1 ? { from: '', to: '' } : { from: `${from + 1}`, to: `${to + 1}` };
}

function fit(from: number, span: number, length: number): Range {
  const size = Math.min(length - 1, Math.max(1, span));
  const start = Math.max(0, Math.min(length - 1 - size, Math.round(from)));
  return [start, start + size];
}

/** Scales the number of revisions in view; the `anchor` revision keeps its place. */
export function zoom([from, to]: Range, factor: number, anchor: number, length: number): Range {
  const span = Math.ceil((to - from) * factor);
  return fit(anchor - (span * (anchor - from)) / (to - from || 1), span, length);
}

export function pan([from, to]: Range, direction: 1 | -1, length: number): Range {
  return fit(from + direction * Math.ceil((to - from) / 2), to - from, length);
}
