import type { Result } from '@nx-debt/core';

export type Format =
  | 'standard'
  | 'filesOnly'
  | 'noMatchRules'
  | 'json'
  | 'markdown'
  | 'html'
  | 'sarif'
  | 'gitlab'
  | 'github'
  | 'unix';

const FORMATS: Record<Result['kind'], Format[]> = {
  check: [
    'standard',
    'filesOnly',
    'noMatchRules',
    'json',
    'markdown',
    'html',
    'sarif',
    'gitlab',
    'github',
    'unix',
  ],
  compare: ['standard', 'filesOnly', 'json', 'markdown', 'html', 'sarif', 'gitlab', 'github', 'unix'],
  walk: ['standard', 'json', 'markdown', 'html'],
};

export function formatsFor(kind: Result['kind']): Format[] {
  return [...FORMATS[kind]];
}
