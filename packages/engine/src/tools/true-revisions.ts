// A revision under today's packages and generated files is not that revision if it differs in what makes them.
// This runs a job on the true one where a result depends on that, and says so where it cannot.
import { join, posix } from 'node:path';
import { type PathTest, familyOf, nameOf, someOf, toList } from '@nx-debt/core';
import { foldersAbove } from '../checkout/installed-packages';
import { isLockfile } from '../checkout/lockfiles';
import type { Trees } from '../checkout/trees';
import { isFile } from '../files';
import type { Source } from '../git/source';
import { markDoubtful } from './doubt';
import type { Findings, JobContext, TreeRequest } from './job';
import type { ListedJob } from './job-kinds';
import { type Generated, findGenerated } from './packages/generated-files';
import {
  InstallError,
  type Needed,
  UntrueRevision,
  differingFiles,
  neededPackages,
} from './packages/own-packages';
import { type PartRunner, type Plan, type Side, coveredBy, coversAny } from './part-runner';
import {
  type Both,
  type ChangeRequest,
  type JobRun,
  runChange,
  wantedPaths,
  withoutBlockers,
} from './run-change';

type ChangeBase = NonNullable<TreeRequest['base']>;

export const usesPackages = (path: string): boolean =>
  familyOf(path) === 'script' || nameOf(path) === 'package.json';

/** Returns whether a finding at a path can depend on packages. A command's file shows which language it judges. */
function packageTest({ job, parts }: Plan): PathTest {
  const isCovered = coveredBy(parts.filter(({ seesPackages }) => seesPackages));
  return (path) => isCovered(path) && (!job.group?.tool.command || usesPackages(path));
}

/** Throws if a finding can see a generated file that may be another revision's. */
function assertNotGenerated(
  { job, rules }: ListedJob,
  plan: Plan,
  found: Findings,
  generated: Generated[],
): void {
  const dependsOnPackages = packageTest(plan);
  const seen = generated.find(({ seenBy }) =>
    found.matches.some(([path]) => seenBy.has(path) && dependsOnPackages(path)),
  );
  if (!seen) return;
  const glob = posix.relative(`/${job.group?.folder ?? ''}`, `/${seen.source}`);
  throw new UntrueRevision(
    [
      `${rules.join(', ')} cannot judge ${plan.name}: findings there can depend on ${seen.path}, which git ignores and which may be generated from ${seen.source}. That file differs, and only today's ${nameOf(seen.path)} is at hand. Add to the rule's "tool":`,
      `  prepare: ['sh', '-c', '<install> && <generate>'],`,
      `  prepareWhen: [${JSON.stringify(glob).replaceAll('"', "'")}],`,
      `List every file that the generator reads. If nothing that the tool reads is generated from tracked files, add \`prepareWhen: []\` alone.`,
    ].join('\n'),
  );
}

/** Throws if a finding can depend on packages that Yarn finds only from the work tree. */
function assertNotPnp(context: JobContext, { job, rules }: ListedJob, plan: Plan, found: Findings[]): void {
  const isPnp = ['', ...foldersAbove(context)].some((it) => isFile(join(context.root, it, '.pnp.cjs')));
  if (!isPnp || !job.group) return;
  const paths = found.flatMap(({ matches }) => matches.map(([path]) => path));
  if (job.group.tool.command ? paths.some(packageTest(plan)) : plan.parts.some((it) => it.seesPackages))
    throw new UntrueRevision(
      `${rules.join(', ')} cannot judge ${plan.name}: its findings can depend on packages, and under Yarn's Plug'n'Play a copy of a revision has none. Set \`nodeLinker: node-modules\` in .yarnrc.yml, and install again.`,
    );
}

export class TrueRevisions {
  readonly #context: JobContext;
  readonly #trees: Trees;
  readonly #runner: PartRunner;

  constructor(context: JobContext, trees: Trees, runner: PartRunner) {
    this.#context = context;
    this.#trees = trees;
    this.#runner = runner;
  }

