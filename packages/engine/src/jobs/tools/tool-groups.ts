import { type Rule, type Scope, type ToolConfig, groupBy } from '@nx-debt/core';
import type { Today } from '../rule-source';

/** The rules that share one run of a tool. */
export interface ToolGroup {
  tool: ToolConfig;
  rules: Set<Rule>;
  /** The folder of the config that names the tool, and that config's limit on a run. */
  folder: string;
  timeoutMs: number;
  /** The same for the same tool, folder and rules. Undefined if a rule has `cache: false`. */
  key?: string;
}

export function groupByTool(rules: Rule[], { ruleset }: Today): ToolGroup[] {
  const formats = [...new Set(rules.map(({ tool }) => tool?.format))];
  const keyOf = ({ tool = {}, draft }: Rule): string =>
    JSON.stringify([draft.folders.tool, Object.entries(tool).sort(), formats.indexOf(tool.format)]);
  return [...groupBy(rules, keyOf)].map(([key, sharing]) => {
    const { tool, draft } = sharing[0] as Rule & { tool: ToolConfig };
    const folder = draft.folders.tool;
    const scope: Scope = ruleset.scopeOf(folder && `${folder}/`);
    // A config may have worked these out from something that its hash does not cover, such as the date.
    const chosen = sharing.map(({ id, draft: { fields } }) => [
      id,
      fields.codes,
      fields.include,
      fields.exclude,
    ]);
    const isCached = sharing.every((rule) => rule.draft.fields.cache !== false);
    return {
      tool,
      rules: new Set(sharing),
      folder,
      timeoutMs: scope.limits.toolTimeoutMs,
      key: isCached ? key + JSON.stringify(chosen) : undefined,
    };
  });
}
