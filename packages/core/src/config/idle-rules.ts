import { groupBy, toList } from '../collections';
import { DebtError } from '../errors';
import { COLLECTOR_GLOBS, including, includedShapes, mayOverlap } from '../globs';
import { inFolder, isInside } from '../paths';
import type { Rule } from './rule';
import { type Ruleset, countsPaths } from './ruleset';
import { type Scope, includeGlobs, looksAt } from './scope';

/** A rule in a scope, with the file that gives it its `include`. */
interface RuleWithInclude {
  scope: Scope;
  rule: Rule;
  file: string;
  globs: string[];
}

/** A preset or a package is written for many repositories, so its rules may well have no files here. */
const IS_SHARED = /^nx-debt:|^\.\.\/|(^|\/)node_modules\//;

function rulesWithInclude(scope: Scope): RuleWithInclude[] {
  return scope.layer.parts.flatMap(({ file, config }) => {
    if (file !== scope.layer.file && IS_SHARED.test(file)) return [];
    const { fileRules = [], eslintRules = [], toolRules = [], adoptionRules = [] } = config;
    return [...fileRules, ...eslintRules, ...toolRules, ...adoptionRules].flatMap(({ id, include }) => {
      const rule = scope.rules.get(id);
      if (!rule || rule.policy || countsPaths(rule) || rule.draft.fields.include !== include) return [];
      return toList(include).length > 0 ? { scope, rule, file, globs: toList(include) } : [];
    });
  });
}

/** The scope and those above it whose `include` gives files to a rule. That of the config which defines it is the last. */
function boundsOf(scope: Scope | undefined, rule: Rule): Scope[] {
  if (!scope) return [];
  if (!scope.includes) return boundsOf(scope.parent, rule);
  return [scope, ...(scope.folder === rule.draft.folders.home ? [] : boundsOf(scope.parent, rule))];
}

/** Whether the globs alone show that the rule can never see a file, whatever files are written later. */
function liesOutside({ scope, rule, globs }: RuleWithInclude, { scopes }: Ruleset, paths: string[]): boolean {
  const shapes = (include: string[], folder: string): string[][] =>
    includedShapes(include, folder, (glob) => paths.some(including([inFolder(folder, glob)])));
  const own = shapes(globs, scope.folder);
  const below = scopes.filter((it) => it.includes && isInside(scope.folder, it.folder));
  return [...boundsOf(scope, rule), ...below].every(({ layer, folder }) =>
    shapes(includeGlobs(layer) ?? ['**'], folder).every((shape) => !own.some((it) => mayOverlap(it, shape))),
  );
}

function outsideMessage({ scope, rule, file, globs }: RuleWithInclude): string {
  const { layer, folder } = boundsOf(scope, rule)[0] as Scope;
  const fromThere = scope.folder.slice(folder ? folder.length + 1 : 0);
  const missing = globs.filter((glob) => !glob.startsWith('!')).map((glob) => inFolder(fromThere, glob));
  const quoted = (missing.length > 0 ? missing : [inFolder(fromThere, '**')]).map((glob) => `"${glob}"`);
  return `${file}: ${rule.id} can never see a file, since its "include" lies outside the config's. Add ${quoted.join(', ')} to the "include" of ${layer.file}, or remove the rule.`;
}

function idleWarning({ scope, rule, file, globs }: RuleWithInclude, paths: string[]): string[] {
  // A rule that counts files has reached its goal when there are none.
  if (rule.isPathOnly) return [];
  const better = globs
    .filter((glob) => !/^!|\//.test(glob))
    .map((glob) => `**/${glob}`)
    .find((glob) => paths.some(including([glob], scope.folder)));
  const hint = better
    ? `Did you mean "${better}"?`
    : `Globs are relative to ${scope.folder || 'the workspace root'}. Correct them, or remove the rule.`;
  return [`${file}: the "include" of ${rule.id} (${globs.join(', ')}) matches no scanned file. ${hint}`];
}

/**
 * Throws for a rule that can never see a file, and gives a warning for one that sees none today.
 * `scopes` are those that scan any file.
 */
export function judgeIdleRules(ruleset: Ruleset, scopes: Scope[], paths: string[]): string[] {
  const pathsIn = new Map(ruleset.scopes.map((scope) => [scope, scope.parent ? [] : paths]));
  for (const path of paths)
    for (let scope = ruleset.scopeOf(path); scope.parent; scope = scope.parent)
      pathsIn.get(scope)?.push(path);
  const pathsOf = ({ scope }: RuleWithInclude): string[] => pathsIn.get(scope) ?? [];
  const seesFile = (it: RuleWithInclude): boolean =>
    pathsOf(it).some(
      (path) =>
        it.rule.includes(path) && ruleset.covers(path) && looksAt(ruleset.scopeOf(path), it.rule, path),
    );
  const isOwn = ({ file, scope }: RuleWithInclude): boolean => file === scope.layer.file;
  const errors: string[] = [];
  const warnings: string[] = [];
  // Several projects may extend one file, and a rule in it need only serve one of them.
  const written = groupBy(ruleset.scopes.flatMap(rulesWithInclude), ({ file, rule }) => `${file} ${rule.id}`);
  for (const uses of written.values()) {
    if (uses.some(seesFile)) continue;
    // An extended file may have rules for languages that this repository lacks.
    const idle = uses.find((it) => isOwn(it) || pathsOf(it).some(it.rule.includes));
    if (!idle) continue;
    // `--include` narrows one run on purpose, and debt-collector lets such a rule pass.
    const mayRefuse = ruleset.selection.include === undefined && idle.rule.draft.globs !== COLLECTOR_GLOBS;
    if (mayRefuse && uses.every((it) => liesOutside(it, ruleset, paths))) errors.push(outsideMessage(idle));
    else if (isOwn(idle) && scopes.includes(idle.scope)) warnings.push(...idleWarning(idle, pathsOf(idle)));
  }
  if (errors.length > 0) throw new DebtError(errors.join('\n'));
  return warnings;
}
