import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { DebtError, type ESLintResult, type Scope, type SourceFile, messageOf } from '@nx-debt/core';
import { foldersUp, isFile } from '../../files';
import type { ESLintUse } from '../../scan/tasks';

/** What is used of ESLint 7 to 10. */
interface ESLint {
  isPathIgnored(file: string): Promise<boolean>;
  lintText(text: string, options: { filePath: string; warnIgnored: boolean }): Promise<ESLintResult[]>;
  calculateConfigForFile(file: string): Promise<ResolvedConfig | undefined>;
}
type ESLintClass = new (options: object) => ESLint;
interface ResolvedConfig {
  rules?: Record<string, unknown>;
  parserOptions?: Record<string, unknown>;
  languageOptions?: { parserOptions?: Record<string, unknown> };
}

const FLAT_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);
const TYPE_OPTIONS = ['project', 'projectService', 'programs', 'EXPERIMENTAL_useProjectService'];

function loadClasses(from: string): { Flat?: ESLintClass; Legacy?: ESLintClass; version: string } {
  const require = createRequire(join(from, 'any'));
  try {
    require.resolve('eslint');
  } catch {
    throw new DebtError(
      '"eslintRules" need ESLint, which is not installed. Run `npm install --save-dev eslint`.',
    );
  }
  const { ESLint } = require('eslint') as { ESLint: ESLintClass & { version: string } };
  const { version } = ESLint;
  const major = parseInt(version);
  const others =
    major < 8 ? {} : (require('eslint/use-at-your-own-risk') as Record<string, ESLintClass | undefined>);
  return major < 9
    ? { Flat: others.FlatESLint, Legacy: ESLint, version }
    : { Flat: ESLint, Legacy: others.LegacyESLint, version };
}

function createESLint(installedAt: string, cwd: string, config: string | undefined, isFlat: boolean): ESLint {
  const { Flat, Legacy, version } = loadClasses(installedAt);
  if (isFlat && Flat) return new Flat({ cwd, overrideConfigFile: config });
  if (!isFlat && Legacy)
    return new Legacy({ cwd, overrideConfigFile: config, useEslintrc: config === undefined });
  const problem = isFlat ? 'does not read flat configs' : 'reads only flat configs (eslint.config.js)';
  throw new DebtError(`ESLint ${version} ${problem}. Set "eslintConfigPath" to a config that it reads.`);
}

/** A config under a name of its own is an eslintrc if it is data, or exports one object with eslintrc's keys. */
function isFlatConfig(file: string): boolean {
  if (/(^|[\\/])\.eslintrc[^\\/]*$|\.(json|ya?ml)$/.test(file)) return false;
  if (!/\.c?js$/.test(file) || /eslint\.config\.\w+$/.test(file)) return true;
  try {
    const config = createRequire(file)(file) as Record<string, unknown>;
    return (
      Array.isArray(config) || ['default', 'files', 'languageOptions', 'then'].some((key) => key in config)
    );
  } catch {
    return true;
  }
}

/** The user's own ESLint, over the files of `folder`: the workspace root or a temporary tree. */
export class Linter {
  readonly #root: string;
  readonly #folder: string;
  readonly #instances = new Map<string, ESLint>();

  constructor(root: string, folder: string) {
    this.#root = root;
    this.#folder = folder;
  }

  /** Undefined if ESLint ignores the file. */
  async lint(scope: Scope, { path, content }: SourceFile): Promise<ESLintResult | undefined> {
    const eslint = this.#eslintFor(scope, path);
    return (await eslint.lintText(content, { filePath: join(this.#folder, path), warnIgnored: false }))[0];
  }

  /** What the configs of these files switch on. */
  async describe(files: [Scope, path: string][]): Promise<ESLintUse> {
    const rules = new Set<string>();
    let hasTypes = false;
    for (const [scope, path] of files) {
      const config = await this.#configOf(scope, path);
      const options = config?.languageOptions?.parserOptions ?? config?.parserOptions ?? {};
      hasTypes ||= TYPE_OPTIONS.some((key) => options[key]);
      for (const [id, setting] of Object.entries(config?.rules ?? {}))
        if (![0, 'off'].includes([setting].flat()[0] as string)) rules.add(id);
    }
    return { rules: [...rules], hasTypes };
  }

  async #configOf(scope: Scope, path: string): Promise<ResolvedConfig | undefined> {
    try {
      const eslint = this.#eslintFor(scope, path);
      const file = join(this.#folder, path);
      return (await eslint.isPathIgnored(file)) ? undefined : await eslint.calculateConfigForFile(file);
    } catch (error) {
      throw error instanceof DebtError
        ? error
        : new DebtError(`ESLint cannot read its config for ${path}: ${messageOf(error)}`);
    }
  }

  /** Before version 10, ESLint looks for a flat config from its working directory, not from the file. */
  #eslintFor(scope: Scope, path: string): ESLint {
    const named =
      scope.eslintConfig &&
      resolve(scope.eslintConfig.startsWith('../') ? this.#root : this.#folder, scope.eslintConfig);
    const nearest = named
      ? undefined
      : foldersUp(dirname(join(this.#folder, path))).find((folder) =>
          FLAT_NAMES.some((name) => isFile(join(folder, name))),
        );
    // The globs of a named flat config are relative to the working directory: the folder of the config that names it.
    let naming = scope;
    while (naming.parent && naming.parent.eslintConfig === scope.eslintConfig) naming = naming.parent;
    const cwd = nearest ?? join(this.#folder, naming.folder);
    const key = `${named}\0${nearest}\0${cwd}`;
    const create = (): ESLint =>
      createESLint(
        join(this.#root, scope.folder),
        cwd,
        named,
        named ? isFlatConfig(named) : nearest !== undefined,
      );
    if (!this.#instances.has(key)) this.#instances.set(key, create());
    return this.#instances.get(key) as ESLint;
  }
}
