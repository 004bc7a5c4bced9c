import { type Rule, type ToolConfig, appliesAt, groupBy, isInside } from '@nx-debt/core';
import type { Source } from '../../git/source';
import type { JobContext, ToolGroup } from '../job';

export function groupByTool(
  rules: Rule[],
  { ruleset, rulesHash }: Pick<JobContext, 'ruleset' | 'rulesHash'>,
): ToolGroup[] {
  const formats = [...new Set(rules.map(({ tool }) => tool?.format))];
  const toolOf = ({ tool = {}, draft }: Rule, leftOut = /^$/): string =>
    JSON.stringify([
      draft.folders.tool,
      Object.entries(tool)
        .filter(([key]) => !leftOut.test(key))
        .sort(),
    ]);
  const groups = groupBy(rules, (rule) => `${toolOf(rule)} ${formats.indexOf(rule.tool?.format)}`);
  return [...groups.values()].map((sharing) => {
    const first = sharing[0] as Rule & { tool: ToolConfig };
    const { tool, draft } = first;
    const folder = draft.folders.tool;
    const scope = ruleset.scopeOf(folder && `${folder}/`);
    // A function may use anything else of its config.
    const reader = typeof tool.format === 'function' ? `${first.id} ${rulesHash(scope)}` : '';
    const isCached = sharing.every((rule) => rule.draft.fields.cache !== false);
    return {
      tool,
      rules: new Set(sharing),
      folder,
      timeoutMs: scope.limits.toolTimeoutMs,
      // What `prepare` makes is in the key of the packages.
      key: isCached ? toolOf(first, /^prepare/) + reader : undefined,
    };
  });
}

/** Those of a group's rules that are set up for a path's folder. They may still leave the path out. */
export const rulesAt = ({ ruleset }: JobContext, { rules }: ToolGroup, path: string): Rule[] =>
  [...rules].filter((rule) => ruleset.scopeOf(path).rules.get(rule.id) === rule);

/** The files of a source in which one of a group's rules counts findings. */
export const coveredFiles = (
  context: JobContext,
  group: ToolGroup,
  { entries }: Source,
  only?: Set<string>,
): string[] =>
  [...(only ?? entries.keys())].filter(
    (path) =>
      entries.has(path) &&
      isInside(group.folder, path) &&
      rulesAt(context, group, path).some(({ id }) => appliesAt(context.ruleset, id, path)),
  );
