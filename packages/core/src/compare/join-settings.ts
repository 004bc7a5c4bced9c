import { groupBy } from '../collections';
import type { Ruleset } from '../config/ruleset';
import type { BySettings, ChangedFile, JointMatch, UnseenMatch, Version } from './changed-file';

type AnyMatch = JointMatch & Partial<UnseenMatch>;

const scored = (match?: AnyMatch): number => (match && !match.ignored && !match.cause ? match.count : 0);

function joinMatches({ base, today }: Partial<BySettings<AnyMatch>>): AnyMatch {
  const counts = { base: scored(base), today: scored(today) };
  const shown = (counts.base > 0 && counts.today === 0 ? base : (today ?? base)) as AnyMatch;
  return {
    ...shown,
    count: Math.max(counts.base, counts.today) || shown.count,
    counts,
    ...(base && today && base.rule !== shown.rule && { baseRule: base.rule }),
    ...((base?.isDoubtful || today?.isDoubtful) && { isDoubtful: true }),
  };
}

function joinVersions({ base, today }: BySettings<Version>, sharedRules: Set<string>): Version {
  // A rule that only one side has may be the other's under a new id, so its id is no part of the place.
  const placeOf = ({ rule, code, line, column }: AnyMatch): string =>
    `${sharedRules.has(rule) ? rule : ''}\0${code}\0${line}\0${column}`;
  const allOf = ({ matches, unseen = [] }: Version): AnyMatch[] => [...matches, ...unseen];
  const unjoined = groupBy(allOf(base), placeOf);
  const joint = allOf(today).map((match) => {
    const here = unjoined.get(placeOf(match)) ?? [];
    const alike = here.findIndex(({ message }) => message === match.message);
    return joinMatches({ today: match, base: here.splice(Math.max(0, alike), 1)[0] });
  });
  const all = [...joint, ...[...unjoined.values()].flat().map((match) => joinMatches({ base: match }))].sort(
    (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
  return {
    ...today,
    matches: all.filter(({ cause }) => !cause),
    unseen: all.filter((it): it is UnseenMatch => it.cause !== undefined),
    isSkipped: today.isSkipped && base.isSkipped,
  };
}

/** Joins what the two sides' settings find in the same files, so that each finding is paired only once. */
export function joinSettings(files: BySettings<ChangedFile[]>, rulesets: BySettings<Ruleset>): ChangedFile[] {
  const inBase = new Set(rulesets.base.rules.map(({ id }) => id));
  const sharedRules = new Set(rulesets.today.rules.map(({ id }) => id).filter((id) => inBase.has(id)));
  const join = (today?: Version, base?: Version): Version | undefined =>
    today && base && joinVersions({ base, today }, sharedRules);
  return files.today.map(({ before, after }, index) => ({
    before: join(before, files.base[index]?.before),
    after: join(after, files.base[index]?.after),
  }));
}
