import { type ChangedFile, type Ruleset, appliesAt } from '@nx-debt/core';
import type { Judged } from '../judge-change';

/** Whether a finding moved to a path that its rule leaves out. If none did, the base's rules need not be loaded. */
export const mayBeStillExcluded = ({ files }: Judged, today: Ruleset): boolean =>
  files.some(
    ({ before, after }) => after && before?.matches.some(({ rule }) => !appliesAt(today, rule, after.path)),
  );

/**
 * A change may move files that a rule leaves out, and their path in the config with them. Today's rules then see
 * the old path, but neither side's own config does, so those findings are in no score and were not hidden.
 */
export function withoutStillExcluded(judged: Judged, base: Ruleset, today: Ruleset): Judged {
  const isExcluded = ({ before, after }: ChangedFile, id: string): boolean =>
    before !== undefined &&
    after !== undefined &&
    before.path !== after.path &&
    base.reportedRule(before.path, id) !== undefined &&
    !appliesAt(base, id, before.path) &&
    !appliesAt(today, id, after.path);
  return {
    ...judged,
    files: judged.files.map((file) => ({
      ...file,
      before: file.before && {
        ...file.before,
        matches: file.before.matches.filter(({ rule }) => !isExcluded(file, rule)),
      },
    })),
    changes: judged.changes.filter(({ before, after }) => {
      const finding = before ?? after;
      return !finding || !isExcluded(finding.file.versions, finding.rule.id);
    }),
  };
}
