import { chmodSync } from 'node:fs';
import { check, coded, codedIn, compare, config, repository, rule, run, slowIt } from '@nx-debt/testing';

const ngc = (name) => ({ command: ['ngc', '-p', `shop/tsconfig.${name}.json`, '--noEmit'], format: 'lines' });
const TEMPLATES = {
  id: 'TEMPLATES',
  title: 'Template',
  severity: 'blocker',
  level: 'error',
  tool: ngc('app'),
};
const STRICT = rule('STRICT', { tool: ngc('strict') });
const IGNORED = { '.gitignore': 'node_modules\n' };

it("reads ngc's stderr, without the code that it quotes and the places that it adds", async () => {
  const paint = (colour, text) => `\x1b[${colour}m${text}\x1b[0m`;
  const place = (path, line, column) => [paint(96, path), paint(93, line), paint(93, column)].join(':');
  const printed = (level, code, line) => [
    `${place('src/a.html', line, 4)} - ${paint(91, level)}${paint(90, ` ${code}: `)}It is wrong.`,
    '',
    `${paint(7, line)} <p>at 10:30: {{ missing }}</p>`,
    `${paint(7, ' ')} ${paint(91, '   ~~~')}`,
    '',
    `  ${place('src/a.ts', 1, 1)}`,
    `    ${paint(7, 1)} @Component({ templateUrl: './a.html' })`,
    '    Error occurs in the template of component A.',
  ];
  const text = [...printed('error', 'TS2339', 1), ...printed('warning', 'NG8102', 2)].join('\n');
  const folder = repository({
    ...IGNORED,
    ...config({ include: '**/*.{html,ts}', fileRules: [], toolRules: [TEMPLATES, STRICT] }),
    'node_modules/.bin/ngc': `#!/usr/bin/env node\nconsole.error(${JSON.stringify(text)}); process.exitCode = 1;`,
    'shop/src/a.html': 'one\ntwo\n',
    'shop/src/a.ts': '',
    'src/a.html': '',
  });
  chmodSync(folder.path('node_modules/.bin/ngc'), 0o755);
  const findings = [
    { rule: 'TEMPLATES', line: 1, code: 'TS2339' },
    { rule: 'STRICT', line: 2, code: 'NG8102' },
  ];
  expect(await check(folder)).toMatchObject({ files: [{ path: 'shop/src/a.html', findings }], warnings: [] });
});

slowIt("blocks Angular's template errors, and ratchets strictTemplates", async () => {
  const folder = repository({
    ...IGNORED,
    ...config({ include: '**/*.{html,ts}', fileRules: [], toolRules: [TEMPLATES] }),
    'package.json': {},
    'shop/tsconfig.app.json': {
      compilerOptions: { skipLibCheck: true, types: [], target: 'es2022', module: 'preserve' },
      include: ['src'],
    },
    'shop/src/a.ts': `import { Component, input } from '@angular/core';
      @Component({ selector: 'x-price', template: '' })
      export class Price { value = input(0); }
      @Component({ selector: 'x-a', templateUrl: './a.html', imports: [Price] })
      export class A { name = 'a'; }\n`,
    'shop/src/a.html': '<x-price [value]="name" />\n',
  });
  const packages = ['core', 'compiler', 'compiler-cli'].map((it) => `@angular/${it}@21.2.0`);
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--no-save'];
  expect(run('npm', ['install', ...flags, ...packages, 'typescript@5.9'], folder.root).status).toBe(0);

  folder.write({
    ...config({ include: '**/*.{html,ts}', fileRules: [], toolRules: [TEMPLATES, STRICT] }),
    'shop/tsconfig.strict.json': {
      extends: './tsconfig.app.json',
      angularCompilerOptions: { strictTemplates: true },
    },
  });
  expect(await compare(folder)).toMatchObject({ gate: { passed: true }, warnings: [] });
  folder.commit();
  expect(codedIn(await check(folder))).toEqual(['shop/src/a.html:1 TS2322']);

  const judge = (files) => compare(folder.write(files), { revision: 'HEAD' });
  const html = `${folder.read('shop/src/a.html')}{{ missing }}\n<x-price [value]="true" />\n`;
  expect((await judge({ 'shop/src/a.html': html })).added).toMatchObject([
    { rule: 'TEMPLATES', line: 2 },
    { rule: 'STRICT', line: 3 },
  ]);
  // After a type error ngc checks no template, so only the blocker keeps the vanished findings from paying.
  const broken = await judge({ 'shop/src/b.ts': "export const b: number = '';\n" });
  expect([coded(broken.added), broken.gate.passed]).toEqual([['shop/src/b.ts:1 TS2322'], false]);
});
