import { type ChangedFinding, type Compare, plural } from '@nx-debt/core';
import { findingLine } from './ci/finding-message';
import { placeOf, ruleLookup, worstFirst } from './content/findings';
import { fixHint } from './content/fixable';
import { rulesToExplain } from './content/gate';
import { hiddenIn, needsAction } from './content/hidden';
import { oneLine, shorten } from './plain-text';

/** In characters. Assistants cut a hook's answer at about 10,000. */
const ROOM = { reason: 1000, finding: 5000, rule: 2000 };

/** As many whole lines as there is room for. Only a first line that is too long by itself is cut. */
function fit(lines: string[], noun: keyof typeof ROOM): string {
  let left = ROOM[noun];
  const shown: string[] = [];
  for (const line of new Set(lines)) {
    const item = shorten(`- ${oneLine(line)}`, ROOM[noun] - 1);
    if ((left -= item.length + 1) < 0) break;
    shown.push(item);
  }
  const more = new Set(lines).size - shown.length;
  return [...shown, ...(more > 0 ? [`- and ${plural(more, `more ${noun}`)}`] : [])].join('\n');
}

/** What a coding assistant has to mend for a gate that fails. It names no way around the gate: that choice is a person's. */
export function renderBlock(result: Compare, root: string): string {
  const { failures } = result.gate;
  const ruleOf = ruleLookup(result);
  const fails = ({ rule, project }: ChangedFinding): boolean =>
    failures.some(({ rules, projects }) => rules.includes(rule) && projects.includes(project));
  const findings = worstFirst(
    result,
    [...result.added, ...hiddenIn(result).filter(needsAction)].filter(fails),
  );
  // The sentences after a reason's first advise a person on comments and settings.
  const reasons = failures.map(({ reason }) => reason.replace(/(?<=\.) [A-Z].*/s, ''));
  const places = findings.map(
    (it) => `${placeOf(it.path, it.line)}: ${findingLine(ruleOf(it.rule), it)} [${it.rule}]`,
  );
  const howTos = rulesToExplain(result, failures, []).map(({ id, howTo }) => `${id}: ${howTo}`);
  return [
    `The debt gate fails against ${oneLine(result.base.ref)}:\n${fit(reasons, 'reason')}`,
    places.length > 0 && `The findings, with paths from ${oneLine(root)}:\n${fit(places, 'finding')}`,
    howTos.length > 0 && `How to fix them:\n${fit(howTos, 'rule')}`,
    ...fixHint(result),
    'Fix the code itself, and do not hide a finding or loosen a setting. If you cannot, tell the user why.',
  ]
    .filter(Boolean)
    .join('\n\n');
}
