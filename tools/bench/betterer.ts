import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Expected } from './contenders';
import { install } from './install';
import { type Contender, runOnce } from './measure';

/** Betterer in its fastest form: all the patterns as one regexp test, with its results file in place. */
export function betterer(
  cwd: string,
  scratch: string,
  { patterns, include, exclude }: Expected,
): Contender[] {
  const home = join(scratch, 'betterer');
  install(home, ['@betterer/cli@5.4', '@betterer/regexp@5.4']);
  const test = `regexp(${String(new RegExp(patterns.join('|'), 'm'))}).include(${JSON.stringify(include)}).exclude(${exclude.map((glob) => new RegExp(glob.replaceAll('**', '.*'))).join()})`;
  writeFileSync(
    join(cwd, '.betterer.js'),
    `const { regexp } = require(${JSON.stringify(join(home, 'node_modules/@betterer/regexp'))});\nmodule.exports = { debt: () => ${test} };\n`,
  );
  // Betterer loads the repository's tsconfig, which may need packages that are not installed.
  writeFileSync(join(home, 'tsconfig.json'), '{}');
  const args = [
    join(home, 'node_modules/@betterer/cli/bin/betterer'),
    '--config',
    '.betterer.js',
    '--tsconfig',
    join(home, 'tsconfig.json'),
    '--silent',
  ];
  const contenders = [
    { name: 'Betterer', cwd, args },
    { name: 'Betterer --cache', cwd, args: [...args, '--cache'] },
  ];
  contenders.forEach(runOnce);
  return contenders;
}
