import type { Ruleset } from '../config/ruleset';
import { didYouMean } from '../suggest';

const LINE = /^[ \t]*Debt-Accept:(.*)/gim;

/** What follows `Debt-Accept:` on the lines of commit messages. */
export const acceptLines = (messages: string): string[] =>
  [...messages.matchAll(LINE)].map(([, text = '']) => text.trim());

/** Reads texts such as `OLD_CLIENT, ANY -- the reason`. Returns the reason by rule id, and why a text accepts nothing. */
export function readAccepted(
  texts: string[],
  rulesets: Ruleset[],
): { reasons: Map<string, string>; warnings: string[] } {
  const scopes = rulesets.flatMap((it) => it.scopes);
  const known = [...new Set(texts.length > 0 ? scopes.flatMap(({ drafts }) => [...drafts.keys()]) : [])];
  const reasons = new Map<string, string>();
  const warnings: string[] = [];
  for (const text of texts) {
    const [, list = '', reason = ''] = /^(.*?)(?:(?:^|\s)--(?:\s+|$)(.*))?$/s.exec(text.trim()) ?? [];
    // The id of a policy's rule may have spaces.
    const ids = list
      .split(',')
      .flatMap((it) => (known.includes(it.trim()) ? it.trim() : (it.match(/\S+/g) ?? [])));
    const refuse = (why: string): number => warnings.push(`"Debt-Accept: ${text}" accepts nothing${why}`);
    if (ids.length === 0 || reason === '')
      refuse(
        `, since it has no ${ids.length === 0 ? 'rule' : 'reason'}. Write "Debt-Accept: RULE -- reason".`,
      );
    else if (!rulesets.every(({ root }) => root.accept)) refuse(', since gate.accept is false.');
    else
      for (const id of ids) {
        if (known.includes(id)) reasons.set(id, reasons.get(id) ?? reason);
        else refuse(` for ${id}, which is no rule.${didYouMean(id, known)}`);
      }
  }
  return { reasons, warnings };
}
