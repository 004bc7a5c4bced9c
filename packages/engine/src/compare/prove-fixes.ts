// A tool's silence proves little: it may have given up, been told to look away, or never have seen the file.
import {
  type Change,
  type ChangedFile,
  type HiddenCause,
  type Rule,
  type SideFinding,
  type Silencer,
  type Version,
  commentsOf,
  familyOf,
  groupBy,
  isBlocker,
  silencersIn,
  toolOf,
} from '@nx-debt/core';
import type { TreeResult } from '../tools/job';
import { newlySilenced } from './silenced';

type Sides = Record<'before' | 'after', TreeResult>;

const isOfTool = ({ tool, matchESLintRule }: Rule): boolean =>
  tool !== undefined || matchESLintRule !== undefined;

/** Many tools exit with 2 or more for findings, some with a bit for each kind. One that the base lacked may mean giving up. */
function endedNormally(tree: Sides, { id }: Rule): boolean {
  const [before = 0, after = 0] = [tree.before, tree.after].map((side) => side.coverageOf?.(id)?.exitCode);
  return (after & ~before) <= 1;
}

/** Settings choose files by their folder, and by endings such as `.spec.ts`. */
const placeOf = (path = ''): string => path.replace(/(?<=^|\/)[^/.]+(?=[^/]*$)/, '');

/** Why a vanished finding is not shown to be fixed, apart from where its code went. Undefined if it is. */
function missingProof(tree: Sides, { rule, file, at, match }: SideFinding): HiddenCause | undefined {
  const { before, after } = file.versions;
  if (!after) return undefined;
  const [earlier, coverage] = [tree.before, tree.after].map((side) => side.coverageOf?.(rule.id));
  const isMoved = before?.path !== after.path;
  const isEdited = before?.content !== after.content;
  if (coverage?.unjudged.has(after.path) || !endedNormally(tree, rule)) return 'unproven';
  if (coverage?.judged?.has(after.path) === false) return isMoved ? 'path' : 'config';
  const others = after.matches.filter((it) => it.rule === rule.id);
  // The check may be off at the file's new place, or in the tsconfig that has it now.
  const isUntouched = at ? file.label('before', at.line) > 0 : !isEdited;
  const [had = [], has = []] = [before && earlier?.checksAt?.(before.path), coverage?.checksAt?.(after.path)];
  const isJudgedAlike =
    had.length > 0 ? had.every((it) => has.includes(it)) : placeOf(before?.path) === placeOf(after.path);
  if (isUntouched && !isJudgedAlike && !others.some(({ code }) => code === match.code)) return 'unproven';
  // If the tool does not say what it judged, another finding in the file shows that it did.
  const isProved =
    coverage?.judged || others.length > 0 || ((isEdited || toolOf(rule)?.fixesFromAfar) && !isMoved);
  return isProved ? undefined : 'unproven';
}

/** Whether a finding is on old code that the base's run did not judge. */
function wasOutOfSight(tree: Sides, { rule, file, at }: SideFinding): boolean {
  const { before } = file.versions;
  const coverage = tree.before.coverageOf?.(rule.id);
  if (!before || (at && file.label('after', at.line) <= 0)) return false;
  if (coverage?.unjudged.has(before.path)) return true;
  return coverage?.judged?.has(before.path) === false;
}

function silencedAmong(vanished: SideFinding[], files: ChangedFile[]): Set<SideFinding> {
  const byTool = groupBy(vanished, ({ rule }) => commentsOf(rule));
  const found = [...byTool].flatMap(([comments, findings]) => {
    const known = new Map<Version, Silencer[]>();
    const silencersAt = (version: Version): Silencer[] => {
      if (!known.has(version)) known.set(version, silencersIn(version.content, comments));
      return known.get(version) as Silencer[];
    };
    const byCode = groupBy(findings, ({ match }) => match.code);
    return [...byCode.values()].flatMap((sharing) => [...newlySilenced(sharing, files, silencersAt)]);
  });
  return new Set(found);
}

const WHOLE_FILE: Silencer = {
  text: '',
  scope: 'file',
  from: 0,
  to: Infinity,
  codes: [],
  line: 0,
  hasReason: false,
};

/** Those whose code went to a file that the tool passes over, which is as good as one that silences all. */
function movedOutOfSight(tree: Sides, vanished: SideFinding[], files: ChangedFile[]): Set<SideFinding> {
  const groups = groupBy(vanished, ({ rule, path }) => `${rule.id} ${familyOf(path)}`);
  const found = [...groups.values()].flatMap((findings) => {
    const { rule, path } = findings[0] as SideFinding;
    const { judged, unjudged } = tree.after.coverageOf?.(rule.id) ?? {};
    // If the tool does not say what it judged, only a finding shows that it looked at a file.
    const isUnseen = ({ path, matches }: Version): boolean =>
      unjudged?.has(path) || !(judged?.has(path) ?? matches.some((it) => it.rule === rule.id));
    const unseen = files.filter(
      ({ before, after }) =>
        after &&
        familyOf(after.path) === familyOf(path) &&
        isUnseen(after) &&
        (judged || before?.path !== path),
    );
    return [...newlySilenced(findings, unseen, () => [WHOLE_FILE])];
  });
  return new Set(found);
}

/**
 * A tool's vanished finding is fixed only with proof under the settings of both sides, and is hidden otherwise. One that
 * appears in old code which the base's run did not judge is not new.
 */
export function proveFixes(
  { today, base }: { today: Sides; base?: Sides },
  files: ChangedFile[],
  changes: Change[],
): Change[] {
  const vanishedIn = ({ outcome, before }: Change): SideFinding | undefined =>
    outcome === 'fixed' && before && isOfTool(before.rule) ? before : undefined;
  // A finding whose amount only shrank is still reported.
  const gone = changes.flatMap((change) => (change.after ? [] : (vanishedIn(change) ?? [])));
  const silenced = silencedAmong(gone, files);
  const causes = (base ? [today, base] : [today]).map((tree) => {
    const outOfSight = movedOutOfSight(tree, gone, files);
    return (finding: SideFinding) =>
      missingProof(tree, finding) ?? (outOfSight.has(finding) ? 'path' : undefined);
  });
  return changes.flatMap((change): Change | [] => {
    const { outcome, before, after } = change;
    if (after && isOfTool(after.rule)) {
      if (outcome === 'added' && !isBlocker(after.rule) && wasOutOfSight(today, after))
        return { ...change, outcome: 'movedIntoScope' };
      // The base's settings may not know the syntax of a file, for which the change adds a parser.
      const isUnknown = base && (wasOutOfSight(base, after) || base.after.unjudged?.has(after.path));
      if (change.cause === 'config' && !before && isUnknown) return [];
    }
    const finding = vanishedIn(change);
    if (!finding) return change;
    const cause = silenced.has(finding) ? 'ignore' : causes.map((causeOf) => causeOf(finding)).find(Boolean);
    return cause ? { ...change, outcome: 'hidden', cause } : change;
  });
}
