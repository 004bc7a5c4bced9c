import { type Rule, type Ruleset, type Scope, including, toList } from '@nx-debt/core';

/** A preset or a shared config is written for many repositories, so its rules may well have no files here. */
function rulesWithOwnInclude({ layer, rules }: Scope): Rule[] {
  const own = layer.parts.find(({ file }) => file === layer.file)?.config.fileRules ?? [];
  return own.flatMap(({ id, include }) => (include === undefined ? [] : (rules.get(id) ?? [])));
}

/** The glob that its author probably meant, if that one matches a file. */
function betterGlob(rule: Rule, { folder }: Scope, paths: string[]): string | undefined {
  const inFolder = folder ? paths.filter((path) => path.startsWith(`${folder}/`)) : paths;
  return toList(rule.draft.fields.include)
    .filter((glob) => !glob.startsWith('!'))
    .flatMap((glob) => [
      ...(glob.includes('*') ? [] : [`${glob}/**`]),
      ...(glob.includes('/') || rule.isPathOnly ? [] : [`**/${glob}`]),
    ])
    .find((glob) => inFolder.some(including([glob], folder)));
}

/** A warning for each rule of those scopes whose `include` matches none of the paths. */
export function idleRuleWarnings(ruleset: Ruleset, scopes: Scope[], paths: string[]): string[] {
  const idle = new Map(scopes.map((scope) => [scope, rulesWithOwnInclude(scope)]));
  for (const [scope, rules] of idle) if (rules.length === 0) idle.delete(scope);
  for (const path of paths) {
    if (idle.size === 0) break;
    for (let scope: Scope | undefined = ruleset.scopeOf(path); scope; scope = scope.parent) {
      const left = idle.get(scope)?.filter((rule) => !rule.includes(path));
      if (left?.length) idle.set(scope, left);
      else idle.delete(scope);
    }
  }
  return [...idle].flatMap(([scope, rules]) =>
    rules.flatMap((rule) => {
      const better = betterGlob(rule, scope, paths);
      // A rule that counts files has reached its goal when there are none.
      if (rule.isPathOnly && !better) return [];
      const globs = toList(rule.draft.fields.include).join(', ');
      const hint = better
        ? `Did you mean "${better}"?`
        : `Globs are relative to ${scope.folder || 'the workspace root'}. Correct them, or remove the rule.`;
      return `${scope.layer.file}: the "include" of ${rule.id} (${globs}) matches no file. ${hint}`;
    }),
  );
}
