import { parseNxCommand } from './nx-command';

it.each([
  ['run-many -t debt', { isAffected: false, targets: ['debt'], choosesOutput: false }],
  ['run-many -t lint debt -p a', { targets: ['lint', 'debt'] }],
  ['run-many --targets=lint,debt', { targets: ['lint', 'debt'] }],
  ['run ui:debt', { isAffected: false, targets: ['debt'] }],
  ['debt ui', { targets: ['debt'] }],
  ['affected -t debt --base=main --head HEAD~1', { isAffected: true, base: 'main', head: 'HEAD~1' }],
  ['affected --base origin/main -t debt', { base: 'origin/main', targets: ['debt'] }],
  ['affected -t debt --base=', { base: undefined }],
  ['affected:debt --uncommitted', { isAffected: true, isUncommitted: true, targets: ['debt'] }],
  ['affected -t debt -- --base=other', { base: undefined }],
  ['run-many -t debt --output-style=static', { choosesOutput: true }],
])('reads nx %s', (line, expected) => expect(parseNxCommand(line.split(' '))).toMatchObject(expected));
