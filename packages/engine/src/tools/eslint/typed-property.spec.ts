import { coded, codedIn, check, checkout, quickOrAll, run, toolConfig, withPackages } from '@nx-debt/testing';
import fc from 'fast-check';
import { join } from 'node:path';

/** Each slot of the workspace has a few texts, and an edit gives it another. */
const SLOTS = {
  body: ['return 1;', 'return 2 + load.length;', 'void load(); return 3;'],
  inferred: [
    'return 1;',
    'return Promise.resolve(1);',
    'return JSON.parse("1");',
    'return helper();',
    'load();',
    'throw new Error();',
    'if (load.length) return;',
  ],
  helper: [
    'function helper() { return "a"; }',
    'export function helper() { return "a"; }',
    'async function helper() { await load(); }',
    'function helper(): string | undefined { return undefined; }',
  ],
  privateMember: ['private secret = 1;', 'private secret = Promise.resolve(1);', 'private secret?: number;'],
  method: [
    'run(): void { this.run(); }',
    'run = (): void => { this.run(); };',
    'run() { load(); }',
    'run() { throw new Error(); }',
    'run() { return load(); }',
    'run(this: void): void { return; }',
    'async run(): Promise<void> { await load(); }',
  ],
  comment: ['', '/** @deprecated Gone. */', '/** Stays. */'],
  barrel: [
    "export * from './values';",
    "export { count, guess, Store, old } from './values';",
    "export { guess as count, count as guess, Store, old } from './values';",
    "export { count, guess, Store, /** @deprecated */ old } from './values';",
    "export * from './values'; export { load as count } from './load';",
  ],
  global: [
    'declare const FLAG: boolean;',
    'declare const FLAG: true;',
    'declare const FLAG: Promise<1>;',
    "declare const FLAG: ReturnType<typeof import('./values').guess>;",
  ],
  augmentation: [
    '',
    'declare global { interface String { trim(): Promise<void> } }',
    "declare module './values' { interface Store { extra: any } }",
  ],
  loadName: ['load', 'fetchAll'],
  loadFile: ['load.ts', 'load/index.ts', 'loader.ts'],
  loadType: ['Promise<void>', 'void', 'any'],
};

const filesOf = (it) => ({
  'lib/values.ts': `import { load } from './load';
    ${it.helper}
    export function count(): number { ${it.body} }
    export function guess() { ${it.inferred} }
    ${it.comment}
    export const old = 1;
    export class Store { ${it.privateMember} ${it.method} }`,
  [`lib/${it.loadFile}`]: `export declare function ${it.loadName}(): ${it.loadType};`,
  'lib/index.ts': it.barrel,
  'lib/globals.d.ts': it.global,
  'lib/extra.ts': `export {}; ${it.augmentation}`,
  'app/count.ts': "import { count } from '@lib'; count(); export const again = count;",
  'app/again.ts': "import { again } from './count'; again(); export const isSet = again() ? 1 : 2;",
  'app/guess.ts': "import { guess } from '@lib'; guess(); export const value = guess() ?? 1;",
  'app/store.ts':
    "import { Store } from '@lib'; const store = new Store(); store['secret']; store.run(); export const { run } = store; export const extra = store.extra + 1;",
  'app/old.ts': "import { old } from '@lib'; export const copy = old;",
  'app/all.ts': "import * as lib from '@lib'; lib.guess(); export const copy = lib.old;",
  'app/flag.ts': "export const on = FLAG ? 1 : 2; ' '.trim();",
});

const state = fc.record(
  Object.fromEntries(Object.entries(SLOTS).map(([name, texts]) => [name, fc.constantFrom(...texts)])),
);
const edit = fc.constantFrom(
  ...Object.entries(SLOTS).flatMap(([name, texts]) => texts.map((text) => ({ [name]: text }))),
);

it('a narrowed lint under strictTypeChecked equals a full run, after any edits', async () => {
  const folder = withPackages({
    ...toolConfig('eslint', {}, { include: '{app,lib}/**/*.ts' }),
    'eslint.config.mjs': `import ts from 'typescript-eslint';
      export default [...ts.configs.strictTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];`,
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        types: [],
        lib: ['es2015'],
        module: 'preserve',
        paths: { '@lib': ['./lib/index.ts'] },
      },
    },
  });
  const fullRun = () => {
    const { stdout } = run(
      process.execPath,
      [join(checkout, 'node_modules/eslint/bin/eslint.js'), '-f', 'json', 'app', 'lib'],
      folder.root,
    );
    const findingsIn = ({ filePath, messages }) =>
      messages.map(({ line, ruleId }) => ({
        path: filePath.slice(folder.root.length + 1),
        line,
        code: ruleId ?? 'parse',
      }));
    return coded(JSON.parse(stdout).flatMap(findingsIn));
  };
  const steps = quickOrAll(3, 12);
  const edits = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), {
    minLength: steps,
    maxLength: steps,
  });
  // All runs share one cache, so each state can meet the results of any earlier one.
  const property = fc.asyncProperty(state, edits, async (first, changes) => {
    let slots = first;
    for (const change of changes) {
      slots = Object.assign({ ...slots }, ...change);
      folder.remove('lib').write(filesOf(slots));
      expect(codedIn(await check(folder))).toEqual(fullRun());
    }
  });
  await fc.assert(property, { seed: 28, numRuns: quickOrAll(1, 3), endOnFailure: true });
});
