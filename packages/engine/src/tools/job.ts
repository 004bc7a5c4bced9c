import type { JobKind, Match, PathTest, Reach, Rule, Ruleset, Scope, ToolConfig } from '@nx-debt/core';
import type { Cache } from '../cache';
import type { OtherFiles } from '../checkout/other-files';
import type { Checkout, Harm, Overrides, Tree } from '../checkout/tree';
import type { ConfigFiles } from '../config/config-files';
import type { SerializedRules } from '../config/serialized-rules';
import type { Repository } from '../git/repository';
import type { Source } from '../git/source';
import type { WorkTree } from '../git/work-tree';
import type { Embedder } from '../options';
import type { View } from '../projects/reach/view';
import type { Pool } from '../scan/pool';
import type { Activity } from './activity';
import type { PartCache } from './part-cache';

/** The files from which tools take their settings, whichever revision they judge. */
export interface SettingsSource {
  source: Source;
  /** A folder that holds them: the workspace root, or a temporary copy. */
  folder: string;
  /** They are those of a change's base, which are there to find what the change hides. */
  isBase?: boolean;
}

/** The workspace as it is today, whichever revision is being judged. */
export interface JobContext {
  root: string;
  settingsFrom: SettingsSource;
  /** The links of that source, and its files outside the workspace and in submodules. */
  settingsOthers: OtherFiles;
  othersOf(this: void, source: Source): Promise<OtherFiles>;
  isNx: boolean;
  /** Nx has just saved its project graph of the work tree. */
  hasNxGraph: boolean;
  repository?: Repository;
  workTree: WorkTree;
  ruleset: Ruleset;
  serialized: SerializedRules;
  files: ConfigFiles;
  rulesHash(this: void, scope: Scope): string;
  /** For what is cheap to work out again. What takes a tool goes into `parts`, which shards carry. */
  cache: Cache;
  parts: PartCache;
  /** Whether copies, and a tool's own state, may be kept for later runs. */
  keepsState: boolean;
  pool: Pool;
  /** The file of the policy package, which the engine may not import. */
  policyModule: string;
  host: Pick<Embedder, 'onStatus' | 'onExplain'>;
  activity: Activity;
  signal?: AbortSignal;
  /** Takes what is to be removed when the call ends. */
  onClose(this: void, remove: () => void): void;
}

/** The smallest piece of a job that can be run and cached by itself. */
export interface Part {
  /** A file, a tsconfig, or a folder with a closing slash. It belongs to the project of this path. */
  path: string;
  /** The file that it has findings in, or a test of those that it can have them in. */
  covers: string | PathTest;
  reach: Reach;
  /** Stands for all that its result depends on, and names no side and no machine. Without one, it always runs. */
  key?: string;
  /** What it can see beside its own file and the tool's settings. */
  view?: View;
  /** Installed packages and generated files can alter its result. */
  seesPackages?: boolean;
  /** It runs code that is not known, which may write, and may read more than its key says. */
  harm?: Harm;
  /** The tool's checks that are on for it, and that a preset's rule repeats. */
  checks?: string[];
}

/** What one start of a tool found, in the order of its parts. Each result must be JSON. */
export interface Ran<Result> {
  results: Result[];
  /** The run used something that the parts' keys do not cover. */
  isUncacheable?: boolean;
}

/** How much of a tree a tool judged. */
export interface Coverage<Paths = Set<string>> {
  /** All the files that it looked at, if it says. */
  judged?: Paths;
  /** Those that it could not parse, or gave up on. */
  unjudged: Paths;
  /** The sets of checks that it put a file through, each as a text, if it says. */
  checksAt?(this: void, path: string): string[];
  exitCode?: number;
}

export interface Findings {
  matches: [path: string, matches: Match[]][];
  warnings: string[];
  coverage?: Coverage<string[]> & { rules: string[] };
  /** Why the matches cannot be trusted, although the tool went on to its end. */
  trouble?: string;
  /** The tool's messages about imports that it could not resolve, whether or not a rule counts them. */
  unresolved?: string[];
  /** In a change: the settings files that the tool saw with the other side's text. */
  swapped?: string[];
}

