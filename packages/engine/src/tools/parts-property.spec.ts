import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Folder,
  check,
  coded,
  codedIn,
  compare,
  rule,
  repository,
  checkout,
  quickOrAll,
} from '@nx-debt/testing';
import fc from 'fast-check';

const PROJECTS = ['a', 'b', 'c'];
const FILES = [
  ...PROJECTS.flatMap((name) => [`libs/${name}/index.ts`, `libs/${name}/more.ts`]),
  'shared/kit.ts',
];
const SPECIFIERS = [
  ...FILES.map((path) => `/${path.slice(0, -3)}`),
  ...PROJECTS.map((name) => `@ws/${name}`),
  '/made/types',
  'pkg',
];

/** Reports each import through which a text can be reached, in the project that it runs in or else in all. */
const FOLLOWER = `const fs = require('fs'), path = require('path');
  const root = fs.existsSync('follow.js') ? '.' : '../..';
  const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
  const importsOf = (file) => [...read(file).matchAll(/from '(.*)'/g)].map(([, it]) =>
    (it === 'pkg' ? path.join(root, 'node_modules/pkg/index') : it.startsWith('@ws/') ? path.join(root, 'libs', it.slice(4), 'index') : path.join(file, '..', it)) + '.ts');
  const leads = (file) => {
    const met = new Set([file]);
    for (const it of met) importsOf(it).forEach((next) => met.add(next));
    return [...met].some((it) => read(it).includes(process.env.WORD ?? '"text"'));
  };
  for (const file of fs.readdirSync('.', { recursive: true }).filter((it) => /^(libs.|\\w+\\.ts$)/.test(it) && it.endsWith('.ts') && !it.includes('node_modules')))
    importsOf(file).forEach((it, index) => leads(it) && console.log(file + ':' + (index + 1) + ': leads to a text [T]'));`;

/** Each tool by parts, and as one run over everything. */
const TOOLS = {
  'a command': {
    runs: quickOrAll(4, 25),
    parts: { command: ['node', '../../follow.js'], format: 'lines', reach: 'dependencies' },
    whole: { command: ['node', 'follow.js'], format: 'lines' },
  },
  TypeScript: {
    runs: quickOrAll(1, 6),
    parts: { name: 'typescript', projects: 'libs/*/tsconfig.json' },
    whole: { name: 'typescript', projects: 'libs/*/tsconfig.json', reach: 'workspace' },
  },
};

const file = fc.constantFrom(...FILES);
const content = fc.record({ uses: fc.subarray(SPECIFIERS, { maxLength: 2 }), isText: fc.boolean() });
const edit = fc.record({
  kind: fc.constantFrom(
    'write',
    'write',
    'write',
    'move',
    'delete',
    'depend',
    'install',
    'generate',
    'variable',
    'setting',
  ),
  from: file,
  to: file,
  content,
});

function source(path: string, { uses, isText }) {
  const up = '../'.repeat(path.split('/').length - 1);
  const imports = uses.map((it, index) => `import { value as v${index} } from '${it.replace(/^\//, up)}';\n`);
  const checks = uses.map((_, index) => `export const n${index}: number = v${index};\n`);
  return `${imports.join('')}${checks.join('')}export const value = ${isText ? '"text"' : uses.length > 0 ? 'v0' : 1};\n`;
}

const { env } = globalThis.nativeRequire('node:process');
afterAll(() => delete env.WORD);

const valueOf = (isText) => `export const value = ${isText ? '"text"' : 1};\n`;
const generated = (isText) => ({ 'schema.txt': valueOf(isText), 'made/types.ts': valueOf(isText) });
const installed = (isText) => ({
  'package-lock.json': { packages: { 'node_modules/pkg': { text: valueOf(isText) } } },
  'node_modules/pkg/index.ts': valueOf(isText),
});
/** Makes both from a revision's own files. */
const PREPARE = `for (const folder of ['made', 'node_modules/pkg']) fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync('schema.txt', 'made/types.ts');
  fs.writeFileSync('node_modules/pkg/index.ts', require('./package-lock.json').packages['node_modules/pkg'].text);`;

function apply(folder: Folder, { kind, from, to, content }) {
  const [, project] = from.split('/');
  if (kind === 'write') folder.write({ [to]: source(to, content) });
  if (kind === 'move' && existsSync(folder.path(from))) folder.move(from, to);
  if (kind === 'delete') folder.remove(from);
  if (kind === 'install') folder.write(installed(content.isText));
  if (kind === 'generate') folder.write(generated(content.isText));
  if (kind === 'variable') env.WORD = content.isText ? '"text"' : '= 1';
  if (kind === 'setting')
    folder.write({
      'follow.js': FOLLOWER.replace('[T]', content.isText ? '[T]' : '[U]'),
      'tsconfig.base.json': {
        compilerOptions: { ...compilerOptions, noUnusedLocals: content.isText, strict: !content.isText },
      },
    });
  if (kind === 'depend' && PROJECTS.includes(project))
    folder.write({
      [`libs/${project}/package.json`]: {
        name: `@ws/${project}`,
        dependencies: { [`@ws/${to.split('/')[1]}`]: '*' },
      },
    });
}

const compilerOptions = {
  types: [],
  noLib: false,
  lib: ['es5'],
  skipLibCheck: true,
  paths: { '@ws/*': ['./libs/*/index.ts'] },
};

it.each(Object.entries(TOOLS))(
  'parts and caches give what one uncached run of %s gives',
  async (_, { runs, parts, whole }) => {
    const preparing = { prepare: ['node', '-e', PREPARE], prepareWhen: 'schema.txt' };
    const configOf = (tool) => ({
      include: 'libs/**/*.ts',
      toolRules: [rule('T', { tool: { ...tool, ...preparing } })],
    });
    const start = fc.array(content, { minLength: FILES.length, maxLength: FILES.length });
    const steps = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 2 });
    const property = fc.asyncProperty(start, steps, async (contents, changes) => {
      const folder = repository({
        '.gitignore': 'node_modules\nmade\n',
        ...installed(false),
        ...generated(false),
        'debt.config.json': configOf(parts),
        'whole.json': configOf(whole),
        'follow.js': FOLLOWER,
        'tsconfig.base.json': { compilerOptions },
        ...Object.fromEntries(FILES.map((path, index) => [path, source(path, contents[index])])),
        ...Object.fromEntries(
          PROJECTS.flatMap((name) => [
            [`libs/${name}/package.json`, { name: `@ws/${name}` }],
            [`libs/${name}/tsconfig.json`, { extends: '../../tsconfig.base.json' }],
            [`libs/${name}/keep.ts`, 'export {};\n'],
          ]),
        ),
      });
      symlinkSync(join(checkout, 'node_modules/typescript'), folder.path('node_modules/typescript'));
      const uncached = { config: folder.path('whole.json'), cache: false };
      const verdict = ({ delta, added, fixed }) => [delta, coded(added), coded(fixed)];
      for (const edits of changes) {
        for (const it of edits) apply(folder, it);
        const [byParts, inOneRun] = [
          await compare(folder, { revision: 'HEAD' }),
          await compare(folder, { ...uncached, revision: 'HEAD' }),
        ];
        expect(verdict(byParts)).toEqual(verdict(inOneRun));
        folder.commit();
      }
      expect(codedIn(await check(folder))).toEqual(codedIn(await check(folder, uncached)));
    });
    await fc.assert(property, { seed: 18, numRuns: runs, endOnFailure: true });
  },
);
