import { groupBy } from './collections';
import { indexByLiterals } from './owners-index';
import { type OwnersPattern, ownersPattern } from './owners-pattern';

export const UNOWNED = '(unowned)';

/** Where GitHub and GitLab look, in an order that suits both. */
export const CODEOWNERS_PATHS: readonly string[] = [
  '.github/CODEOWNERS',
  'CODEOWNERS',
  'docs/CODEOWNERS',
  '.gitlab/CODEOWNERS',
];

interface Entry extends OwnersPattern {
  section: string;
  owners: string[];
  /** GitLab's `!pattern`: the section never owns these files. */
  isExclusion: boolean;
}

const SECTION = /^\^?\[([^\]]+)\](?:\[\d+\])?(?:\s+(.*))?$/;

const ownersIn = (text: string): string[] =>
  text
    .replace(/(^|\s)#.*/, '')
    .split(/\s+/)
    .filter((word) => word.includes('@'));

/** Returns the owners of a path from the repository root. */
export function parseCodeowners(text: string, onGitLab: boolean): (path: string) => string[] {
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
  const isGitLab = onGitLab || lines.some((line) => SECTION.test(line));
  const sections = new Map<string, Entry[]>([['', []]]);
  let section = '';
  let defaults: string[] = [];
  for (const line of lines) {
    const heading = SECTION.exec(line);
    if (heading) {
      section = (heading[1] as string).toLowerCase();
      defaults = ownersIn(heading[2] ?? '');
      if (!sections.has(section)) sections.set(section, []);
      continue;
    }
    const [, bang, pattern = '', rest = ''] = /^(!?)((?:\\.|\S)*)(.*)$/s.exec(line) ?? [];
    if (bang && !isGitLab) continue;
    const owners = ownersIn(rest);
    sections.get(section)?.push({
      ...ownersPattern(pattern, isGitLab),
      section,
      owners: owners.length > 0 ? owners : defaults,
      isExclusion: bang === '!',
    });
  }
  const ownersBy = (entries: Entry[], path: string): string[] =>
    entries.some((entry) => entry.isExclusion && entry.matches(path))
      ? []
      : (entries.findLast((entry) => entry.matches(path))?.owners ?? []);
  const candidates = indexByLiterals([...sections.values()].flat());
  return (path) => {
    const bySection = groupBy(candidates(path), (entry) => entry.section);
    return [...new Set([...bySection.values()].flatMap((entries) => ownersBy(entries, path)))];
  };
}

/** The names that a file's score is listed under. `owners` is undefined without CODEOWNERS. */
export const ownerNames = (owners: string[] | undefined): string[] =>
  owners?.length === 0 ? [UNOWNED] : (owners ?? []);

/** Handles are compared without case, and the `@` may be left out. */
export const isSameOwner = (a: string, b: string): boolean =>
  a.replace(/^@/, '').toLowerCase() === b.replace(/^@/, '').toLowerCase();