/** A file of settings. */
export interface Setting {
  /** The folder that it holds for. */
  folder: string;
  /** The part of its text that counts, if that is not all of it. */
  partOf?(text: string): string;
}

export interface EditedSetting extends Setting {
  path: string;
  /** The ids of the rules whose tool it is for. */
  toolRules: string[];
}

/** The rules that share one run of a tool. */
export interface ToolGroup {
  tool: ToolConfig;
  rules: Set<Rule>;
  /** The folder of the config that names the tool, and that config's limit on a run. */
  folder: string;
  timeoutMs: number;
  /** The same for the same tool and folder. Undefined if a rule has `cache: false`. */
  key?: string;
}

/** What runs some rules that may read more than one file, such as those of one tool. */
export interface Job<P extends Part = Part, Result = unknown> {
  /** The name of its program, for messages. */
  name: string;
  /** For a job of `toolRules`: its tool and its rules. */
  group?: ToolGroup;
  /** The files that hold its rule settings, from the root. */
  settings?: string[];
  /** Undefined unless a file at this path holds some of its settings. */
  settingAt?(path: string): Setting | undefined;
  /** The same for a link, or a file outside the workspace or in a submodule. */
  otherSettingAt?(path: string, isLink: boolean): Setting | undefined;
  /** Each part is a file, and sees no other. */
  isPerFile?: boolean;
  /** No part sees the text of a Markdown file other than its own. */
  skipsMarkdown?: boolean;
  /** How its tree differs from a revision, such as by today's settings. */
  overrides?(source: Source): Promise<Overrides>;
  /** It judges no file, since most parts are never run. A job that `isPerFile` need give `only` some. */
  parts(tree: Tree, only?: Set<string>): Promise<P[]>;
  /** Splits parts by the starts of the tool that they take. */
  batches(parts: P[], tree: Tree): P[][];
  run(checkout: Checkout, batch: P[]): Promise<Ran<Result>>;
  /** Applies the rules to what the tool found. */
  score(tree: Tree, results: [P, Result][]): Promise<Findings>;
}

/** Makes the jobs of one kind. There is at least one rule. */
export type JobMaker = (rules: Rule[], context: JobContext) => Job[];

export interface TreeRequest {
  /** Only the findings at these paths are needed. In a change, only those that differ between its sides. */
  wanted?: PathTest;
  /** Only the rules of this kind. */
  kind?: JobKind;
  /** Only the jobs that have one of these rules. */
  rules?: string[];
  /** A rule that cannot judge the revision truly is listed under `failures`, and does not end the call. */
  mayLeaveGaps?: boolean;
  /** The base of a change, and the paths that the change touches. */
  base?: {
    source: Source;
    differing: Set<string>;
    /** The folders in which the change edits a rule's settings. All findings there are needed. */
    editedFolders?(this: void, rule: string): string[];
    /** Whether the change accepts a rule's debt, and so may go on without the true base. */
    isAccepted?(this: void, rule: string): boolean;
    /** The verdict depends on what the change fixes, so the base gets its own packages even if the head is clean. */
    needsCredit?: boolean;
  };
}

/** The matches of all tree rules, by path. */
export interface TreeResult extends Map<string, Match[]> {
  /** Undefined for a rule that runs no tool. */
  coverageOf?(rule: string): Coverage | undefined;
  /** The files that any tool could not judge. */
  unjudged?: Set<string>;
  /** By path, the rules whose tool saw that file with the other side's text, since it holds the tool's settings. */
  swapped?: Map<string, string[]>;
  /** Under the base's settings, or with `mayLeaveGaps`: the rules whose tool could not run, and why. */
  failures?: { rules: string[]; message: string }[];
  /** The rules whose findings in the base are left out, since only its own packages could tell if they are true. */
  uncredited?: string[];
  /** Those of the request's base. */
  before?: TreeResult;
}
