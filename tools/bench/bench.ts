// npm run bench -- [path to a clone] [--rounds N] [--only text,syntax,changes,fix,tools,reach,scale,nx] [--modules path]
//   [--packages or --commits path to a clone with packages/*/src] [--affected a script in an Nx workspace]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { betterer } from './betterer';
import { largeChanges } from './change-contenders';
import { COMMITS, commitContenders } from './commit-contenders';
import { checks, commands, expectedIn } from './contenders';
import { fixContenders } from './fix-contenders';
import { install, installPacked } from './install';
import { type Contender, measure } from './measure';
import { atScale, batching } from './nx-contenders';
import { dependenciesOf } from './package-workspace';
import { printFigures } from './print-figures';
import {
  affectedContenders,
  dependentContenders,
  fileCommandContender,
  projectContenders,
} from './project-contenders';
import { copyClone, generateRepository } from './repositories';
import { coldCheck, presetsConfig, syntaxContenders } from './syntax-contenders';
import { toolContenders } from './tool-contenders';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '7' },
    only: { type: 'string', default: 'text,syntax,changes,fix,tools,reach,scale,nx' },
    // The clone's own installed packages, with oxlint among them.
    modules: { type: 'string' },
    packages: { type: 'string' },
    commits: { type: 'string' },
    affected: { type: 'string' },
  },
});
const wants = (part: string): boolean => values.only.split(',').includes(part);
const given = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'nx-debt-bench-')));
process.env.NX_DEBT_COPIES = scratch;
const generate = (name: string, files: number, projects: number, commits: number): string =>
  generateRepository(join(scratch, name), { files, projects, commits });

/** Each part gets a checkout of its own, so that none changes what another measures. */
function checkOut(name: string, options: { isFresh?: boolean; isWhole?: boolean } = {}): string {
  const [clone] = positionals;
  return clone ? copyClone(given(clone), join(scratch, name), options) : generate(name, 4500, 100, 2000);
}

try {
  const host = installPacked(scratch, [
    '@ast-grep/cli@0.51',
    'oxlint@1.98',
    ...(wants('nx') ? ['nx@24'] : []),
  ]);
  const { cli } = host;
  const fresh = checkOut('fresh', { isFresh: true });
  const expected = expectedIn(fresh);
  console.log(
    `${expected.files} files with a score of ${expected.score}; Node ${process.version}; ${availableParallelism()} cores, ${cpus()[0]?.model}`,
  );

  const contenders: Contender[] = checks(cli, fresh, expected);
  if (wants('text'))
    contenders.push(...commands(cli, checkOut('text'), expected), ...betterer(fresh, scratch, expected));
  if (wants('syntax')) {
    const cwd = checkOut('syntax');
    contenders.push(...syntaxContenders(host, cwd, existsSync(join(cwd, 'src')) ? 'src' : 'libs'));
  }
  if (wants('changes')) {
    const cwd = checkOut('changes');
    if (!wants('syntax'))
      contenders.push(coldCheck(cli, cwd, 'cold check, presets', presetsConfig(cli, cwd)));
    contenders.push(...largeChanges(cli, cwd));
  }
  if (wants('fix'))
    contenders.push(
      ...[1000, 4000].flatMap((files) => fixContenders(cli, join(scratch, `fix${files}`), files)),
    );
  if (wants('tools'))
    contenders.push(
      ...toolContenders(
        cli,
        checkOut('tools', { isWhole: true }),
        values.modules ? given(values.modules) : host.modules,
      ),
    );
  const sources = values.packages ?? values.commits;
  let linters: string | undefined;
  const withLinters = (): string =>
    (linters ??= install(join(scratch, 'linters'), [
      'eslint@9',
      'typescript@5.9',
      'typescript-eslint@8',
      ...(sources ? dependenciesOf(given(sources)) : []),
    ]));
  if (values.packages)
    contenders.push(...projectContenders(cli, given(values.packages), scratch, withLinters()));
  if (wants('reach'))
    contenders.push(
      ...dependentContenders(cli, scratch, withLinters()),
      ...[5000, 50_000].map((files) => fileCommandContender(cli, scratch, files)),
    );
  if (values.affected) contenders.push(...affectedContenders(given(values.affected)));
  const large = wants('scale') || wants('nx') ? generate('large', 45_000, 500, 1) : '';
  if (wants('scale')) contenders.push(...checks(cli, large, expectedIn(large), ', 45,000 files'));
  if (wants('text') && spawnSync('taskset', ['-c', '0', 'true']).status === 0)
    contenders.push({
      ...checks(cli, checkOut('one-core'), expected, ', on one core')[0],
      wrapper: ['taskset', '-c', '0'],
      rounds: 3,
    });

  const figures = measure(contenders, Number(values.rounds));
  const underNx = wants('nx')
    ? measure(
        [...batching(host.modules, generate('batches', 4500, 100, 1)), ...atScale(host.modules, large)],
        Number(values.rounds),
      )
    : [];
  const inTurn = values.commits
    ? measure(commitContenders(cli, given(values.commits), scratch, withLinters()), COMMITS)
    : [];
  printFigures(new Map([...figures, ...underNx, ...inTurn]));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
