import { toList } from '../collections';
import { DebtError } from '../errors';
import { type RuleFix, fixProblem, toRuleFix } from '../fix/rule-fix';
import { DEBT_GLOBS, type GlobDialect, type PathTest } from '../globs';
import type { MatchESLintRule, MatchRule } from '../match/helper-types';
import { DECLARED_KEYS, type Finder, findersOf, goTogether } from '../match/matchers';
import type { RuleInfo } from '../results';
import type { ESLintRuleConfig, RuleConfig } from './rule-schemas';
import type { ToolConfig, ToolRuleConfig } from './tool-schemas';
import { JOB_MATCHERS, type JobKind, jobKindOf } from './job-kinds';
import { toDay } from './values';

/** Where a policy rule runs from: paths from the workspace root. */
export interface PolicyOrigin {
  file: string;
  root: string;
}

export type RuleFields = RuleConfig & ESLintRuleConfig & ToolRuleConfig & { policy?: PolicyOrigin };

/** A rule's fields as the configs so far have set them. */
export interface RuleDraft {
  fields: RuleFields;
  isAdoption: boolean;
  /** The config files that defined and then changed it. */
  origins: string[];
  /** Where it was first defined, as `file: fileRules[2]`. */
  place: string;
  /** The folder of the config that defined it, and of those that last set these fields. */
  folders: { home: string; include: string; exclude: string; budget: string; tool: string; fix: string };
  /** That of the config that last set its `include`. */
  globs?: GlobDialect;
}

export interface Rule {
  info: RuleInfo;
  draft: RuleDraft;
  id: string;
  isAdoption: boolean;
  /** The kind of job that runs it, if its findings may depend on more than its file's text. */
  jobKind?: JobKind;
  /** It has no matcher: each file that `include` names is a finding. */
  isPathOnly: boolean;
  startTrackingDate?: string;
  includes: PathTest;
  excludes: PathTest;
  /** One for each matcher that the config gives as data. */
  finders: Finder[];
  fix?: RuleFix;
  matchRule?: MatchRule;
  matchESLintRule?: MatchESLintRule;
  policy?: PolicyOrigin;
  tool?: ToolConfig;
}

export const isBlocker = (rule?: Rule): boolean => rule?.info.severity === 'blocker';

const MATCHERS = [...DECLARED_KEYS, 'matchRule', ...JOB_MATCHERS] as const;

const hasMatcher = (fields: RuleFields): boolean => MATCHERS.some((key) => fields[key] !== undefined);

/** Applies a config's entry to the earlier one of the same id. A new matcher replaces the old one. */
export function redraft(
  earlier: RuleDraft | undefined,
  entry: RuleFields,
  at: {
    file: string;
    folder: string;
    place: string;
    isAdoption: boolean;
    needsTool?: boolean;
    globs?: GlobDialect;
  },
): RuleDraft {
  const kept = { ...earlier?.fields };
  const matchers = MATCHERS.filter((key) => entry[key] !== undefined);
  for (const key of [...MATCHERS, 'examples', 'fix'] as const)
    if (!matchers.every((matcher) => goTogether(matcher, key))) delete kept[key];
  const given = Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined));
  const folderOf = (key: 'include' | 'exclude' | 'budget' | 'tool' | 'fix'): string =>
    key in given || !earlier ? at.folder : earlier.folders[key];
  if (earlier && earlier.isAdoption !== at.isAdoption) {
    throw new DebtError(
      `${at.place} (${entry.id}): a debt rule and an adoption rule share this id; see ${earlier.place}. Rename one of them.`,
    );
  }
  // Without a tool, its `include` would make it a rule that counts files.
  if (at.needsTool && !(entry.tool ?? kept.tool))
    throw new DebtError(`${at.place} (${entry.id}): needs a "tool". No earlier config gives this id one.`);
  return {
    fields: { ...kept, ...given, id: entry.id },
    isAdoption: at.isAdoption,
    origins: [...(earlier?.origins ?? []), at.file],
    place: earlier?.place ?? at.place,
    folders: {
      home: earlier?.folders.home ?? at.folder,
      include: folderOf('include'),
      exclude: folderOf('exclude'),
      budget: folderOf('budget'),
      tool: folderOf('tool'),
      fix: folderOf('fix'),
    },
    globs: 'include' in given || !earlier ? at.globs : earlier.globs,
  };
}

/** What a rule lacks to be complete, if anything. */
export function missingPart({ fields, isAdoption }: RuleDraft): string | undefined {
  if (!hasMatcher(fields) && fields.include === undefined) {
    return `needs "include" or a matcher (${DECLARED_KEYS.join(', ')}, matchRule)`;
  }
  if (fields.from !== undefined && fields.pattern === undefined)
    return '"from" needs a "pattern". To count every use of a package, write "uses"';
  const problem = fixProblem(fields);
  if (problem) return `fix: ${problem}`;
  if (isAdoption) return undefined;
  if (fields.title === undefined) return 'needs a "title"';
  return fields.debtScore === undefined && fields.severity !== 'blocker' ? 'needs a "debtScore"' : undefined;
}

export function finishRule(draft: RuleDraft): Rule {
  const { fields, folders, isAdoption, globs = DEBT_GLOBS } = draft;
  const { id, description, howTo, budget, deadline, startTrackingDate, include, exclude, maxLines } = fields;
  return {
    info: {
      id,
      title: fields.title ?? id,
      // No finding of a blocker may exist, so there is nothing to weigh.
      debtScore: isAdoption || fields.severity === 'blocker' ? 0 : (fields.debtScore ?? 0),
      severity: fields.severity ?? 'warning',
      tags: toList(fields.tags),
      ...(description !== undefined && { description }),
      ...(howTo !== undefined && { howTo }),
      ...(budget !== undefined && { budget }),
      ...(deadline !== undefined && { deadline: toDay(deadline) }),
      ...(maxLines !== undefined && { maxLines }),
      ...(fields.amount !== undefined && fields.tool !== undefined && { isAmount: true }),
    },
    draft,
    id,
    isAdoption,
    jobKind: jobKindOf(fields),
    isPathOnly: !hasMatcher(fields),
    startTrackingDate: startTrackingDate && toDay(startTrackingDate),
    includes: include === undefined ? () => true : globs.include(toList(include), folders.include),
    excludes: exclude === undefined ? () => false : globs.exclude(toList(exclude), folders.exclude),
    finders: findersOf(fields),
    fix: toRuleFix(fields),
    matchRule: fields.matchRule,
    matchESLintRule: fields.matchESLintRule,
    policy: fields.policy,
    tool: typeof fields.tool === 'string' ? { name: fields.tool } : fields.tool,
  };
}