  /** A job's findings in one source. */
  async runSource(
    listed: ListedJob,
    source: Source,
    { wanted, mayLeaveGaps }: TreeRequest,
  ): Promise<Findings> {
    const { job } = listed;
    const name = source.isWorkTree ? 'the work tree' : 'another revision';
    const side = await this.#withPackages(listed, { source, name });
    const plan = await this.#runner.plan(job, side);
    const found = await this.#score(plan, wanted && wantedPaths([source], wanted));
    if (!source.isWorkTree) assertNotPnp(this.#context, listed, plan, [found]);
    if (mayLeaveGaps && job.group && job.group.tool.prepareWhen === undefined && !side.packages?.isPrepared) {
      const edited = await differingFiles(
        this.#trees.of(source, 'head'),
        this.#trees.of(this.#context.workTree, 'head'),
      );
      if (plan.parts.some(({ seesPackages }) => seesPackages))
        assertNotGenerated(listed, plan, found, await findGenerated(this.#context, plan, edited));
    }
    return found;
  }

  /** A job's findings on both sides of a change. */
  async runChange(listed: ListedJob, source: Source, base: ChangeBase, wanted?: PathTest): Promise<JobRun> {
    const { job, rules } = listed;
    const head = await this.#withPackages(listed, { source, name: 'the change' });
    const baseSide: Side = { source: base.source, name: 'the base', isBase: true };
    const needed = await neededPackages(this.#context, this.#trees, job, baseSide);
    const isSame = needed?.key === head.packages?.key;
    const mayGoOn = rules.some((id) => base.isAccepted?.(id));
    const hasSameRest = !!job.skipsMarkdown && isSame && (await this.#hasSameRest(base.source, source));
    // A job that sees single files is never given other packages.
    const altersPackages = job.isPerFile ? [...base.differing].some(isLockfile) : !isSame;
    const runWith = (packages?: Needed): Promise<JobRun> =>
      this.#runSides(
        listed,
        { base: { ...baseSide, packages }, head },
        { ...base, wanted, hasSameRest, altersPackages },
        mayGoOn,
      );
    if (isSame || listed.blockers === 'all') return runWith(head.packages);

    const runInDoubt = async (why: string): Promise<JobRun> => {
      const ran = await runWith(head.packages);
      const causes = someOf([...new Set([needed, head.packages].flatMap((it) => it?.causes ?? []))]);
      markDoubtful(ran.before, packageTest(ran.plans.base));
      if (ran.plans.base.parts.some(({ seesPackages }) => seesPackages))
        ran.before.warnings.push(
          `The change alters packages (${causes}), but ${rules.join(', ')} judged both sides with the same. What the packages break is not seen, and no fix that they might explain counts. ${why}`,
        );
      return ran;
    };
    if (job.group?.tool.prepare === false)
      return runInDoubt('Remove `prepare: false` to give the base its own.');

    const hasFinding = await this.#hasFindingToExcuse(listed, head, base.differing, wanted);
    if (!hasFinding && !base.needsCredit) {
      const ran = await runWith(head.packages);
      const mayBeUntrue = packageTest(ran.plans.base);
      const matches = ran.before.matches.filter(([path]) => !mayBeUntrue(path));
      return {
        ...ran,
        before: { ...ran.before, matches },
        isUncredited: matches.length < ran.before.matches.length,
      };
    }
    try {
      return await runWith(needed);
    } catch (error) {
      if (!(error instanceof InstallError)) throw error;
      if (mayGoOn || !hasFinding) return runInDoubt(error.message);
      const remedy = job.group ? 'Give the rule\'s "tool" a `prepare` command that works, or go' : 'Go';
      throw new UntrueRevision(
        `${error.message}\n${remedy} on without the base's packages by "Debt-Accept: ${rules[0]} -- reason" in a commit's message.`,
      );
    }
  }

  /** Refuses if a finding of the base may come from a generated file of the head. On the user's word, it only doubts it. */
  async #runSides(
    listed: ListedJob,
    sides: Both<Side & { packages?: Needed }>,
    request: ChangeRequest,
    mayGoOn: boolean,
  ): Promise<JobRun> {
    const { group } = listed.job;
    let ran = await runChange(this.#context, this.#runner, listed, sides, request);
    assertNotPnp(this.#context, listed, ran.plans.base, [ran.before, ran.after]);
    const { parts } = ran.plans.base;
    const isSettled = sides.base.packages?.isPrepared || toList(group?.tool.prepareWhen).length > 0;
    if (isSettled || !parts.some(({ seesPackages }) => seesPackages)) return ran;
    const generated = await findGenerated(this.#context, ran.plans.base, [...request.differing]);
    const seers = new Set(generated.flatMap(({ seenBy }) => [...seenBy]));
    const mayRefuse = group !== undefined && group.tool.prepareWhen === undefined && !mayGoOn;
    if (seers.size > 0 && (mayRefuse || listed.blockers))
      ran = await runChange(this.#context, this.#runner, listed, sides, { ...request, alsoNeeded: seers });
    if (mayRefuse) assertNotGenerated(listed, ran.plans.base, ran.before, generated);
    markDoubtful(ran.before, (path) => seers.has(path));
    return ran;
  }

  async #withPackages({ job }: ListedJob, side: Side): Promise<Side & { packages?: Needed }> {
    const isWanted = job.group?.tool.prepare !== false;
    return {
      ...side,
      packages: isWanted ? await neededPackages(this.#context, this.#trees, job, side) : undefined,
    };
  }

  async #score(plan: Plan, paths?: Set<string>, parts = plan.parts): Promise<Findings> {
    const wanted = paths ? parts.filter((part) => coversAny(part, paths)) : parts;
    return plan.job.score(plan.tree, [...(await this.#runner.results(plan, wanted))]);
  }

  /** Without one, the base's own packages could only show what the change fixes. */
  async #hasFindingToExcuse(
    { job, blockers }: ListedJob,
    head: Side,
    differing: Set<string>,
    wanted?: PathTest,
  ): Promise<boolean> {
    const plan = await this.#runner.plan(job, head);
    const paths = wanted && wantedPaths([head.source], (path) => differing.has(path) || wanted(path));
    const found = await this.#score(
      plan,
      paths,
      plan.parts.filter(({ seesPackages }) => seesPackages),
    );
    const excusable = withoutBlockers(this.#context, found, () => !!blockers);
    return excusable.map(([path]) => path).some(packageTest(plan));
  }

  async #hasSameRest(...sources: Source[]): Promise<boolean> {
    const describe = async (source: Source): Promise<string> => {
      const { files, links } = await this.#trees.othersOf(source);
      return JSON.stringify([
        [...links],
        [...files.values()].map(({ path, blob, bytes }) => [path, blob, bytes?.length]),
      ]);
    };
    return new Set(await Promise.all(sources.map(describe))).size === 1;
  }
}
