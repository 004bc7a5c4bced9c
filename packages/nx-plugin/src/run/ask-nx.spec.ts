import { Folder } from '@nx-debt/testing';
import { assertSupportedNx } from './ask-nx';

const withNx = (version) => () =>
  assertSupportedNx(new Folder({ 'node_modules/nx/package.json': { name: 'nx', version } }).root);

it.each(['22.7.0', '22.10.1', '23.0.0-beta.1'])('takes Nx %s', (version) =>
  expect(withNx(version)).not.toThrow(),
);

it.each(['21.8.0', '22.6.9'])('refuses Nx %s', (version) =>
  expect(withNx(version)).toThrow(`needs Nx 22.7 or later, and this workspace has ${version}.`),
);
