import { type Stats, byText, groupBy, projectLookup } from '@nx-debt/core';
import { checkedSource } from '../check/checked-source';
import { writeDebtFile } from '../../files';
import { scan } from '../../scan/scan';
import { projectsOnDisk } from '../../projects/manifests';
import { type Workspace, hasTreeRules } from '../../workspace/workspace';
import { serializeShard, shardPath, shardRules } from './shard';

/** Scans the own files of `host.projects`, all at once, runs their tools, and writes a shard for each. */
export async function writeShards(workspace: Workspace): Promise<Stats> {
  const source = await checkedSource(workspace);
  const projects = await projectsOnDisk(workspace);
  const [projectOf, rulesOf] = [projectLookup(projects), shardRules(workspace, projects)];
  const names = new Set(workspace.host.projects?.map(({ name }) => name));
  const own = [...source.entries.values()].filter(
    ({ path }) => names.has(projectOf(path)) && workspace.ruleset.covers(path),
  );
  const { results, stats } = await scan(workspace, own);
  const parts = hasTreeRules(workspace.ruleset)
    ? await (await workspace.jobRunner()).partsAt((path) => names.has(projectOf(path)))
    : [];
  const partsOf = groupBy([...parts], ([path]) => projectOf(path));
  const scanned = [...results]
    .map(([{ path }, result]) => ({ path, ...result }))
    .sort((a, b) => byText(a.path, b.path));
  const byProject = groupBy(scanned, ({ path }) => projectOf(path));
  for (const project of workspace.host.projects ?? []) {
    const writer = { version: NX_DEBT_VERSION, build: NX_DEBT_BUILD };
    const files = byProject.get(project.name) ?? [];
    const stored = (partsOf.get(project.name) ?? []).flatMap(([, it]) => Object.entries(it)).sort();
    const shard = serializeShard({
      schemaVersion: 1,
      kind: 'shard',
      ...writer,
      project,
      rules: rulesOf(project),
      files,
      readers: workspace.ruleset.selection.readers,
      ...(stored.length > 0 && { parts: Object.fromEntries(stored) }),
    });
    writeDebtFile(workspace.root, shardPath(project.name), shard);
  }
  return stats;
}
