import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { DebtError, type RuleSight, SAME_CHECKS, messageOf, sightOfRule, toList } from '@nx-debt/core';
import { pathFrom } from '../../files';
import { usesFlatConfig } from './config-kind';
import type { ConfigRequest, LintSight, SightRequest, Sights } from './protocol';

/** What is used of ESLint 7 to 10. */
interface ESLint {
  isPathIgnored(file: string): Promise<boolean>;
  calculateConfigForFile(file: string): Promise<ResolvedConfig | undefined>;
}
type ESLintClass = new (options: object) => ESLint;
type Named = string | null | { meta?: { name?: string } };
interface ResolvedConfig {
  rules?: Record<string, unknown>;
  processor?: Named;
  parser?: Named;
  parserOptions?: Record<string, unknown>;
  languageOptions?: { parser?: Named; parserOptions?: Record<string, unknown> };
}

/** These keep a file whole, but for Angular's, which also gives its templates to the config of HTML files. */
const KNOWN_PROCESSORS = /inline-html|vue|svelte/;
const REPEATED = new Set(Object.values(SAME_CHECKS).flat());
const TEMPLATE = 'inline-template-1.component.html';

const nameOf = (it?: Named): string => (typeof it === 'string' ? it : (it?.meta?.name ?? ''));

function createESLint(
  { eslint, config }: Pick<ConfigRequest, 'eslint' | 'config'>,
  isFlat: boolean,
  ignore = true,
): ESLint {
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
    ignore,
    ...(!isFlat && { useEslintrc: !config?.isAlone }),
  });
}

async function isIgnoredAbove({ eslint, outer }: ConfigRequest): Promise<boolean> {
  const major = parseInt(eslint.version);
  if (!outer || (outer.isFlat ? major < 8 : major > 9)) return false;
  const cwd = process.cwd();
  const file = resolve(outer.config);
  // Every config is for a .js file that it does not ignore.
  const probe = resolve(outer.folder, 'any.js');
  process.chdir(dirname(file));
  const isIgnored = await createESLint(
    { eslint, config: { file, isAlone: true } },
    outer.isFlat,
  ).isPathIgnored(probe);
  process.chdir(cwd);
  return isIgnored;
}

const optionsOf = (config: ResolvedConfig): Record<string, unknown> =>
  config.languageOptions?.parserOptions ?? config.parserOptions ?? {};
const hasService = (options: Record<string, unknown>): boolean =>
  !!(options.projectService || options.EXPERIMENTAL_useProjectService);

/** The first is the file's own config, and the others may hold for it too. */
function sightOf(root: string, configs: ResolvedConfig[]): LintSight {
  const [config = {}] = configs;
  const typed = configs.map(optionsOf).find((it) => hasService(it) || it.project);
  const options = typed ?? optionsOf(config);
  const rules = configs
    .flatMap((it) => Object.entries(it.rules ?? {}))
    .flatMap(([id, setting]) => ([0, 'off'].includes([setting].flat()[0] as string) ? [] : id));
  const sees = new Set<RuleSight>(rules.flatMap((id) => sightOfRule(id) ?? []));
  if (typed) sees.add('types');
  if (/babel|next/.test(nameOf(config.languageOptions?.parser ?? config.parser))) sees.add('configs');

  const unknownRule = rules.find((id) => !sightOfRule(id));
  const unknown = [
    unknownRule && `it is not known what the rule ${unknownRule} reads`,
    config.processor && !KNOWN_PROCESSORS.test(nameOf(config.processor)) && 'its config has a processor',
    !!options.programs && 'its parser is given programs',
  ].find((it) => typeof it === 'string');
  const folders = typeof options.tsconfigRootDir === 'string' ? [options.tsconfigRootDir] : ['', root];
  const globs = toList(options.project).filter(
    (it): it is string => typeof it === 'string' && !it.startsWith('!'),
  );
  const tsconfigs = globs.flatMap((glob) =>
    folders.map((folder) =>
      pathFrom(root, resolve(folder, glob, glob.endsWith('json') ? '' : 'tsconfig.json')),
    ),
  );
  return {
    sees: [...sees].sort(),
    unknown,
    checks: rules.map((id) => id.split('/').at(-1) as string).filter((it) => REPEATED.has(it)),
    tsconfigs: typed && !hasService(typed) ? [...new Set(tsconfigs)] : undefined,
  };
}

/** What the rules can see that ESLint's configs switch on for each file. It lints nothing, so one process serves all configs. */
export async function tellSights({ asked }: SightRequest): Promise<Sights> {
  const root = process.cwd();
  const sights: Sights['sights'] = [];
  for (const request of asked) {
    process.chdir(join(root, request.cwd));
    const isFlat = usesFlatConfig(request);
    const known = new Map<ResolvedConfig, LintSight>();
    const told: (LintSight | null)[] = [];
    let eslint: ESLint | undefined;
    let isIgnored: boolean | undefined;
    for (const path of request.files) {
      try {
        eslint ??= createESLint(request, isFlat, !request.takesIgnored);
        const file = resolve(path);
        isIgnored ??= await isIgnoredAbove(request);
        const config =
          isIgnored || (!request.takesIgnored && (await eslint.isPathIgnored(file)))
            ? undefined
            : await eslint.calculateConfigForFile(file);
        const isVue = file.endsWith('.vue');
        if (config && (isVue || !known.has(config))) {
          const configs = [config];
          // Vue's config gives a component types only while its script is TypeScript, which an edit can change.
          const other = isVue ? `${file}.ts` : config.processor && join(file, TEMPLATE);
          if (other) configs.push((await eslint.calculateConfigForFile(other)) ?? {});
          known.set(config, sightOf(root, configs));
        }
        const byFlags =
          request.takesIgnored && !isIgnored ? { sees: [], unknown: 'its arguments choose the files' } : null;
        told.push((config && known.get(config)) ?? byFlags);
      } catch (error) {
        throw new DebtError(
          `ESLint cannot read its config for ${pathFrom(root, resolve(path))}: ${messageOf(error)}`,
        );
      }
    }
    sights.push(told);
  }
  return { sights };
}
