import { addTo } from '../collections';
import { type Ruleset, appliesAt } from '../config/ruleset';
import { lineKey } from '../match/lines';
import { extensionOf } from '../paths';
import { type Change, classifyPairs } from './classify-pairs';
import { pairFindings } from './pair-findings';
import { type ChangedFile, type Spot, lineKeysOf } from './spots';

/** Code only moves between files of one language; a line in a snapshot or a doc is a copy. */
export const languageOf = (path: string): string =>
  extensionOf(path).replace(/^\.([cm]?[jt]sx?|vue|svelte)$/, 'script');

/** How many more times each line stands in the file now than before; negative for removed lines. */
function lineBalance({ before, after }: ChangedFile): Map<string, number> {
  const [exact, balance] = [new Map<string, number>(), new Map<string, number>()];
  for (const line of before?.content.split('\n') ?? []) exact.set(line, (exact.get(line) ?? 0) - 1);
  for (const line of after?.content.split('\n') ?? []) exact.set(line, (exact.get(line) ?? 0) + 1);
  for (const [line, change] of exact) if (change !== 0) addTo(balance, lineKey(line), change);
  return balance;
}

/** Returns whether a finding's line left (`sign` -1) or entered (1) a file that its rule does not look at. */
function outOfScopeLines(files: ChangedFile[], ruleset: Ruleset): (spot: Spot, sign: 1 | -1) => boolean {
  const balances = new Map<ChangedFile, Map<string, number>>();
  const pools = new Map<string, Map<string, number>>();
  const claimed = new Set<string>();
  const poolOf = (rule: string, language: string): Map<string, number> => {
    const pool = new Map<string, number>();
    for (const file of files) {
      const paths = [file.before, file.after].flatMap((version) => version?.path ?? []);
      if (paths.some((path) => languageOf(path) !== language || appliesAt(ruleset, rule, path))) continue;
      if (!balances.has(file)) balances.set(file, lineBalance(file));
      for (const [key, change] of balances.get(file) ?? []) if (change !== 0) addTo(pool, key, change);
    }
    return pool;
  };
  return ({ at, match, path }, sign) => {
    if (!at?.key) return false;
    // All the findings of one line move with it.
    const line = `${sign}\0${match.rule}\0${path}\0${match.line}`;
    if (claimed.has(line)) return true;
    const name = `${match.rule}\0${languageOf(path)}`;
    const pool = pools.get(name) ?? poolOf(match.rule, languageOf(path));
    pools.set(name, pool);
    if ((pool.get(at.key) ?? 0) * sign <= 0) return false;
    addTo(pool, at.key, -sign);
    claimed.add(line);
    return true;
  };
}

/** What a change did to each finding. One that stayed, moved or was edited is not listed. */
export function findChanges(files: ChangedFile[], ruleset: Ruleset): Change[] {
  const isOutOfScopeLine = outOfScopeLines(files, ruleset);
  const crossedScope = (spot: Spot, isAdded: boolean): boolean => {
    const other = files[spot.file]?.[isAdded ? 'before' : 'after'];
    if (other?.isSkipped) return true;
    // A tree rule cannot be tried at a file's other path, so the line has to tell.
    const isTreeRule = ruleset
      .rulesIn(ruleset.scopeOf(spot.path), 'tree')
      .some(({ id }) => id === spot.match.rule);
    if (other && isTreeRule && !appliesAt(ruleset, spot.match.rule, other.path)) {
      return !spot.at || lineKeysOf(other.content).includes(spot.at.key);
    }
    return isOutOfScopeLine(spot, isAdded ? -1 : 1);
  };
  return classifyPairs(pairFindings(files)).map((change) => {
    const isAdded = change.outcome === 'added';
    if ((!isAdded && change.outcome !== 'fixed') || !crossedScope(change.spot, isAdded)) return change;
    return { ...change, outcome: isAdded ? 'movedIntoScope' : 'movedOutOfScope' };
  });
}
