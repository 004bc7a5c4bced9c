import {
  type Match,
  type PathTest,
  type Project,
  type Ruleset,
  type WalkRevision,
  addTo,
  adoptionOf,
  ownerNames,
  projectLookup,
  round,
  worstFirst,
} from '@nx-debt/core';
import type { OwnersOf } from '../../workspace/owners';

/** How often each rule matches one file. This is all that a walk keeps of it. */
export type RuleCounts = [rule: string, count: number][];

export function toRuleCounts(matches: Match[]): RuleCounts {
  const counts = new Map<string, number>();
  for (const { rule, count, ignored } of matches) if (!ignored) addTo(counts, rule, count);
  return [...counts];
}

type Scores = Omit<WalkRevision, 'hash' | 'name' | 'subject' | 'date'>;
type Series = 'counts' | 'rules' | 'projects' | 'owners' | 'packages';
type Sums = Record<Series, Map<string, number>>;

const noSums = (): Sums => ({
  counts: new Map(),
  rules: new Map(),
  projects: new Map(),
  owners: new Map(),
  packages: new Map(),
});

/** The scores of one revision, kept up to date file by file. */
export class Totals {
  readonly #ruleset: Ruleset;
  readonly #ownersOf: OwnersOf;
  readonly #packages: [string, PathTest][];
  readonly #isWanted: (project: string) => boolean;
  readonly #tallies = { file: new Map<string, RuleCounts>(), tree: new Map<string, RuleCounts>() };
  #sums = noSums();
  /** The rules that any snapshot has had. */
  #seen?: Set<string>;
  readonly #startDays: string[];
  #projects: Project[] = [];
  #projectOf = projectLookup([]);
  #day = '';

  constructor(
    ruleset: Ruleset,
    ownersOf: OwnersOf,
    packages: [string, PathTest][],
    isWanted: (project: string) => boolean = () => true,
  ) {
    this.#isWanted = isWanted;
    this.#ruleset = ruleset;
    this.#ownersOf = ownersOf;
    this.#packages = packages;
    this.#startDays = [
      ...new Set(
        ruleset.scopes.flatMap(({ rules }) =>
          [...rules.values()].flatMap((rule) => rule.startTrackingDate ?? []),
        ),
      ),
    ];
  }

  /** Which rules are tracked, and which project a file is in, can change for files that did not. */
  moveTo(day: string, projects: Project[]): void {
    const isSame =
      this.#startDays.every((start) => start <= day === start <= this.#day) &&
      JSON.stringify(projects) === JSON.stringify(this.#projects);
    [this.#day, this.#projects] = [day, projects];
    if (isSame) return;
    this.#projectOf = projectLookup(projects);
    this.#sums = this.#sumsOf(() => true);
  }

  set(kind: 'file' | 'tree', path: string, tally: RuleCounts): void {
    const tallies = this.#tallies[kind];
    this.#add(this.#sums, path, tallies.get(path) ?? [], -1);
    this.#add(this.#sums, path, tally, 1);
    if (tally.length > 0) tallies.set(path, tally);
    else tallies.delete(path);
  }

  setTree(tallies: Map<string, RuleCounts>): void {
    for (const path of new Set([...this.#tallies.tree.keys(), ...tallies.keys()]))
      this.set('tree', path, tallies.get(path) ?? []);
  }

  /** The rules among `gaps` get no figure. */
  snapshot(gaps: string[]): Scores {
    const { rules, metrics, scopes } = this.#ruleset;
    const { counts, owners } = this.#sums;
    const scoreIn = (series: Series, name: string): { name: string; score: number } => ({
      name,
      score: this.#sums[series].get(name) ?? 0,
    });
    const isTracked = (id: string): boolean =>
      !gaps.includes(id) &&
      (this.#startDays.length === 0 ||
        !scopes.some((it) => it.rules.has(id)) ||
        scopes.some((it) => it.rules.has(id) && this.#tracks(it.rules.get(id))));
    const tracked = rules.map(({ id }) => id).filter(isTracked);
    const started = this.#start(tracked);
    return {
      score: round([...this.#sums.rules.values()].reduce((total, score) => total + score, 0)),
      rules: tracked.map((id) => ({ id, count: counts.get(id) ?? 0, score: scoreIn('rules', id).score })),
      projects: this.#projects
        .filter(({ name }) => this.#isWanted(name))
        .map(({ name }) => scoreIn('projects', name)),
      owners: worstFirst(owners).filter(({ score }) => score > 0),
      packages: this.#packages.map(([name]) => scoreIn('packages', name)),
      adoption: adoptionOf(
        metrics.filter((it) => [...it.debtRules, ...it.adoptionRules].every(isTracked)),
        counts,
      ),
      ...(started && { started }),
    };
  }

  /** The scores of those rules that the earlier snapshots lack. */
  #start(tracked: string[]): Scores['started'] {
    const seen = (this.#seen ??= new Set(tracked));
    const late = tracked.filter((id) => !seen.has(id));
    if (late.length === 0) return undefined;
    for (const id of late) seen.add(id);
    const { rules, projects, owners, packages } = this.#sumsOf((id) => late.includes(id));
    return {
      rules: worstFirst(rules),
      projects: worstFirst(projects),
      owners: worstFirst(owners),
      packages: worstFirst(packages),
    };
  }

  #sumsOf(isWanted: (rule: string) => boolean): Sums {
    const sums = noSums();
    for (const [path, tally] of [...this.#tallies.file, ...this.#tallies.tree]) {
      const wanted = tally.filter(([id]) => isWanted(id));
      this.#add(sums, path, wanted, 1);
    }
    return sums;
  }

  #tracks(rule: { startTrackingDate?: string } | undefined): boolean {
    return (rule?.startTrackingDate ?? '') <= this.#day;
  }

  #add(sums: Sums, path: string, tally: RuleCounts, sign: 1 | -1): void {
    if (tally.length === 0 || !this.#isWanted(this.#projectOf(path))) return;
    let total = 0;
    for (const [id, count] of tally) {
      if (!this.#tracks(this.#ruleset.scopeOf(path).rules.get(id))) continue;
      const score = sign * round(count * (this.#ruleset.reportedRule(path, id)?.info.debtScore ?? 0));
      addTo(sums.counts, id, sign * count);
      addTo(sums.rules, id, score);
      total += score;
    }
    if (total === 0) return;
    addTo(sums.projects, this.#projectOf(path), total);
    for (const owner of ownerNames(this.#ownersOf(path))) addTo(sums.owners, owner, total);
    for (const [name, includes] of this.#packages) if (includes(path)) addTo(sums.packages, name, total);
  }
}
