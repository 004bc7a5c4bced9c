import { join } from 'node:path';
import { TOOLS, type Tool, familyOf, including, nameOf, toList } from '@nx-debt/core';
import { readText } from '../../files';
import type { Source } from '../../git/source';
import type { Trees } from '../../checkout/trees';
import type { Findings, Job, JobContext } from '../job';
import { coveredFiles } from '../programs/tool-groups';
import { type PackageChange, changedPackages, differingFiles } from './changed-packages';
import { preparationOf } from './preparation';

type Pair<T> = [base: T, head: T];

export const usesPackages = (path: string): boolean =>
  familyOf(path) === 'script' || nameOf(path) === 'package.json';

/** A revision under today's packages is not that revision if a change alters them. This makes the true one, or says what is in doubt. */
export class PackageJudge {
  readonly #context: JobContext;
  readonly #trees: Trees;
  readonly #sides: Pair<Source>;
  #change?: Promise<PackageChange>;

  constructor(context: JobContext, trees: Trees, sides: Pair<Source>) {
    this.#context = context;
    this.#trees = trees;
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

  /** The changed packages that could alter a job's findings, if it has judged both sides with today's. */
  async unpreparedFor(job: Job, sides: Findings[]): Promise<string[]> {
    return job.group?.tool.prepare || !this.#maySeePackages(job, sides) ? [] : (await this.#changed()).names;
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
    const texts = settings.map((path) => readText(join(this.#context.settingsFrom.folder, path)) ?? '');
    return [...args, ...texts].some((text) => seesPackages.test(text));
  }
}
