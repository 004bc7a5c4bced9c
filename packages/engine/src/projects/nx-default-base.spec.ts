import { Folder } from '@nx-debt/testing';
import { nxDefaultBase } from './nx-default-base';

const FILES = {
  'shared.json': '{ /* Ours. */ "defaultBase": "develop" }',
  'old.json': { affected: { defaultBase: 'trunk' } },
  'chained.json': { extends: './shared.json' },
  'node_modules/team/package.json': { exports: { './nx': './preset.json' } },
  'node_modules/team/preset.json': { defaultBase: 'next' },
};
const baseWith = (nxJson) => nxDefaultBase(new Folder({ ...FILES, 'nx.json': nxJson }).root);

it.each([
  [{ extends: './shared.json' }, 'develop'],
  [{ extends: 'team/nx' }, 'next'],
  [{ extends: './old.json' }, 'trunk'],
  [{ extends: './old.json', affected: {} }, undefined],
  [{ extends: './shared.json', affected: { defaultBase: 'own' } }, 'develop'],
  [{ extends: './chained.json' }, undefined],
  [{ extends: 'missing/nx.json', defaultBase: 'own' }, 'own'],
  [{ extends: 'nx/presets/npm.json' }, undefined],
])('finds in %j the base %s', (nxJson, base) => expect(baseWith(nxJson)).toBe(base));

it('does not guess the base when the extended file is missing', () => {
  expect(() => baseWith({ extends: 'missing/nx.json' })).toThrow('nx.json extends missing/nx.json');
});
