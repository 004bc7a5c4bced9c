import { type ChangedFile, type Match, type Rule, type Ruleset, nameOf } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { type Place, readTexts } from '../source/read-entries';
import type { Source } from '../source/source';
import type { Versions } from './read-changes';

type Dependencies = Record<string, string>;

/** The packages that a change removes, and those to which it gives another version. `@types/a` counts as `a`. */
export async function changedPackages(
  place: Place,
  { base, head, differing }: Versions,
): Promise<{ removed: string[]; all: string[] }> {
  const manifests = [...differing].filter((path) => nameOf(path) === 'package.json');
  const declaredIn = async ({ entries }: Source): Promise<Dependencies> => {
    const texts = await readTexts(
      place,
      manifests.flatMap((path) => entries.get(path) ?? []),
    );
    const lists = [...texts.values()].flatMap((text) => {
      const { dependencies, devDependencies } = (parse(text) ?? {}) as Record<
        string,
        Dependencies | undefined
      >;
      return Object.entries({ ...dependencies, ...devDependencies });
    });
    return Object.fromEntries(lists.filter(([, version]) => !/^(workspace:|\*$)/.test(version)));
  };
  const [before, after] = [await declaredIn(base), await declaredIn(head)];
  const named = (names: string[]): string[] =>
    names.map((name) => name.replace(/^@types\/(.+)__/, '@$1/').replace('@types/', ''));
  const all = Object.keys(before).filter((name) => before[name] !== after[name]);
  return { removed: named(all.filter((name) => !(name in after))), all: named(all) };
}

/**
 * The base is judged with today's packages. So in a file that imports one which the change removes, or for the compiler
 * updates, a finding may be one that the base never had.
 */
export function doubtByPackages(
  ruleset: Ruleset,
  files: ChangedFile[],
  packages: { removed: string[]; all: string[] },
): Set<Match> {
  const doubtful = new Set<Match>();
  const namesFor = (rule?: Rule): string[] =>
    rule?.tool?.name === 'typescript'
      ? packages.all
      : rule?.source === 'eslint' || rule?.tool?.name === 'eslint'
        ? packages.removed
        : [];
  for (const { before } of packages.all.length > 0 ? files : []) {
    if (!before) continue;
    const quoted =
      before.content.match(/(?<=(?:from|import|require)\s*\(?\s*['"])(?:@[^/'"]+\/)?[^/'"]+/g) ?? [];
    const imported = new Set(quoted);
    for (const match of before.matches)
      if (namesFor(ruleset.reportedRule(before.path, match.rule)).some((name) => imported.has(name)))
        doubtful.add(match);
  }
  return doubtful;
}
