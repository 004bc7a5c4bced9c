import { groupBy } from '../collections';
import { lineKey } from '../match/lines';
import { hasName } from './line-kinds';
import { haveOtherSubjects } from './other-subject';
import type { Join, SideFinding } from './side-findings';
import { similarity } from './words';

/** Fewer lines with a name may be alike by chance. */
const MIN_LINES = 4;
const MIN_SIMILARITY = 0.8;
/** Of more blocks than this with one first line, the rest are not tried as a partner. */
const MAX_TRIES = 50;

interface Body {
  finding: SideFinding;
  /** Its file and its first line. */
  head: string;
  /** An untouched line is given by its label, so that it differs from its twin in another block. */
  lines: Set<string | number>;
}

function bodyOf(finding: SideFinding): Body | [] {
  const { file, side, match, partner } = finding;
  const { line = 1, endLine = line } = match;
  if (partner) return [];
  const [first = '', ...rest] = file.lines(side).slice(line - 1, endLine);
  const keyOf = (text: string, index: number): string | number | [] => {
    const label = file.label(side, line + 1 + index);
    return !hasName(text) ? [] : label > 0 ? label : lineKey(text);
  };
  const lines = new Set(rest.flatMap(keyOf));
  const head = `${file.versions.after?.path}\0${lineKey(first)}`;
  return lines.size < MIN_LINES ? [] : { finding, head, lines };
}

/**
 * Pairs findings that span the same block of a file. Its first line may be a common one, which a diff takes for that of
 * another block, so only the body tells where it went.
 */
export function pairByBody(before: SideFinding[], after: SideFinding[], join: Join): void {
  const oldsAt = groupBy(before.flatMap(bodyOf), ({ head }) => head);
  for (const { finding, head, lines } of after.flatMap(bodyOf)) {
    const olds = oldsAt.get(head) ?? [];
    const index = olds
      .slice(0, MAX_TRIES)
      .findIndex(
        (old) => similarity(old.lines, lines) >= MIN_SIMILARITY && !haveOtherSubjects(old.finding, finding),
      );
    if (index !== -1) join((olds.splice(index, 1)[0] as Body).finding, finding);
  }
}
