import type { Match, Rule, Ruleset, Scope } from '@nx-debt/core';
import type { Cache } from '../cache/cache';
import type { ConfigFiles } from '../config/config-files';
import type { SerializedRules } from '../config/serialized-rules';
import type { Repository } from '../git/repository';
import type { Source } from '../source/source';
import type { WorkTree } from '../source/work-tree';
import type { Overrides, Tree } from '../tree/tree';

/** The workspace as it is today, whichever revision is being judged. */
export interface Today {
  root: string;
  repository?: Repository;
  workTree: WorkTree;
  ruleset: Ruleset;
  serialized: SerializedRules;
  files: ConfigFiles;
  cache: Cache;
  /** The file of the policy package, which the engine may not import. */
  policyModule: string;
  signal?: AbortSignal;
}

export interface Findings {
  matches: [path: string, matches: Match[]][];
  warnings: string[];
  /** For a tool that says which files it looked at: those, and the ids of its rules. */
  looked?: { rules: string[]; paths: string[] };
  /** A rule used something that no hash covers, so these are not to be cached. */
  isUncacheable?: boolean;
}

/** One run over a tree, such as one policy or one start of a tool. */
export interface Job {
  /** The files that hold its rule settings, from the root. A change to one is reported as a change of the rules. */
  settings?: string[];
  /** How its tree differs from a revision, such as by today's settings. */
  overrides?(source: Source): Promise<Overrides>;
  /** All that its findings depend on beside the tree, the installed packages and the rules. Without it, they are never cached. */
  dependsOn?: string;
  run(tree: Tree): Promise<Findings>;
  /** Whether today's settings can mislead about the base of a change, which `found` was judged by. */
  secondLook?(base: Source, change: { differing: Set<string>; found: Findings }): SecondLook | undefined;
}

/** One more run on the base of a change, with the settings that the base had. */
export interface SecondLook {
  job: Job;
  /** The settings files that the change edits. Their own findings are those of this run. */
  ownFiles: string[];
  /** Files were moved or removed, so the paths in today's settings may not be the base's. */
  hasMoves: boolean;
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

/** The matches of all tree rules, by path. */
export interface TreeResult extends Map<string, Match[]> {
  /** Whether a rule's tool looked at a file; undefined if it does not say. */
  looksAt?(rule: string, path: string): boolean | undefined;
}
