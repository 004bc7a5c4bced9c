import type { Rule } from '../config/rule';
import type { Ruleset } from '../config/ruleset';
import { indexLines } from '../match/lines';
import type { HiddenCause } from '../results';
import { type FileLines, type JointMatch, OTHER_SIDE, type SideName, type UnseenMatch } from './changed-file';
import { contextAt } from './words';

/** A finding on one side of a change, with what pairing knows of it. */
export interface SideFinding {
  file: FileLines;
  side: SideName;
  path: string;
  rule: Rule;
  match: JointMatch;
  /** Why the rule does not see it, if so. It is then in no score. */
  unseenBy?: HiddenCause;
  /** Absent for a finding without a place. */
  at?: { line: number; column: number; text: string; context: string };
  /** The part of the match's count that has no partner yet. */
  open: number;
  /** The first finding of the other side that it was paired with. */
  partner?: SideFinding;
}

/** Records that two findings are the same one. */
export type Join = (before: SideFinding, after: SideFinding) => void;

/** A tool also judges files that we cannot read, and there its lines cannot be followed. */
const isInUnreadFile = ({ rule, file: { versions } }: SideFinding): boolean =>
  rule.jobKind !== undefined && (versions.before?.isSkipped === true || versions.after?.isSkipped === true);

/** Its place, if it has one, is only an example. */
export const standsForFile = (it: SideFinding): boolean =>
  !it.at || it.match.once === true || isInUnreadFile(it);

export const labelOf = ({ file, side, at }: SideFinding): number => (at ? file.label(side, at.line) : 0);

export function toSideFindings(
  file: FileLines,
  side: SideName,
  matches: (JointMatch & Partial<UnseenMatch>)[],
  ruleOf: (id: string) => Rule | undefined,
): SideFinding[] {
  const { path = '', content = '' } = file.versions[side] ?? {};
  const lines = indexLines(content);
  return matches.flatMap((match): SideFinding | [] => {
    const { line, column = 1 } = match;
    const rule = ruleOf(match.rule);
    if (!rule) return [];
    const at =
      line === undefined
        ? undefined
        : { line, column, text: lines.text(line), context: contextAt(content, lines.offset(line, column)) };
    return { file, side, path, rule, match, unseenBy: match.cause, at, open: match.count };
  });
}

export function findingsOf(file: FileLines, side: SideName, rulesets: Ruleset[]): SideFinding[] {
  const [version, other = version] = [file.versions[side], file.versions[OTHER_SIDE[side]]];
  if (!version || !other) return [];
  // An unseen match may be of a rule that only the file's other folder has.
  const ruleOf = (id: string): Rule | undefined => {
    for (const ruleset of rulesets) {
      const rule = ruleset.reportedRule(version.path, id) ?? ruleset.reportedRule(other.path, id);
      if (rule) return rule;
    }
    return undefined;
  };
  return toSideFindings(file, side, [...version.matches, ...(version.unseen ?? [])], ruleOf);
}
