import {
  type ChangedFile,
  type SideFinding,
  type Silencer,
  type Version,
  groupBy,
  silencersOf,
} from '@nx-debt/core';

const lineKey = (text: string): string => text.replace(/\s+/g, '');

type FileLines = SideFinding['file'];

/** The texts of the comments that hold for each line, by its number. The whole file's are at 0. */
function byLine(silencers: Silencer[], lineCount: number): Map<number, string[]> {
  const texts = new Map<number, string[]>();
  for (const { from, to, text } of silencers)
    for (let line = from; line <= Math.min(to, lineCount); line++) {
      const known = texts.get(line) ?? [];
      if (!known.includes(text)) texts.set(line, [...known, text]);
    }
  return texts;
}

/** The lines of the head that one line of the base has become: itself if it is untouched, or else its hunk. */
function linesInHead(file: FileLines): (line: number) => number[] {
  const numbers = file.lines('after').map((_, index) => index + 1);
  const byLabel = groupBy(numbers, (line) => file.label('after', line));
  return (line) => byLabel.get(file.label('before', line)) ?? [];
}

/**
 * Of the vanished findings of one tool and code, those that a comment newly silences. That may be a new or a widened
 * comment, or an old one that the code was moved under, in any changed file.
 */
export function newlySilenced(
  vanished: SideFinding[],
  files: ChangedFile[],
  silencersAt: (version: Version) => Silencer[],
): Set<SideFinding> {
  const { code } = (vanished[0] as SideFinding).match;
  const silenced = new Set<SideFinding>();
  const arrived = new Map<string, number>();
  const ownFindings = groupBy(vanished, ({ file }) => file.versions);
  for (const versions of files) {
    const [was, is] = [versions.before, versions.after].map((it) =>
      it ? silencersOf(silencersAt(it), code) : [],
    ) as [Silencer[], Silencer[]];
    if (is.length === 0) continue;
    const [linesBefore, linesAfter] = [versions.before, versions.after].map(
      (it) => it?.content.split('\n') ?? [],
    ) as [string[], string[]];
    const before = byLine(was, linesBefore.length);
    const after = byLine(is, linesAfter.length);
    const count = (lines: string[], numbers: Iterable<number>, by: number): void => {
      for (const key of [...numbers].map((line) => lineKey(lines[line - 1] ?? '')))
        arrived.set(key, (arrived.get(key) ?? 0) + by);
    };
    count(linesAfter, after.keys(), 1);
    count(linesBefore, before.keys(), -1);

    const findings = ownFindings.get(versions) ?? [];
    const inHead = findings[0] && linesInHead(findings[0].file);
    const textsIn = new Map<number[], Set<string>>();
    for (const finding of findings) {
      const line = finding.at?.line ?? 1;
      const lines = finding.at ? (inHead?.(line) ?? []) : [1];
      if (!textsIn.has(lines))
        textsIn.set(lines, new Set([0, ...lines].flatMap((it) => after.get(it) ?? [])));
      // A comment that the finding was reported in spite of silences nothing.
      if ([...(textsIn.get(lines) ?? [])].some((text) => !before.get(line)?.includes(text)))
        silenced.add(finding);
    }
    // Some tools take the comment at another line than they report. A new one above old code silences something old.
    const { file } = findings[0] ?? {};
    const isAboveOldCode = ({ scope, codes, to }: Silencer): boolean =>
      scope === 'next' &&
      codes.length > 0 &&
      !!file &&
      file.label('after', to) > 0 &&
      file.label('after', to - 1) < 0;
    const spare =
      Math.min(is.length - was.length, is.filter(isAboveOldCode).length) -
      findings.filter((it) => silenced.has(it)).length;
    for (const finding of findings.filter((it) => !silenced.has(it)).slice(0, Math.max(0, spare)))
      silenced.add(finding);
  }
  return new Set(
    vanished.filter(
      (it) => silenced.has(it) || (it.at && (arrived.get(lineKey(it.at.text)) ?? 0) > 0 && !staysInSight(it)),
    ),
  );
}

/** Whether the finding's line is untouched, so that an equal line elsewhere is not where it went. */
const staysInSight = ({ file, at }: SideFinding): boolean =>
  !!at && !!file.versions.after && file.label('before', at.line) > 0;
