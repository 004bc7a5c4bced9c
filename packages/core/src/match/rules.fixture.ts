import type { Config } from '../config/schema';
import { createScope } from '../config/scope';
import { loadHasher } from '../hash';
import { matchFile } from './match-file';
import type { Match } from './matches';
import type { Notice } from './notices';

type Fields = Partial<NonNullable<Config['fileRules']>[number]>;

/** Runs rules on a text. A rule's id is R unless it has one. */
export async function runRules(
  rules: Fields | Fields[],
  content: string,
  path = 'a.tsx',
): Promise<{ matches: Match[]; notices: Notice[] }> {
  await loadHasher();
  const fileRules = [rules].flat().map((fields) => ({ id: 'R', title: 'R', debtScore: 1, ...fields }));
  const scope = createScope({ folder: '', file: '', parts: [{ file: '', config: { fileRules } }] });
  let notices: Notice[] = [];
  const matches = await matchFile(path, content, [...scope.rules.values()], {
    lint: () => Promise.resolve(undefined),
    onNotices: (all) => (notices = all),
  });
  return { matches, notices };
}
