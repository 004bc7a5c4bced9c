import type { MatchHelpers, RecordHits, SourceFile } from './helper-types';
import type { Ignore } from './ignore-comments';
import { matchHelpers } from './match-helpers';
import type { Matches, Place } from './matches';

export interface SecondRun {
  /** These do not see the hits that are ignored. */
  helpers: MatchHelpers;
  /** Adds the rule's matches, given what it answered with those helpers. */
  add(answer: number | Place[]): void;
}

/**
 * A 0-or-1 helper stops at its first hit, and a rule may stop at its first helper. If that hit is ignored,
 * the rule has to run a second time, or one comment would hide the whole file. Undefined if there is no need.
 */
export function lookPastIgnores(
  rule: string,
  found: number | Place[],
  file: SourceFile,
  matches: Matches,
): SecondRun | undefined {
  if (typeof found === 'number' || matches.ignores.comments.length === 0) return undefined;
  const ignoreAt = ({ offset }: Place): Ignore | undefined =>
    matches.ignores.at(rule, matches.lines.position(offset).line);
  if (!found.some((place) => place.once && ignoreAt(place))) return undefined;

  const recorded: Place[] = [];
  let unexplained: Place | undefined;
  const record: RecordHits = (hits, once) => {
    const bare = once ? hits.find((hit) => ignoreAt(hit)?.hasReason === false) : undefined;
    unexplained ??= bare && { offset: bare.offset, end: bare.end, once };
    const counted = hits.filter((hit) => !ignoreAt(hit)).slice(0, once ? 1 : Infinity);
    for (const { offset, end } of counted) recorded.push({ offset, end, once });
    return counted.length;
  };
  return {
    helpers: matchHelpers(file, record, Infinity),
    add(answer) {
      const live = answer === recorded.length ? recorded : answer;
      const spared = found.length - (typeof live === 'number' ? live : live.length);
      const ignored = found.filter(ignoreAt).sort((a, b) => Number(a.once) - Number(b.once));
      // The one place that stands for all ignored hits has a reason only if each of them has.
      if (unexplained && ignored.every((place) => !place.once || ignoreAt(place)?.hasReason))
        ignored[ignored.findIndex(({ once }) => once)] = unexplained;
      // Only what the comments took off the score is listed as ignored.
      const listed = ignored.slice(0, Math.max(0, spared));
      if (typeof live === 'number') matches.add(rule, live);
      matches.addPlaces(rule, typeof live === 'number' ? listed : live.concat(listed));
    },
  };
}
