// npm run bench -- [path to a clone] [--rounds N] [--only cli,scale,nx]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { betterer } from './betterer';
import { checks, commands, expectedIn } from './contenders';
import { type Contender, measure } from './measure';
import { atScale, batching } from './nx-contenders';
import { printFigures } from './print-figures';
import { copyClone, generateRepository } from './repositories';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '7' }, only: { type: 'string', default: 'cli,scale,nx' } },
});
const wants = (part: string): boolean => values.only.split(',').includes(part);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'nx-debt-bench-')));
const generate = (files: number, projects: number, commits: number): string =>
  generateRepository(join(scratch, `${projects}-projects-${commits}`), { files, projects, commits });

try {
  const [clone] = positionals;
  const main = clone
    ? copyClone(resolve(process.env.INIT_CWD ?? '.', clone), join(scratch, 'clone'))
    : generate(4500, 100, 2000);
  const expected = expectedIn(main);
  console.log(
    `${expected.files} files with a score of ${expected.score}; Node ${process.version}; ${availableParallelism()} cores, ${cpus()[0]?.model}`,
  );

  const contenders: Contender[] = wants('cli')
    ? [...commands(main, expected), ...betterer(main, scratch, expected)]
    : checks(main, expected);
  const large = wants('scale') || wants('nx') ? generate(45_000, 500, 1) : '';
  if (wants('scale')) contenders.push(...checks(large, expectedIn(large), ', 45,000 files'));
  if (spawnSync('taskset', ['-c', '0', 'true']).status === 0) {
    for (const it of contenders.filter(({ name }) => name.startsWith('cold check')))
      contenders.push({ ...it, name: `${it.name}, on one core`, wrapper: ['taskset', '-c', '0'], rounds: 3 });
  }
  const figures = measure(contenders, Number(values.rounds));
  const underNx = wants('nx')
    ? measure([...batching(generate(4500, 100, 1)), ...atScale(large)], Number(values.rounds))
    : [];
  printFigures(new Map([...figures, ...underNx]));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
