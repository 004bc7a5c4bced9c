import { groupBy } from '../collections';
import { nameOf } from '../paths';
import { blocksAround } from './declarations';
import { servesFile, withoutDirectives } from './line-kinds';
import { haveOtherSubjects, shareName } from './other-subject';
import { type Join, type SideFinding, labelOf } from './side-findings';
import { type Subject, subjectOf } from './subject';
import { REACH, totalWeight } from './words';

/** Of more findings than this in one file, the rest are not tried as a partner. */
const MAX_TRIES = 50;
/** The codes of a compiler's errors. It reports every faulty use of a name, so one at another use is another error. */
const REPORTS_EACH_USE = /^TS\d+$/;

/** Whether the change put a comment that silences tools above a finding's line. */
function isSilenced(old: SideFinding): boolean {
  const line = old.file.lineWith('after', labelOf(old));
  const above = old.file.lines('after')[line - 2]?.slice(0, REACH) ?? '';
  return withoutDirectives(above) !== above && old.file.label('after', line - 1) < 0;
}

/** A finding that left a rewritten line was fixed there, and one that came on a new line was written there. */
const isOnOldCode = (old: SideFinding, now: SideFinding): boolean =>
  labelOf(old) > 0 ? !isSilenced(old) : labelOf(now) > 0;

/** The name in its message that a finding points at. It is one use of that name, of perhaps several. */
function nameAtPlace({ names, span, right }: Subject): string | undefined {
  const code = `${[...span, ...right].join(' ')} `;
  return names.find((name) => code.startsWith(`${name} `));
}

const isImport = ({ at }: SideFinding): boolean => servesFile(at?.text.slice(0, REACH) ?? '');

/** However much was rewritten around it, the same complaint is still made of the same code. */
const isSameInHunk = (was: Subject, is: Subject): boolean =>
  was.complaint === is.complaint && was.span.join() === is.span.join() && totalWeight(was.span) >= 1;

function shareBlock(old: SideFinding, now: SideFinding): boolean {
  const blocks = blocksAround(old);
  return blocksAround(now).some((block) => blocks.includes(block));
}

function isRepointed(old: SideFinding, now: SideFinding): boolean {
  const was = subjectOf(old) as Subject;
  const is = subjectOf(now) as Subject;
  if (was.isAboutFile) return was.complaint === is.complaint;
  if (labelOf(old) === labelOf(now))
    return labelOf(old) < 0 && isSameInHunk(was, is) && !haveOtherSubjects(old, now);
  // A statement that moves within its function is known by how it starts, up to the place of the finding.
  if (labelOf(old) < 0 && labelOf(now) < 0 && was.left.length > 0 && was.left.join() === is.left.join())
    return isSameInHunk(was, is) && shareBlock(old, now);
  if (REPORTS_EACH_USE.test(old.match.code ?? '') || !isOnOldCode(old, now)) return false;
  if (isImport(old) && isImport(now)) return was.complaint === is.complaint;
  if (!nameAtPlace(was) || !nameAtPlace(is) || !shareName(old, now)) return false;
  return shareBlock(old, now);
}

const isWorded = (it: SideFinding): boolean => subjectOf(it) !== undefined && !it.partner;

function inOneFile(before: SideFinding[], after: SideFinding[], join: Join): void {
  const oldsIn = groupBy(before, ({ file }) => file);
  for (const now of after) {
    const olds = oldsIn.get(now.file) ?? [];
    const index = olds.slice(0, MAX_TRIES).findIndex((old) => isRepointed(old, now));
    if (index !== -1) join(olds.splice(index, 1)[0] as SideFinding, now);
  }
}

const pathsIn = ({ match }: SideFinding): string[] =>
  (match.message?.replaceAll('\\', '/').match(/[^\s'"`:,()[\]]+\.\w+/g) ?? []).map((it) =>
    it.replace(/^(\.*\/)+/, ''),
  );

/** A tool may give a path in full, or from the folder that it ran in. */
const namesFile = (finding: SideFinding, path = ''): boolean =>
  pathsIn(finding).some((it) => `/${it}`.endsWith(`/${path}`) || path.endsWith(`/${it}`));

/** A duplicate or a cycle lies in several files. The tool reports it in one, and names the others. */
function atOtherEnd(before: SideFinding[], after: SideFinding[], join: Join): void {
  const mentions = before.flatMap((old) => pathsIn(old).map((path) => ({ old, name: nameOf(path) })));
  const byName = groupBy(mentions, ({ name }) => name);
  for (const now of after) {
    const path = now.file.versions.before?.path ?? '';
    const mention = byName
      .get(nameOf(path))
      ?.find(
        ({ old }) =>
          !old.partner &&
          old.file !== now.file &&
          namesFile(old, path) &&
          namesFile(now, old.file.versions.after?.path) &&
          isOnOldCode(old, now),
      );
    if (mention) join(mention.old, now);
  }
}

/**
 * Pairs a tool's findings whose subject is wider than their line, so that the tool may point elsewhere after an edit:
 * a whole file, a file's imports, a name that a function uses several times, or two files.
 */
export function pairRepointed(before: SideFinding[], after: SideFinding[], join: Join): void {
  for (const pass of [inOneFile, atOtherEnd]) pass(before.filter(isWorded), after.filter(isWorded), join);
}
