import { join } from 'node:path';
import {
  DebtError,
  type Reported,
  byText,
  folderOf,
  groupBy,
  inFolder,
  including,
  isInside,
  nameOf,
  toList,
} from '@nx-debt/core';
import { movedFolders } from '../../tree/moved-folders';
import type { Tree } from '../../tree/tree';
import type { Findings, Job, RuleSource, Today } from '../rule-source';
import { type Installed, findInstalled } from '../tools/installed';
import { scoreFindings } from '../tools/score-findings';
import { type ToolGroup, groupByTool } from '../tools/tool-groups';
import { checkAll } from './check-all';
import { checksOf } from './check-options';
import { tsconfigOverrides } from './tsconfig-overrides';

/** An error is its code and its place, since a message may order a union's members anew in each program. */
function withoutRepeats(lists: Reported[][]): Reported[] {
  const kept = new Map<string, Reported[]>();
  for (const list of lists) {
    // One program can have two errors of one code at one place, such as two missing arguments.
    for (const [key, alike] of groupBy(
      list,
      ({ path, line, column, code }) => `${path}\0${line}\0${column}\0${code}`,
    ))
      if (alike.length > (kept.get(key)?.length ?? 0)) kept.set(key, alike);
  }
  return [...kept.values()].flat();
}

function jobOf(today: Today, group: ToolGroup): Job {
  const { root, workTree } = today;
  const { folder, tool, key } = group;
  const typescript = findInstalled('typescript', join(root, folder));
  if (!typescript)
    throw new DebtError(
      '`tsc --noEmit` cannot run: typescript is not installed. Run `npm install --save-dev typescript`.',
    );
  const globs = toList(tool.projects ?? 'tsconfig.json');
  const isProject = including(globs, folder);
  const projectsIn = (paths: Iterable<string>): string[] =>
    [...paths].filter((path) => isInside(folder, path) && isProject(path)).sort(byText);
  if (projectsIn(workTree.entries.keys()).length === 0) {
    const [rule] = group.rules;
    throw new DebtError(
      `${rule?.draft.place} (${rule?.id}): no tsconfig matches ${globs.join(', ')}. Name yours in "tool.projects".`,
    );
  }
  const tsconfigs = [...workTree.entries.keys()].filter(
    (path) => /(^|\/)[jt]sconfig[^/]*\.json$/.test(path) || isProject(path),
  );

  async function run(tree: Tree, moved: string[] = []): Promise<Findings> {
    const { source } = tree;
    const checker = { today, group, typescript: typescript as Installed };
    const results = await checkAll(checker, tree, [...projectsIn((await tree.ids()).keys()), ...moved]);
    if (source.isWorkTree && !results.some(({ hasFiles }) => hasFiles))
      throw new DebtError(
        `TypeScript has no file to check in ${globs.join(', ')}. Name other tsconfigs in "tool.projects".`,
      );
    const findings = withoutRepeats(results.map((it) => it.findings));
    const byPath = groupBy(
      findings.filter(({ path, isFatal }) => source.entries.has(path) && !isFatal),
      ({ path }) => path,
    );
    const found = await scoreFindings(today, group, {
      name: 'TypeScript',
      source,
      byPath,
      files: [...new Set(results.flatMap(({ seen }) => seen))].filter((path) => source.entries.has(path)),
    });
    const [trouble] = findings.filter(({ isFatal }) => isFatal);
    const where = source.isWorkTree ? '' : ' in another revision';
    if (trouble)
      found.warnings.push(
        `TypeScript objects to ${trouble.path}${where}, so its findings may be wrong: ${trouble.code}: ${trouble.message?.split('\n')[0]}`,
      );
    return found;
  }

  const job: Job = {
    settings: tsconfigs,
    dependsOn:
      key && JSON.stringify([key, typescript.version, tsconfigs.map((path) => checksOf(join(root, path)))]),
    overrides: (source) => tsconfigOverrides(today, source, tsconfigs),
    run,
  };
  return {
    ...job,
    // `projects` names a moved project by its new path, which the base does not have.
    secondLook(base) {
      const before = movedFolders(base, workTree);
      const moved = projectsIn(workTree.entries.keys())
        .filter((path) => !base.entries.has(path))
        .map((path) => inFolder(before(folderOf(path)) ?? folderOf(path), nameOf(path)))
        .filter((path) => base.entries.has(path) && !(isInside(folder, path) && isProject(path)));
      const dependsOn = job.dependsOn && job.dependsOn + moved.join();
      return moved[0]
        ? { job: { ...job, dependsOn, run: (tree) => run(tree, moved) }, ownFiles: [], hasMoves: true }
        : undefined;
    },
  };
}

/** The compiler's errors. It is no command like the other tools, since each tsconfig is cached by itself. */
export const typescript: RuleSource = {
  jobs: (rules, today) => groupByTool(rules, today).map((group) => jobOf(today, group)),
};
