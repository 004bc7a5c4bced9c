import { join } from 'node:path';
import type { Tree } from '../../tree/tree';
import type { Today } from '../rule-source';
import type { Installed } from '../tools/installed';
import { showLine } from '../tools/program';
import { runCommand, toolError } from '../tools/run-command';
import { toolEnv } from '../tools/tool-env';
import type { ToolGroup } from '../tools/tool-groups';
import { checksOf } from './check-options';
import { ProjectCache } from './project-cache';
import type { CheckRequest, ProjectRequest, ProjectResult } from './protocol';

interface Checker {
  today: Today;
  group: ToolGroup;
  typescript: Installed;
}

async function compile(
  { today, group, typescript }: Checker,
  tree: Tree,
  projects: ProjectRequest[],
): Promise<ProjectResult[]> {
  const cwd = await tree.checkOut();
  const names = projects.map(({ tsconfig }) => tsconfig);
  const command = {
    line: [process.execPath, join(__dirname, 'typescript-process.js')],
    shown: showLine(['tsc', '--noEmit', '-p', ...names.slice(0, 3), ...(names.length > 3 ? ['...'] : [])]),
    where: tree.source.isWorkTree ? '' : ' in a temporary copy of another revision',
    input: JSON.stringify({ typescript, projects } satisfies CheckRequest),
    cwd,
    env: toolEnv(cwd, cwd !== today.root),
    timeoutMs: group.timeoutMs,
    signal: today.signal,
  };
  const ended = await runCommand(command);
  if (ended.code !== 0 || !ended.stdout.startsWith('['))
    throw toolError(command, `it exited with ${ended.code}`, ended);
  return JSON.parse(ended.stdout) as ProjectResult[];
}

/** Checks these tsconfigs, and in place of one without files of its own, those that it refers to. */
export async function checkAll(checker: Checker, tree: Tree, tsconfigs: string[]): Promise<ProjectResult[]> {
  const { today, group, typescript } = checker;
  const ids = await tree.ids();
  const cache =
    group.key && new ProjectCache(today.cache, ids, `${typescript.version} ${await tree.surroundings()}`);
  const checked: ProjectResult[] = [];
  const met = new Set(tsconfigs);
  for (let wave = tsconfigs; wave.length > 0;) {
    const requests = wave.map((tsconfig) => ({
      tsconfig,
      todaysChecks: checksOf(join(today.root, tsconfig)),
      compilerOptions: group.tool.compilerOptions ?? {},
    }));
    const results = new Map(requests.map((request) => [request, cache ? cache.get(request) : undefined]));
    const missing = requests.filter((request) => !results.get(request));
    const compiled = missing.length > 0 ? await compile(checker, tree, missing) : [];
    const isCached = cache && compiled.length > 0 && (await tree.isUnchanged());
    missing.forEach((request, index) => {
      results.set(request, compiled[index]);
      if (isCached) cache.set(request, compiled[index] as ProjectResult);
    });
    const all = [...results.values()] as ProjectResult[];
    checked.push(...all);
    wave = all
      .flatMap(({ references }) => references)
      .filter((path) => ids.has(path) && !met.has(path) && met.add(path));
  }
  return checked;
}
