import { join, posix } from 'node:path';
import { DebtError, type ESLintResult, type Rule, type Scope, TOOLS, hashText } from '@nx-debt/core';
import { foldersFrom } from '../../projects/reach/project-files';
import { type FileResult, parseFileResult, toJson } from '../../scan/tasks';
import type { Entry } from '../../git/source';
import type { Tree } from '../../checkout/tree';
import type { Findings, JobContext, JobMaker } from '../job';
import { filesOfKind, scanFiles, withPool } from '../scan-tree';
import { findSettings } from '../settings/settings';
import { eslintJob } from './eslint-job';
import { configFolders, findSetups, lintFolderOf } from './find-setups';
import type { Linted } from './lint-files';

/** ESLint's result as its API gives it. */
function toResult(root: string, path: string, { messages, suppressedMessages = [] }: Linted): ESLintResult {
  const count = (severity: number, test: (message: object) => boolean = () => true): number =>
    messages.filter((it) => it.severity === severity && test(it)).length;
  const counts = {
    errorCount: count(2),
    warningCount: count(1),
    fatalErrorCount: count(2, (it) => 'fatal' in it),
    fixableErrorCount: count(2, (it) => 'fix' in it),
    fixableWarningCount: count(1, (it) => 'fix' in it),
  };
  return { filePath: join(root, path), messages, ...{ suppressedMessages }, ...counts };
}

const areCached = (rules: Rule[]): boolean => rules.every(({ draft }) => draft.fields.cache !== false);

/** Calls the rules' functions with each file's result. Only those with `cache: false` may read the tree. */
async function score(
  context: JobContext,
  rules: Rule[],
  tree: Tree,
  linted: Map<string, Linted>,
): Promise<Findings> {
  const { root, ruleset, cache, rulesHash } = context;
  const isCached = areCached(rules);
  const entries = [...linted.keys()].map((path) => tree.source.entries.get(path) as Entry);
  const ids = await tree.idsOf(entries);
  const keyOf = (path: string): string =>
    `eslintRules ${rulesHash(ruleset.scopeOf(path))} ${hashText(JSON.stringify([ruleset.selection, linted.get(path)]))} ${ids.get(path)} ${path}`;
  const outcomes = new Map<string, FileResult>();
  const missed = entries.filter(({ path }) => {
    const json = isCached ? cache.get(keyOf(path)) : undefined;
    return json === undefined || !outcomes.set(path, parseFileResult(json));
  });
  const results = new Map(missed.map(({ path }) => [path, toResult(root, path, linted.get(path) as Linted)]));
  const scanned =
    isCached || missed.length === 0
      ? await scanFiles(context, 'eslint', missed, results)
      : await withPool(context, (await tree.checkOut()).folder, (pool) =>
          scanFiles({ ...context, pool }, 'eslint', missed, results),
        );
  for (const [path, outcome] of scanned) {
    outcomes.set(path, outcome);
    if (outcome.isUncacheable) context.pool.isOutdated = true;
    else if (isCached && tree.isAsListed(tree.source.entries.get(path) as Entry))
      cache.set(keyOf(path), toJson({ matches: outcome.matches }));
  }
  const warnings = [...linted].flatMap(([path, { messages }]) =>
    messages
      .filter(({ fatal }) => fatal)
      .slice(0, 1)
      .map(
        ({ message }) =>
          `ESLint could not parse ${path}, so its rules count nothing there: ${message.split('\n')[0]}`,
      ),
  );
  return {
    matches: [...outcomes].filter(([, it]) => it.matches.length > 0).map(([path, it]) => [path, it.matches]),
    warnings: warnings.sort(),
    coverage: {
      rules: rules.map(({ id }) => id),
      judged: [...linted.keys()],
      unjudged: [...linted].flatMap(([path, { messages }]) =>
        messages.some(({ fatal }) => fatal) ? path : [],
      ),
    },
  };
}

/** The globs of a named flat config are relative to the working directory: the folder of the config that names it. */
const namingScope = (scope: Scope): Scope =>
  scope.parent && scope.parent.eslintConfig === scope.eslintConfig ? namingScope(scope.parent) : scope;

/** `eslintRules`, whose functions get ESLint's result for each file. */
export const eslintRuleJobs: JobMaker = (rules, context) => {
  const { settingsFrom, ruleset } = context;
  const isCached = areCached(rules);
  const settings = findSettings(context, {
    ...TOOLS.eslint,
    name: 'eslint',
    isConfig: (path) => TOOLS.eslint.settings.test(path),
    given: ruleset.scopes.flatMap(({ eslintConfig }) => eslintConfig ?? []),
    folder: '',
  });
  const job = eslintJob(context, {
    ...{ settings, isCached, folder: '', timeoutMs: ruleset.root.limits.toolTimeoutMs },
    setups(tree, configsIn, { projectOf }) {
      const configs = configFolders(context, configsIn);
      return findSetups(
        context,
        filesOfKind(context, tree.source, 'eslint').map(({ path }) => path),
        configs,
        (folder) => {
          const { eslintConfig, folder: home } = namingScope(ruleset.scopeOf(`${folder}/`));
          const common = { isByName: true, project: projectOf(`${folder}/`) };
          if (eslintConfig === undefined) {
            const cwd =
              foldersFrom(folder).find(configs.hasFlat) ??
              lintFolderOf(context, tree, configs, home, folder) ??
              home;
            return { ...common, cwd, args: [] };
          }
          const file = eslintConfig.startsWith('../')
            ? join(settingsFrom.folder, eslintConfig)
            : posix.relative(`/${home}`, `/${eslintConfig}`);
          return { ...common, cwd: home, args: ['--config', file], config: { file, isAlone: true } };
        },
        () =>
          new DebtError(
            '"eslintRules" need ESLint, which is not installed. Run `npm install --save-dev eslint`.',
          ),
      );
    },
    score: (tree, results) => score(context, rules, tree, results),
  });
  return [job];
};
