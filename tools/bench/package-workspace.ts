import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import fastGlob from 'fast-glob';
import { commitAll, git } from './repositories';

export interface Package {
  name: string;
  folder: string;
  /** Its TypeScript files, from the workspace root. */
  files: string[];
}

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2022',
  module: 'preserve',
  types: [],
};

const eslintConfig = (preset: string, parserOptions: string): string => `import ts from 'typescript-eslint';
export default [...ts.configs.${preset}.map((it) => ({ ...it, files: ['**/*.ts'] })), { languageOptions: { parserOptions: ${parserOptions} } }];
`;
export const debtConfig = (tool: string | object): object => ({
  include: 'packages/**',
  toolRules: [{ id: 'T', title: 'Finding', debtScore: 1, tool }],
});

export const PLAIN_CONFIGS = {
  'debt.config.json': debtConfig('eslint'),
  'eslint.config.mjs': eslintConfig('recommended', '{}'),
};
export const TYPED_CONFIGS = {
  'debt.config.json': debtConfig('eslint'),
  'eslint.config.mjs': eslintConfig(
    'recommendedTypeChecked',
    '{ projectService: true, tsconfigRootDir: import.meta.dirname }',
  ),
  'packages/tsconfig.json': { extends: '../tsconfig.base.json', include: ['*.d.ts'] },
};

/** The folders under `packages/` of a clone that have TypeScript in `src`, the smallest first. */
export function packagesIn(clone: string): Package[] {
  return readdirSync(join(clone, 'packages'))
    .map((name) => `packages/${name}`)
    .filter((folder) => existsSync(join(clone, folder, 'src/index.ts')))
    .map((folder) => ({
      name: (JSON.parse(readFileSync(join(clone, folder, 'package.json'), 'utf8')) as Package).name,
      folder,
      files: fastGlob.sync(`${folder}/src/**/*.ts`, { cwd: clone }).sort(),
    }))
    .sort((a, b) => a.files.length - b.files.length);
}

/** The installed packages that a clone's sources import. Without them, each importer would see the whole workspace. */
export function dependenciesOf(clone: string): string[] {
  const packages = packagesIn(clone);
  const text = packages
    .flatMap(({ files }) => files.map((path) => readFileSync(join(clone, path), 'utf8')))
    .join();
  const manifests = ['', ...packages.map(({ folder }) => folder)].map(
    (folder) =>
      JSON.parse(readFileSync(join(clone, folder, 'package.json'), 'utf8')) as Record<
        string,
        object | undefined
      >,
  );
  const names = manifests.flatMap((it) => Object.keys({ ...it.dependencies, ...it.devDependencies }));
  return [...new Set(names)].filter(
    (name) =>
      name !== 'typescript' &&
      !packages.some((it) => it.name === name) &&
      new RegExp(`(from |require\\(|import\\()'${name.replace('@types/', '')}['/]`).test(text),
  );
}

export function imports(clone: string, { folder, files }: Package, used: Package): boolean {
  const statement = new RegExp(
    `^(import|export|\\}).* from '(${used.name}|.*\\./${used.folder.split('/')[1]}/.*)'`,
    'm',
  );
  return (
    folder !== used.folder && files.some((path) => statement.test(readFileSync(join(clone, path), 'utf8')))
  );
}

/** The largest package that no other imports. */
export function leafOf(clone: string, packages: Package[]): Package {
  const leaf = packages.findLast((used) => !packages.some((it) => imports(clone, it, used)));
  if (!leaf) throw new Error('Every package is imported by another.');
  return leaf;
}

/** A repository of a clone's sources with these configs, so that nothing of the clone's own need be installed. */
export function packageWorkspace(
  clone: string,
  root: string,
  modules: string,
  configs: Record<string, string | object>,
): string {
  const packages = packagesIn(clone);
  const paths = Object.fromEntries(packages.map(({ name, folder }) => [name, [`./${folder}/src/index.ts`]]));
  const files = {
    '.gitignore': 'node_modules\n*.tsbuildinfo\n',
    'README.md': '# Packages\n',
    'package.json': { private: true, workspaces: ['packages/*'] },
    'tsconfig.base.json': { compilerOptions: { ...COMPILER_OPTIONS, paths } },
    ...Object.fromEntries(
      packages.flatMap(({ name, folder }) => [
        [`${folder}/package.json`, { name }],
        [`${folder}/tsconfig.json`, { extends: '../../tsconfig.base.json', include: ['src', '../*.d.ts'] }],
      ]),
    ),
    ...configs,
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
  for (const path of [
    ...packages.flatMap((it) => it.files),
    ...fastGlob.sync('packages/*.d.ts', { cwd: clone }),
  ])
    cpSync(join(clone, path), join(root, path));
  symlinkSync(modules, join(root, 'node_modules'), 'junction');
  git(root, ['init', '--quiet', '--initial-branch=main']);
  commitAll(root);
  return root;
}
