import type { Match, Rule, Ruleset, Scope } from '@nx-debt/core';
import type { Cache } from '../cache/cache';
import type { ConfigFiles } from '../config/config-files';
import type { Recipe } from '../config/recipe';
import type { Repository } from '../git/repository';
import type { WorkTree } from '../source/work-tree';
import type { Tree } from '../tree/tree';

/** The workspace as it is today, whichever revision is being judged. */
export interface Today {
  root: string;
  repository?: Repository;
  workTree: WorkTree;
  ruleset: Ruleset;
  recipe: Recipe;
  files: ConfigFiles;
  cache: Cache;
  /** The file of the policy package, which the engine may not import. */
  policyModule: string;
  signal?: AbortSignal;
}

export interface Findings {
  matches: [path: string, matches: Match[]][];
  warnings: string[];
}

/** One run over a tree, such as one policy or one start of a tool. */
export interface Job {
  /** The files that hold its rule settings, from the root. They are today's in every tree. */
  settings?: string[];
  /** All that its findings depend on beside the tree, the settings and the rules. Without it, they are never cached. */
  dependsOn?: string;
  run(tree: Tree): Promise<Findings>;
}

/** Yields findings from outside a file's own text. A rule belongs to the one that its `source` names. */
export interface RuleSource {
  /** `rules` are its rules that run on trees; there is at least one. */
  jobs(rules: Rule[], today: Today): Job[] | Promise<Job[]>;
  /** For a source whose rules may prove to read only their own file. They are then scanned and cached as file rules. */
  perFile?: {
    /** The absolute paths of the files that a scope's results then depend on. */
    inputs(scope: Scope, place: Pick<Today, 'root' | 'files'>, paths: string[]): string[];
    /** `rulesHash` covers the configs and those inputs. */
    holds(today: Today, rulesHash: string): Promise<boolean>;
  };
}
