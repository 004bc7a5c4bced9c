import { nameOf } from '@nx-debt/core';

export const LOCKFILES = [
  'package-lock.json',
  'npm-shrinkwrap.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'bun.lock',
];

export const isLockfile = (path: string): boolean => LOCKFILES.includes(nameOf(path));
