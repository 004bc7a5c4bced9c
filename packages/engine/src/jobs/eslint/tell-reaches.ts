import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { DebtError, eslintReach, messageOf } from '@nx-debt/core';
import type { LintReach, LintRequest } from './protocol';

/** What is used of ESLint 7 to 10. */
interface ESLint {
  isPathIgnored(file: string): Promise<boolean>;
  calculateConfigForFile(file: string): Promise<ResolvedConfig | undefined>;
}
type ESLintClass = new (options: object) => ESLint;
interface ResolvedConfig {
  rules?: Record<string, unknown>;
  processor?: unknown;
  parserOptions?: Record<string, unknown>;
  languageOptions?: { parserOptions?: Record<string, unknown> };
}

const TYPE_OPTIONS = ['project', 'projectService', 'programs', 'EXPERIMENTAL_useProjectService'];

function createESLint({ eslint, config }: LintRequest, isFlat: boolean): ESLint {
  const load = createRequire(join(eslint.folder, 'package.json'));
  const isDefault = isFlat === parseInt(eslint.version) >= 9;
  const classes = load(isDefault ? eslint.folder : 'eslint/use-at-your-own-risk') as Record<
    string,
    ESLintClass
  >;
  const Class = classes[isDefault ? 'ESLint' : isFlat ? 'FlatESLint' : 'LegacyESLint'] as ESLintClass;
  return new Class({ overrideConfigFile: config?.file, ...(!isFlat && { useEslintrc: !config?.isAlone }) });
}

function reachOf(config: ResolvedConfig): LintReach {
  const options = config.languageOptions?.parserOptions ?? config.parserOptions ?? {};
  const rules = Object.entries(config.rules ?? {}).filter(
    ([, setting]) => ![0, 'off'].includes([setting].flat()[0] as string),
  );
  // The blocks that a processor makes have configs of their own.
  const seesMore = TYPE_OPTIONS.some((key) => options[key]) || !!config.processor;
  return eslintReach(
    rules.map(([id]) => id),
    seesMore,
  );
}

/** How far the rules see that ESLint's configs switch on for each file. */
export async function tellReaches(request: LintRequest, isFlat: boolean): Promise<Record<string, LintReach>> {
  const reaches: Record<string, LintReach> = {};
  const known = new Map<ResolvedConfig, LintReach>();
  let eslint: ESLint | undefined;
  for (const path of request.unknown) {
    try {
      eslint ??= createESLint(request, isFlat);
      const file = resolve(path);
      const config = (await eslint.isPathIgnored(file))
        ? undefined
        : await eslint.calculateConfigForFile(file);
      if (config && !known.has(config)) known.set(config, reachOf(config));
      reaches[path] = (config && known.get(config)) ?? 'none';
    } catch (error) {
      throw new DebtError(`ESLint cannot read its config for ${path}: ${messageOf(error)}`);
    }
  }
  return reaches;
}
