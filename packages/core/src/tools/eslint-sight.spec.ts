import { sightOfRule } from './eslint-sight';

it.each([
  ['eqeqeq', []],
  ['@typescript-eslint/no-floating-promises', []],
  ['import/first', []],
  ['import/no-unresolved', ['targets', 'configs']],
  ['import-x/no-cycle', ['imports', 'configs']],
  ['import/no-unused-modules', undefined],
  ['prettier/prettier', ['configs']],
  ['perfectionist/sort-imports', ['configs']],
  ['@nx/enforce-module-boundaries', ['nx', 'targets']],
  ['@nx/workspace-own-rule', undefined],
  ['@next/next/no-html-link-for-pages', ['routes']],
  ['react-unknown/rule', undefined],
])('%s sees %j', (id, sight) => expect(sightOfRule(id)).toEqual(sight));
