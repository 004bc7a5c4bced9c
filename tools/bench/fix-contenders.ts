import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Fix } from '@nx-debt/core';
import { remover } from './contenders';
import { type Contender, expectEqual } from './measure';
import { git } from './repositories';
import { coldCheck } from './syntax-contenders';

const RULE = {
  id: 'NIL',
  title: 'Drop isNil',
  debtScore: 1,
  pattern: 'isNil($A)',
  from: 'lodash',
  fix: '$A == null',
};
const FUNCTIONS = 12;
const FINDINGS = 3;

/** About 2.5 kB, with three findings and an import that the fix removes. */
function source(file: number): string {
  const functions = Array.from({ length: FUNCTIONS }, (_, index) => {
    const test = index % (FUNCTIONS / FINDINGS) === 0 ? '!isNil(order.items)' : 'order.items';
    return `export function total${file}x${index}(order: Order, rate = ${index}): number {
  const items = ${test} ? order.items.filter((item) => item.price > rate) : [];
  return items.reduce((sum, item) => sum + item.price, 0);
}
`;
  });
  return `import { isNil } from 'lodash';\nimport type { Order } from './order';\n\n${functions.join('\n')}`;
}

/** A `fix` that changes every file, and a cold check of its rule. */
export function fixContenders(cli: string, cwd: string, files: number): Contender[] {
  mkdirSync(join(cwd, 'src'), { recursive: true });
  for (let file = 0; file < files; file++) writeFileSync(join(cwd, `src/file${file}.ts`), source(file));
  writeFileSync(join(cwd, 'fix.json'), JSON.stringify({ include: 'src/**', fileRules: [RULE] }));
  git(cwd, ['init', '--quiet']);
  git(cwd, ['add', '--all']);
  const size = `${files.toLocaleString('en')} files`;
  return [
    coldCheck(cli, cwd, `cold check of a rule with a fix, ${size}`, 'fix.json'),
    {
      name: `fix, ${size}`,
      cwd,
      args: [cli, 'fix', '-f', 'json', '-c', 'fix.json'],
      prepare: remover(cwd, '.debt'),
      verify: (stdout) =>
        expectEqual(
          'The number of fixed findings',
          (JSON.parse(stdout) as Fix).fixed.length,
          files * FINDINGS,
        ),
      restore: () => void git(cwd, ['checkout', '--quiet', '--', 'src']),
    },
  ];
}
