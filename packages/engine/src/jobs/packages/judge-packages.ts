import { join } from 'node:path';
import { type PathTest, TOOLS, type Tool, familyOf, including, nameOf, toList } from '@nx-debt/core';
import { readText } from '../../files';
import { someOf } from '../../some-of';
import type { Source } from '../../source/source';
import type { Trees } from '../../tree/trees';
import type { Findings, Job, JobContext, Part } from '../job';
import type { PartRunner } from '../part-runner';
import { coveredFiles } from '../tools/tool-groups';
import { type PackageChange, changedPackages, differingFiles } from './changed-packages';
import { preparationOf } from './preparation';

type Pair<T> = [base: T, head: T];

const usesPackages = (path: string): boolean =>
  familyOf(path) === 'script' || nameOf(path) === 'package.json';

/** A revision under today's packages is not that revision if a change alters them. This makes the true one, or says what is in doubt. */
export class PackageJudge {
  readonly #context: JobContext;
  readonly #trees: Trees;
  readonly #runner: PartRunner;
  readonly #sides: Pair<Source>;
  #change?: Promise<PackageChange>;

  constructor(context: JobContext, trees: Trees, runner: PartRunner, sides: Pair<Source>) {
    this.#context = context;
    this.#trees = trees;
    this.#runner = runner;
    this.#sides = sides;
  }

  /** The sides on which a job is to run. Where the change calls for its `prepare`, each that differs so from the work tree is prepared. */
  async sidesFor({ group, settings = [] }: Job): Promise<Pair<Source>> {
    const { prepare, prepareWhen } = group?.tool ?? {};
    if (!group || !prepare) return this.#sides;
    const context = this.#context;
    const isListed = including(toList(prepareWhen), group.folder);
    const differ = async (sides: Pair<Source>): Promise<boolean> => {
      const { names, touchesLockfile } = await (sides === this.#sides
        ? this.#changed()
        : changedPackages(context, sides));
      if (touchesLockfile || names.length > 0) return true;
      return toList(prepareWhen).length > 0 && (await differingFiles(context, sides, isListed)).length > 0;
    };
    if (!(await differ(this.#sides))) return this.#sides;
    const preparation = preparationOf(context, group, prepare, settings);
    const ready = async (side: Source): Promise<Source> =>
      !side.isWorkTree && (this.#sides.includes(context.workTree) || (await differ([side, context.workTree])))
        ? this.#trees.prepared(side, preparation)
        : side;
    return [await ready(this.#sides[0]), await ready(this.#sides[1])];
  }

  /** Without `prepare`: the base's findings, with a warning and with doubt on those that other packages might explain. */
  async withDoubt(job: Job, [before, after]: Pair<Findings>): Promise<Findings> {
    if (job.group?.tool.prepare || !this.#maySeePackages(job, [before, after])) return before;
    const { names } = await this.#changed();
    const sees = names.length > 0 ? await this.#pathsThatSee(job) : undefined;
    if (!sees) return before;
    const rules = [...(job.group?.rules ?? [])].map(({ id }) => id).join(', ') || 'eslintRules';
    const advice = job.group ? ' Set "tool.prepare" to judge the base with its own.' : '';
    const warning = `The change alters packages (${someOf(names)}), but ${rules} judged both sides with today's. What the packages break is not seen, and no fix that they might explain counts.${advice}`;
    return {
      ...before,
      warnings: [...before.warnings, warning],
      doubted: before.matches.flatMap(([path, matches]) => (sees(path) ? matches : [])),
    };
  }

  #changed(): Promise<PackageChange> {
    return (this.#change ??= changedPackages(this.#context, this.#sides));
  }

  #maySeePackages({ group, settings = [] }: Job, sides: Findings[]): boolean {
    if (!group) return true;
    const { name, args = [] } = group.tool;
    if (!name) {
      // A command's findings show which language it judges. If it has none, the files of its rules must tell.
      const found = sides.flatMap(({ matches }) => matches.map(([path]) => path));
      const paths = found.length > 0 ? found : coveredFiles(this.#context, group, this.#sides[1]);
      return paths.some(usesPackages);
    }
    const { seesPackages = true } = TOOLS[name] as Tool;
    if (typeof seesPackages === 'boolean') return seesPackages;
    const texts = settings.map((path) => readText(join(this.#context.root, path)) ?? '');
    return [...args, ...texts].some((text) => seesPackages.test(text));
  }

  /** The base's files whose findings can depend on more than their own text; undefined if there are none. */
  async #pathsThatSee(job: Job): Promise<PathTest | undefined> {
    const plan = await this.#runner.plan(job, this.#sides[0], 'base');
    // Only a run tells the reach of these. It skips those that read one file.
    const untold = plan.parts.filter(({ fileKey }) => fileKey !== undefined);
    await this.#runner.results(plan, untold, () => true);
    const parts: Part[] = untold.length > 0 ? await job.parts(plan.tree) : plan.parts;
    const seeing = new Set(parts.filter(({ reach }) => reach !== 'file').map(({ covers }) => covers));
    const tests = [...seeing].filter((it) => typeof it === 'function');
    const isCommand = job.group?.tool.command !== undefined;
    if (seeing.size === 0) return undefined;
    return (path) =>
      (seeing.has(path) || tests.some((covers) => covers(path))) && (!isCommand || usesPackages(path));
  }
}
