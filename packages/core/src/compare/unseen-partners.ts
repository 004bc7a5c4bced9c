import { groupBy } from '../collections';
import type { Rule } from '../config/rule';
import { type Ruleset, appliesAt } from '../config/ruleset';
import { isSize } from '../findings';
import { familyOf, isStylesheet } from '../languages';
import type { HiddenCause } from '../results';
import { isGenerated } from '../syntax';
import { type FileLines, OTHER_SIDE, type SideName, type UnseenMatch, type Version } from './changed-file';
import { servesFile } from './line-kinds';
import { kindOf, pairFindings } from './pair-findings';
import { type SideFinding, standsForFile, toSideFindings } from './side-findings';
import { REACH } from './words';

/** More than any count of findings, and exact in the arithmetic of scores. */
const ANY_COUNT = 1e9;
/** Looking for this many words one by one is quicker than splitting a text into words. */
const FEW_WORDS = 20;
const WORD = /[\p{L}\p{N}_$]+/gu;

/** A word of each finding's match, and how far into the match it stands: the first, or for an import its package. */
function leadingWords(findings: SideFinding[]): Map<string, number> {
  const leads = new Map<string, number>();
  for (const { at, match, file, side } of findings) {
    if (!at) continue;
    const lastLine = file.lines(side)[(match.endLine ?? at.line) - 1]?.slice(0, REACH) ?? '';
    const specifier = servesFile(lastLine) ? /['"](.+?)['"]/.exec(lastLine)?.[1] : undefined;
    const [longest] = specifier?.match(WORD)?.sort((a, b) => b.length - a.length) ?? [];
    const [first] = at.text.slice(at.column - 1, at.column + REACH).matchAll(WORD);
    if (longest) leads.set(longest, REACH);
    else if (first) leads.set(first[0], first.index);
  }
  return leads;
}

/** Why a rule may have missed something in a version. `isOwn` says that the finding is in the file's other version. */
function whyUnseen(
  version: Version,
  rule: Rule,
  rulesets: Ruleset[],
  isOwn: boolean,
): HiddenCause | undefined {
  const { path, content, matches, unseen = [] } = version;
  if ([...matches, ...unseen].some((it) => it.rule === rule.id)) return undefined;
  if (version.isSkipped) return 'skipped';
  // A file rule was tried on the finding's own file, so what it would match there is known.
  if (isOwn && !rule.jobKind) return undefined;
  if (!rulesets.some((it) => appliesAt(it, rule.id, path))) return 'path';
  return !isOwn && !rule.jobKind && isGenerated(content) ? 'generated' : undefined;
}

/** Where a match that starts with one of the words could stand. `leads` says how far before its word it starts. */
function placesOf(
  file: FileLines,
  side: SideName,
  leads: Map<string, number>,
): { line: number; column: number }[] {
  const { content = '' } = file.versions[side] ?? {};
  if (leads.size <= FEW_WORDS && ![...leads.keys()].some((word) => content.includes(word))) return [];
  return file.lines(side).flatMap((text, index) =>
    [...text.matchAll(WORD)].flatMap(({ 0: word, index: offset }) => {
      const lead = leads.get(word);
      return lead === undefined ? [] : { line: index + 1, column: Math.max(0, offset - lead) + 1 };
    }),
  );
}

/**
 * Stand-ins for what the files on the other side would match if the findings' rules looked at them. A finding
 * that pairs with one was neither written nor fixed: it crossed the edge of what its rule sees.
 */
export function unseenPartners(
  findings: SideFinding[],
  files: FileLines[],
  rulesets: Ruleset[],
): SideFinding[] {
  return [...groupBy(findings, kindOf).values()].flatMap((sought) => {
    const { rule, match, side: ownSide } = sought[0] as SideFinding;
    const side = OTHER_SIDE[ownSide];
    const families = new Set(sought.map(({ path }) => familyOf(path)));
    // A component may have its styles inline.
    if (sought.some(({ path }) => isStylesheet(path))) families.add('script');
    const ownFiles = new Set(sought.map(({ file }) => file));
    const leads = leadingWords(sought);
    const isAboutFiles = sought.some(standsForFile);

    return files.flatMap((file) => {
      const version = file.versions[side];
      if (!version || !(ownFiles.has(file) || families.has(familyOf(version.path)))) return [];
      const cause = whyUnseen(version, rule, rulesets, ownFiles.has(file));
      if (!cause) return [];
      const unseen: UnseenMatch = { rule: rule.id, code: match.code, fingerprint: '', count: 1, cause };
      const standIns = (name: SideName, matches: UnseenMatch[]): SideFinding[] =>
        toSideFindings(file, name, matches, () => rule);
      const placed = (name: SideName): SideFinding[] =>
        standIns(
          name,
          placesOf(file, name, leads)
            .filter(({ line }) => ownFiles.has(file) || file.label(name, line) < 0)
            .map((place) => ({ ...unseen, ...place, count: isSize(rule.info) ? ANY_COUNT : 1 })),
        );
      if (cause === 'skipped' || isAboutFiles) {
        const couldMatch = cause === 'skipped' || leads.size === 0 || placed(side).length > 0;
        return couldMatch ? standIns(side, [{ ...unseen, count: ANY_COUNT }]) : [];
      }
      const partners = placed(side);
      // A line that was only edited, or moved within its file, went nowhere.
      if (partners.length > 0 && !ownFiles.has(file)) {
        const sides = { [side]: partners, [ownSide]: placed(ownSide) };
        pairFindings(sides.before ?? [], sides.after ?? []);
      }
      const stayed = new Set(partners.filter(({ partner }) => partner).map(({ at }) => at?.line));
      return partners.filter(({ at }) => !stayed.has(at?.line));
    });
  });
}
