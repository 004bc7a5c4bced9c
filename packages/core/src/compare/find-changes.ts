import type { Ruleset } from '../config/ruleset';
import { type ChangedFile, FileLines, type SideName } from './changed-file';
import { type Change, classify } from './classify-pairs';
import { type Pair, pairFindings } from './pair-findings';
import { type SideFinding, findingsOf } from './side-findings';
import { unseenPartners } from './unseen-partners';

/**
 * Alike lines get their fingerprints by their order in the file, so a new one above an old one gets the old one's.
 * This gives each new finding the fingerprint that the base did not have.
 */
function freeFingerprints(pairs: Pair[], added: SideFinding[]): void {
  const passedOn = new Map<string, string>();
  for (const { before, after } of pairs) {
    const [was, is] = [before.match.fingerprint, after.match.fingerprint];
    if (before.path === after.path && was !== is && after.partner === before) passedOn.set(was, is);
  }
  for (const finding of added.filter(({ partner }) => !partner)) {
    let { fingerprint } = finding.match;
    while (passedOn.has(fingerprint)) fingerprint = passedOn.get(fingerprint) as string;
    finding.match = { ...finding.match, fingerprint };
  }
}

/**
 * What a change did to each finding. One that stayed, moved or was edited is not listed. `rulesets` are today's, and
 * then the base's if the change edits settings.
 */
export function findChanges(changedFiles: ChangedFile[], rulesets: Ruleset[]): Change[] {
  const files = changedFiles.map((versions) => new FileLines(versions));
  const on = (side: SideName): SideFinding[] => files.flatMap((file) => findingsOf(file, side, rulesets));
  const open = (findings: SideFinding[]): SideFinding[] => findings.filter((it) => it.open > 0);
  const [before, after] = [on('before'), on('after')];

  const inSight = pairFindings(before, after);
  const [gone, come] = [open(before), open(after)];
  const pairs = inSight.concat(
    pairFindings(gone, unseenPartners(gone, files, rulesets)),
    pairFindings(unseenPartners(come, files, rulesets), come),
  );
  freeFingerprints(inSight, open(come));
  return [
    ...pairs,
    ...open(gone).map((it) => ({ before: it, count: it.open })),
    ...open(come).map((it) => ({ after: it, count: it.open })),
  ].flatMap(classify);
}
