import type { RuleConfig } from '../config/rule-schemas';
import { createScope } from '../config/scope';
import { loadHasher } from '../hash';
import { type FixedFile, fixFile } from './fix-file';
import type { FixRequest } from './fix-text';

export type Fields = Partial<RuleConfig>;

/** Fixes a file with the rules that have a fix. A rule's id is R unless it has one. */
export async function runFix(
  fields: Fields | Fields[],
  content: string | Buffer,
  request: Partial<FixRequest> = {},
): Promise<FixedFile & { text: string; reasons: string[] }> {
  await loadHasher();
  const fileRules = [fields].flat().map((it) => ({ id: 'R', title: 'R', debtScore: 1, ...it }));
  const scope = createScope({ folder: '', file: '', parts: [{ file: '', config: { fileRules } }] });
  const rules = [...scope.rules.values()];
  const chosen = rules.filter(({ fix }) => fix);
  const result = await fixFile(Buffer.from(content), { path: 'a.ts', rules, chosen, ...request });
  return {
    ...result,
    text: String(result.bytes ?? content),
    reasons: result.left.map(({ reason }) => reason),
  };
}
