import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DebtError, hashText, inFolder, including, toList } from '@nx-debt/core';
import type { Copy } from '../../checkout/copy';
import { walk } from '../../checkout/ignored-files';
import { manifestFolders } from '../../checkout/node-modules';
import type { Harm, OwnPackages, Tree } from '../../checkout/tree';
import type { Trees } from '../../checkout/trees';
import { leadsOut, pathFrom, readText } from '../../files';
import type { Source } from '../../git/source';
import type { Job, JobContext } from '../job';
import { showLine } from '../programs/program';
import type { Side } from '../part-runner';
import { type Tracked, compareInstalls, installedBy } from './installs';
import { assertBuilt, runInstaller, runnerIn } from './run-installer';
import { toolPackageTest } from './tool-packages';

/** A revision cannot be judged as it truly was. */
export class UntrueRevision extends DebtError {}

export class InstallError extends UntrueRevision {}

export interface Needed extends OwnPackages {
  /** The files that call for them. */
  causes: string[];
  /** The tool's `prepare` makes them, and so also the generated files. */
  isPrepared: boolean;
}

/** The files of a tree that differ from another's, among those that pass the test. */
export async function differingFiles(
  a: Tree,
  b: Tree,
  isAmong: (path: string) => boolean = () => true,
): Promise<string[]> {
  const paths = [...new Set([...a.files.keys(), ...b.files.keys()])].filter(
    (it) => a.files.get(it) !== b.files.get(it) && isAmong(it),
  );
  const [idsOfA, idsOfB] = await Promise.all(
    [a, b].map((tree) => tree.idsOf(paths.flatMap((it) => tree.files.get(it) ?? []))),
  );
  return paths.filter((path) => idsOfA?.get(path) !== idsOfB?.get(path));
}

/** What a job needs to judge a revision under that revision's own packages. Undefined if today's will do. */
export async function neededPackages(
  context: JobContext,
  trees: Trees,
  job: Job,
  side: Side,
): Promise<Needed | undefined> {
  const { source, name } = side;
  if (source.isWorkTree || job.isPerFile || (!job.group && !job.settings)) return undefined;
  const { root, workTree, ruleset, activity } = context;
  const tracked = async (it: Source): Promise<Tracked> => ({
    tree: trees.of(it, 'base'),
    outside: context.repository?.prefix ? (await trees.othersOf(it)).files : new Map(),
  });
  const revision = await tracked(source);
  const today = await tracked(workTree);
  const { tree } = revision;
  const { tool = {}, folder: home = '', timeoutMs = ruleset.root.limits.toolTimeoutMs } = job.group ?? {};
  const { folders, differing } = await compareInstalls(context, { revision, today });
  const prepare = tool.prepare || undefined;
  const installs = differing.filter(({ folder }) => existsSync(join(root, folder, 'node_modules')));
  const globs = toList(tool.prepareWhen);
  const causes = [
    ...(prepare ? differing : installs).map(({ folder, lockfile, todays }) =>
      inFolder(folder, todays.lockfile ?? lockfile ?? 'package.json'),
    ),
    ...(globs.length > 0 ? await differingFiles(tree, today.tree, including(globs, home)) : []),
  ];
  if (causes.length === 0) return undefined;

  // A command of the user's may read any file.
  const inputs = prepare && [
    home,
    prepare,
    ...[...(await tree.idsOf([...tree.files.values(), ...revision.outside.values()]))].sort(),
  ];
  const key = hashText(JSON.stringify([installs.map(({ folder, hash }) => [folder, hash]), inputs]));
  const holds = (install: string, folder: string): boolean =>
    !leadsOut(pathFrom(join(root, install), join(root, folder)));
  const nearestFirst = folders.toSorted((a, b) => join(root, b).length - join(root, a).length);
  const installOf = (folder: string): string | undefined => nearestFirst.find((it) => holds(it, folder));
  const hasPackages = (copy: Copy, install?: string): boolean =>
    install !== undefined && existsSync(join(copy.folder, install, 'node_modules'));

  async function fill(copy: Copy, harm?: Harm): Promise<void> {
    await copy.write(await trees.contentsOf(tree, { harm: 'files', isBare: !!prepare }), {
      keepsPackages: !prepare,
    });
    if (prepare) {
      const run = runnerIn(context, copy, ' as "prepare", in a bare copy of another revision', timeoutMs);
      await activity.during(`preparing ${name} with ${showLine(prepare)}`, () => run(home, prepare));
    }
    const made = new Set(prepare ? folders.filter((it) => hasPackages(copy, it)) : []);
    const open = installs.filter(({ folder }) => !made.has(folder));
    await activity.during(`installing the packages of ${name}`, async () => {
      await trees.mirrorPackages(copy, (folder) => {
        const install = open.find((it) => it.folder === installOf(folder));
        if (made.has(installOf(folder) ?? '')) return undefined;
        if (!install) return harm === 'packages';
        // One manager cannot start from another's packages.
        return install.manager === (installedBy(join(root, install.folder)) ?? install.todays.manager);
      });
      const run = runnerIn(context, copy, ` to install the packages of ${name}`, timeoutMs);
      for (const install of open)
        await runInstaller(context, copy, install, (await tree.installed()).generated, run);
      for (const folder of manifestFolders(tree.files.keys()))
        if (open.some((it) => it.folder === installOf(folder))) assertBuilt(join(copy.folder, folder));
    });
  }

  async function make(harm?: Harm): ReturnType<OwnPackages['make']> {
    const state = `${NX_DEBT_BUILD} ${key} ${(await tree.installed()).hash}`;
    // What a script writes into its packages must reach no other tool.
    const purpose = `${side.isBase ? 'base' : 'head'}-packages${harm === 'packages' ? '-of-scripts' : ''}`;
    const copy = await trees.inCopy(purpose, [state], async (it) => {
      const note = join(it.claimed.folder, 'made');
      if (readText(note) === state) return;
      rmSync(note, { force: true });
      context.host.onExplain?.(
        `The packages of ${name} have to be installed, since it differs from the work tree in ${causes.join(', ')}.`,
      );
      await fill(it, harm);
      writeFileSync(note, state);
    });
    const others = await trees.othersOf(source);
    const isMade = (path: string): boolean =>
      !tree.files.has(path) && !others.files.has(path) && !others.links.has(path);
    return {
      copy,
      serves: (folder) =>
        hasPackages(copy, installOf(folder)) || installs.some((it) => it.folder === installOf(folder)),
      staysTodays: toolPackageTest(context, job),
      generated: prepare ? [...walk(copy.folder, '', { hasProjects: true }).keys()].filter(isMade) : [],
    };
  }

  return {
    key,
    causes,
    isPrepared: !!prepare,
    make: (harm) =>
      make(harm).catch((error: unknown) => {
        throw error instanceof DebtError && !context.signal?.aborted
          ? new InstallError(error.message)
          : error;
      }),
  };
}
