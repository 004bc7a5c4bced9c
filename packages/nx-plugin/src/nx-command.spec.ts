import schema from '../../../schemas/nx/debt.json';
import { parseNxCommand } from './nx-command';
import { workspaceOptions } from './run/options';

const parse = (line) => parseNxCommand(line.split(' '));

it.each([
  ['run-many -t debt', { kind: 'run-many', targets: ['debt'], choosesOutput: false }],
  ['run-many -t lint debt -p a b,c', { targets: ['lint', 'debt'], projects: ['a', 'b', 'c'] }],
  ['run-many --targets=lint,debt --no-batch', { targets: ['lint', 'debt'] }],
  ['run-many -t debt -p affected', { kind: 'run-many', projects: ['affected'] }],
  ['run ui:debt:ci', { kind: 'run', targets: ['debt'] }],
  ['debt ui', { kind: 'run', targets: ['debt'] }],
  ['affected -t debt --base=main --head HEAD~1', { kind: 'affected', base: 'main', head: 'HEAD~1' }],
  ['affected --base origin/main -t debt', { base: 'origin/main', targets: ['debt'] }],
  ['affected -t debt --base 1234e56 --head 0123456', { base: '1234e56', head: '0123456' }],
  ['affected -t debt --base=', { base: undefined }],
  ['affected:debt --uncommitted', { kind: 'affected', isUncommitted: true, targets: ['debt'] }],
  ['affected -t debt -- --base=other', { base: undefined }],
  ['affected -t debt --exclude a --exclude=*,!tag:web', { exclude: ['a', '*', '!tag:web'] }],
  ['affected -t debt --files a.ts,b.ts', { files: ['a.ts', 'b.ts'] }],
  ['affected -t debt --stdin', { files: 'unknown' }],
  ['--parallel 2 affected -t debt', { kind: 'affected', targets: ['debt'] }],
  ['-t debt affected', { kind: 'affected', targets: ['debt'] }],
  ['-p affected run-many -t debt', { kind: 'run-many', projects: ['affected'] }],
  ['run-many -t debt --output-style=static', { choosesOutput: true }],
])('reads nx %s', (line, expected) => expect(parse(line)).toMatchObject(expected));

const DEFAULTS = { options: { failOn: 'new', all: true }, configurations: { loose: { failOn: 'never' } } };

it.each([
  ['affected -t debt --base=main --parallel=2', undefined, {}],
  [
    'affected -t debt --fail-on never -f json --limitTop=3 --no-cache --rule=A,B --staged',
    undefined,
    { failOn: 'never', reportFormat: 'json', limitTop: 3, cache: false, rule: ['A', 'B'], staged: true },
  ],
  ['run-many --all -t debt --base=main', undefined, { base: 'main' }],
  ['run-many -t debt -- --all', undefined, { all: true }],
  ['affected -t debt --failOn=increase', { debt: DEFAULTS }, { failOn: 'increase', all: true }],
  ['affected -t debt -c loose', { 'nx-debt:debt': DEFAULTS }, { failOn: 'never', all: true }],
  [
    'affected -t debt',
    { debt: [DEFAULTS, { filter: { projects: ['a'] }, options: { failOn: 'never' } }] },
    { failOn: 'new', all: true },
  ],
])('finds the options of nx %s with the targetDefaults %j', (line, targetDefaults, expected) =>
  expect(workspaceOptions({ targetDefaults }, parse(line), schema.properties)).toEqual(expected),
);
