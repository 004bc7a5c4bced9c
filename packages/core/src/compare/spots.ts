import { indexLines, lineKey } from '../match/lines';
import type { Match } from '../match/matches';
import { alignLines } from './align-lines';
import { contextAt } from './words';

/** One version of a changed file. */
export interface Version {
  path: string;
  matches: Match[];
  /**
   * For a moved file: what this content would match at the file's other path, under rules that do not look at
   * this one. A finding that pairs with such a ghost only crossed the edge of a rule's scope.
   */
  ghosts: Match[];
  content: string;
  /** It was too large or unreadable, so nothing is known of its findings. */
  isSkipped?: boolean;
}

export interface ChangedFile {
  before?: Version;
  after?: Version;
}

/** A match with all that pairing knows about it. */
export interface Spot {
  /** The index of its changed file. */
  file: number;
  path: string;
  match: Match;
  isGhost: boolean;
  /** The part of the match's count that has no partner yet. */
  open: number;
  /** Absent for a match without a place. */
  at?: { text: string; key: string; context: string; label: number; column: number };
}

export const lineKeysOf = (content: string): string[] => content.split('\n').map(lineKey);

function spotsOf(file: number, version: Version | undefined, labels: number[]): Spot[] {
  if (!version) return [];
  const { path, content, matches, ghosts } = version;
  const lines = indexLines(content);
  // A minified line can hold thousands of findings.
  const keys: string[] = [];
  return matches.concat(ghosts).map((match, index) => {
    const { line, column = 1 } = match;
    const spot: Spot = { file, path, match, isGhost: index >= matches.length, open: match.count };
    if (line === undefined) return spot;
    const context = contextAt(content, lines.offset(line, column));
    return {
      ...spot,
      at: {
        text: lines.text(line),
        key: (keys[line] ??= lineKey(lines.text(line))),
        context,
        label: labels[line - 1] ?? 0,
        column,
      },
    };
  });
}

export function findSpots(files: ChangedFile[]): { before: Spot[]; after: Spot[] } {
  const spots = files.map(({ before, after }, file) => {
    const hasSpots = (version?: Version): version is Version =>
      version !== undefined && version.matches.length + version.ghosts.length > 0;
    const labels =
      hasSpots(before) && hasSpots(after)
        ? alignLines(before.content.split('\n'), after.content.split('\n'))
        : { before: [], after: [] };
    return { before: spotsOf(file, before, labels.before), after: spotsOf(file, after, labels.after) };
  });
  return { before: spots.flatMap(({ before }) => before), after: spots.flatMap(({ after }) => after) };
}
