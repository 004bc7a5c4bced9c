import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { DebtError, eslintReach, findJson, messageOf } from '@nx-debt/core';
import type { LintReach, LintRequest, Reaches } from './protocol';

/** What is used of ESLint 7 to 10. */
interface ESLint {
  isPathIgnored(file: string): Promise<boolean>;
  calculateConfigForFile(file: string): Promise<ResolvedConfig | undefined>;
}
type ESLintClass = new (options: object) => ESLint;
interface ResolvedConfig {
  rules?: Record<string, unknown>;
  processor?: unknown;
  parser?: string | null;
  parserOptions?: Record<string, unknown>;
  languageOptions?: { parser?: { meta?: { name?: string } }; parserOptions?: Record<string, unknown> };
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
  return new Class({
    cwd: process.cwd(),
    overrideConfigFile: config?.file,
    ...(!isFlat && { useEslintrc: !config?.isAlone }),
  });
}

/** Another process asks the outer config: typescript-eslint parses nothing once two configs have loaded it. */
function isIgnoredAbove({ eslint, outer }: LintRequest): boolean {
  const major = parseInt(eslint.version);
  if (!outer || (outer.isFlat ? major < 8 : major > 9)) return false;
  const file = resolve(outer.config);
  // Every config is for a .js file that it does not ignore.
  const probe = resolve(outer.folder, 'any.js');
  const request: LintRequest = {
    eslint,
    flags: [],
    config: { file, isAlone: true },
    hasEslintrc: !outer.isFlat,
    files: [],
    unknown: [probe],
    optional: [],
  };
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(__dirname, 'eslint-process.js')], {
    cwd: dirname(file),
    env: { ...process.env, ESLINT_USE_FLAT_CONFIG: String(outer.isFlat) },
    input: JSON.stringify(request),
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr.trim());
  return findJson<Reaches>(stdout, 'report', (it) => 'reaches' in (it as object)).reaches[probe] === 'none';
}

function reachOf(config: ResolvedConfig): LintReach {
  const options = config.languageOptions?.parserOptions ?? config.parserOptions ?? {};
  const rules = Object.entries(config.rules ?? {}).filter(
    ([, setting]) => ![0, 'off'].includes([setting].flat()[0] as string),
  );
  const parser = config.languageOptions?.parser?.meta?.name ?? config.parser ?? '';
  // The blocks that a processor makes have configs of their own, and so has Babel.
  const seesMore =
    TYPE_OPTIONS.some((key) => options[key]) || !!config.processor || /babel.eslint/.test(parser);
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
  let isIgnored: boolean | undefined;
  for (const path of request.unknown) {
    try {
      eslint ??= createESLint(request, isFlat);
      const file = resolve(path);
      isIgnored ??= isIgnoredAbove(request);
      const config =
        isIgnored || (await eslint.isPathIgnored(file))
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
