import {
  type Compare,
  DebtError,
  type Finding,
  type Match,
  byPosition,
  groupBy,
  toFinding,
} from '@nx-debt/core';
import { changeBetween } from '../compare/change-sources';
import { compare } from '../compare/compare';
import { findEdits } from '../compare/edited-settings';
import { listSides } from '../compare/list-sides';
import type { WorkTree } from '../git/work-tree';
import type { CompareOptions } from '../options';
import { scan } from '../scan/scan';
import { treeRules } from '../tools/job-kinds';
import { findReaders } from '../workspace/find-readers';
import { type Workspace, hasTreeRules, withoutTreeRules } from '../workspace/workspace';
import type { Review, ReviewOptions, ReviewedFinding, TreeReview } from './analyzer';
import { Drafts, type Texts, pathIn } from './drafts';
import { FailedFiles, type MaybeBase } from './failed-files';
import { type JudgedHalf, judgeDraft, judgeSaved } from './judge-draft';

/** What the gate needs of a tree review, kept out of the public type. */
const parts = new WeakMap<TreeReview, JudgedHalf>();

const placeOf = ({ rule, line, column, endLine, endColumn, message }: Finding): string =>
  JSON.stringify([rule, line, column, endLine, endColumn, message]);

/** A new finding has the count and the score that `compare` gives it: of a size limit, only the growth is new. */
function label(
  { ruleset }: Workspace,
  matchesByPath: Iterable<[string, Match[]]>,
  part?: JudgedHalf,
): Map<string, ReviewedFinding[]> {
  const addedAt = groupBy(part?.lists.added ?? [], (it) => it.path + placeOf(it));
  const labelled = (path: string, match: Match): ReviewedFinding | never[] => {
    const rule = match.ignored ? undefined : ruleset.reportedRule(path, match.rule);
    if (!rule) return [];
    const finding = { ...toFinding(match, rule), info: rule.info };
    const added = addedAt.get(path + placeOf(finding))?.pop();
    if (!added) return { ...finding, isNew: false };
    return { ...finding, count: added.count, score: added.score, project: added.project, isNew: true };
  };
  return new Map(
    [...matchesByPath].map(([path, matches]) => [
      path,
      matches.flatMap((match) => labelled(path, match)).sort(byPosition),
    ]),
  );
}

function newlyHidden({ ruleset }: Workspace, part?: JudgedHalf): Map<string, ReviewedFinding[]> {
  const rules = (part?.settings.rulesets ?? []).flatMap((it) => it.rules);
  const findings = (part?.lists.hidden ?? []).flatMap((finding) => {
    if (!finding.isNew || finding.hasReason) return [];
    const rule =
      ruleset.reportedRule(finding.path, finding.rule) ?? rules.find(({ id }) => id === finding.rule);
    return rule ? { ...finding, info: rule.info } : [];
  });
  return groupBy(findings, ({ path }) => path);
}

/** The findings of the file rules at some paths. `workspace` has the unsaved texts. */
async function reviewFiles(
  workspace: Workspace,
  base: MaybeBase,
  paths: string[],
  tree?: TreeReview,
): Promise<Omit<Review, 'failures'>> {
  const { ruleset, workTree } = workspace;
  const entries = paths.flatMap((path) => workTree.entries.get(path) ?? []);
  const unsaved = entries.flatMap(({ path, bytes }) => (bytes ? path : []));
  const draft =
    base instanceof DebtError
      ? undefined
      : await judgeDraft(workspace, base, unsaved, tree && parts.get(tree));
  const { results } = await scan(
    workspace,
    entries.filter(({ path }) => ruleset.covers(path)),
  );
  const matches = [...results].map(([{ path }, { matches }]): [string, Match[]] => [path, matches]);
  const review = {
    findings: label(workspace, matches, draft),
    hidden: newlyHidden(workspace, draft),
    hasTreeRules: hasTreeRules(ruleset),
  };
  if (base instanceof DebtError) return { ...review, editsConfig: false, noBase: base.message };
  return {
    ...review,
    editsConfig: base.edits.length > 0,
    base: { ...base.sides.base },
    delta: draft?.delta ?? 0,
    gate: draft?.gate,
  };
}

/** Judges the texts that an editor has open. It remembers the base, so that judging a keystroke starts no git process. */
export class Reviewer {
  readonly #drafts = new Drafts();
  readonly #failed = new FailedFiles();
  #asked?: { listing: WorkTree; question: string; base: Promise<MaybeBase> };

  async review(workspace: Workspace, texts: Texts, options: ReviewOptions): Promise<Review> {
    const paths = Object.keys(texts).map((file) => pathIn(workspace, file));
    return this.#failed.reviewWithout(
      await this.#drafts.apply(workspace, texts),
      await this.#base(workspace, options),
      (rest, base) => reviewFiles(rest, base, paths, options.tree),
    );
  }

  /** The findings of the tree rules in the saved files. */
  async reviewTree(workspace: Workspace, options: ReviewOptions): Promise<TreeReview> {
    const base = await this.#base(workspace, options);
    const part = base instanceof DebtError ? undefined : await judgeSaved(workspace, base);
    if (!part) await findReaders(workspace, workspace.workTree, () => true);
    const after = part?.table.today.tree.after ?? (await workspace.treeMatches(workspace.workTree));
    const review = {
      findings: label(workspace, after, part),
      hidden: newlyHidden(workspace, part),
      delta: part?.delta ?? 0,
    };
    if (part) parts.set(review, part);
    return review;
  }

  /** A whole compare, as it would be with the texts saved. */
  async compare(saved: Workspace, texts: Texts, options: CompareOptions): Promise<Compare> {
    if (options.staged || options.head !== undefined)
      throw new DebtError('Unsaved texts belong to the work tree. Leave out staged and head.');
    if (treeRules(saved.ruleset).some(({ matchESLintRule }) => !matchESLintRule))
      throw new DebtError(
        'This config has rules that read saved files, such as tool rules or policies. To judge unsaved texts without them, call review.',
      );
    return compare(await this.#drafts.apply(saved, texts), options);
  }

  /** Git is asked again with each new listing. */
  #base(workspace: Workspace, { revision }: ReviewOptions): Promise<MaybeBase> {
    const { workTree: listing, identity } = workspace;
    const question = JSON.stringify([identity, revision]);
    const find = async (): Promise<MaybeBase> => {
      try {
        const { sides, acceptLines, base, head } = await listSides(workspace, { revision });
        const sources = changeBetween(workspace, base, head);
        return { sides, acceptLines, sources, edits: await findEdits(withoutTreeRules(workspace), sources) };
      } catch (error) {
        if (error instanceof DebtError) return error;
        throw error;
      }
    };
    if (this.#asked?.listing !== listing || this.#asked.question !== question)
      this.#asked = { listing, question, base: find() };
    return this.#asked.base;
  }
}
