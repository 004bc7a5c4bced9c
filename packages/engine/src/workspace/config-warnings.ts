import { type Scope, folderOf, includeGlobs, isConfigPath, judgeIdleRules } from '@nx-debt/core';
import type { Workspace } from './workspace';

/**
 * Says so when a config has no effect or may be misread, since a score of 0 would otherwise look like good news.
 * Throws for a rule that can never see a file.
 */
export function warnOfIdleConfigs(
  { ruleset, configFiles, files, options, warn }: Workspace,
  allPaths: Iterable<string>,
): void {
  const paths = [...allPaths];
  for (const file of files.notUnicode)
    warn(`${file} is not valid UTF-8, so its letters beyond ASCII may be misread. Save it as UTF-8.`);
  const idle = new Set(ruleset.scopes);
  for (const path of paths) {
    if (isConfigPath(path) && !configFiles.has(path) && options.config === undefined) {
      const { folder, layer } = ruleset.scopeOf(path);
      if (folder === folderOf(path))
        warn(`${path} is not used, since ${layer.file} is. List it under "extends" to use both.`);
    }
    if (idle.size === 0 || !idle.has(ruleset.scopeOf(path)) || !ruleset.covers(path)) continue;
    for (let scope: Scope | undefined = ruleset.scopeOf(path); scope; scope = scope.parent)
      idle.delete(scope);
  }
  for (const { layer, rules } of idle) {
    const globs = includeGlobs(layer);
    // A project's config may only adjust what it inherits, and a policy chooses its own files.
    if ((layer.folder && !globs) || [...rules.values()].some(({ policy }) => policy)) continue;
    warn(
      `${layer.file} matches no file. Check its "include"${globs ? ` (${globs.join(', ')})` : ''} and "exclude": globs are relative to ${layer.folder || 'the workspace root'}.`,
    );
  }
  const active = ruleset.scopes.filter((scope) => !idle.has(scope));
  for (const warning of judgeIdleRules(ruleset, active, paths)) warn(warning);
  if (ruleset.scopes.every(({ rules }) => rules.size === 0))
    warn('The config has no rules. Add "fileRules", or a preset under "extends".');
}
